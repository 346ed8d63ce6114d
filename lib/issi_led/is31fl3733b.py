"""IS31FL3733B: an IS31FL3733 with a choice of PWM frequency. Datasheet Rev. E, October 2024."""

from .is31fl3733 import IS31FL3733


class IS31FL3733B(IS31FL3733):
    _HERTZ = (8400, 4200, 26700, 2100, 1050)
    _PULLS = (
        (None, 500, 500, 3000, 4000, 8000, 16000, 32000),
        (None, 500, 500, 3000, 68000, 8000, 16000, 32000),
    )
