"""IS31FL3235A: an IS31FL3236A with 28 outputs, whose registers start at 05h and 2Ah."""

from .is31fl3236a import IS31FL3236A


class IS31FL3235A(IS31FL3236A):
    _OUTPUTS = 28
    _FIRST_PWM = 0x05
    _FIRST_CONTROL = 0x2A
