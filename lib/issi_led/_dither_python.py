"""Dither's two loops in Python. `_dither_viper` is their twin."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def shade(shares: "Any", levels: "Any", curve: "Any", bits: int, least: int) -> None:
    """Turn 16-bit `levels` into `shares`: PWM codes with `bits` binary places.

    `curve` has 258 knots, in 256ths of a code. A level above 0 gets a share of at least `least`.
    """
    if len(levels) != len(shares):
        raise ValueError("the buffer has changed its length")
    shift = 16 - bits
    half = 1 << shift - 1
    for led in range(len(shares)):
        level = levels[led]
        if level:
            level += level >> 15
            knot = curve[level >> 8]
            level = (knot << 8) + (curve[(level >> 8) + 1] - knot) * (level & 255)
            level = level + half >> shift or least
        shares[led] = level


def spread(frame: "Any", shares: "Any", offsets: "Any", turn: int, bits: int, unit: int) -> None:
    """Round `shares` to whole codes, and store each in `frame` as a level: the code times `unit`.

    As `turn` takes each value below 2**bits, a share of 3/8 is rounded up three times in eight.
    """
    if len(frame) != len(shares):
        raise ValueError("the buffer has changed its length")
    for led in range(len(shares)):
        frame[led] = (shares[led] + (turn ^ offsets[led]) >> bits) * unit
