"""IS31FL3236 and SN3236: an IS31FL3236A without the frequency register."""

from .is31fl3236a import IS31FL3236A


class IS31FL3236(IS31FL3236A):
    _HERTZ = (3000,)
