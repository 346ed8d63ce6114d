"""IS31FL3741A: an IS31FL3741 with a choice of PWM frequency."""

from .is31fl3741 import IS31FL3741


class IS31FL3741A(IS31FL3741):
    _HERTZ = (29000, 3600, 1800, 900)
