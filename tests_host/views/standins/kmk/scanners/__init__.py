"""A stand-in for KMK's scanners."""


class DiodeOrientation:
    COL2ROW = "columns to rows"
