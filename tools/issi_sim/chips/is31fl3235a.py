"""IS31FL3235A: the IS31FL3236A with 28 outputs. Map from the Linux driver."""

from issi_sim.chips.is31fl3236a import IS31FL3236A


class IS31FL3235A(IS31FL3236A):
    name = "IS31FL3235A"
    LEDS = 28
    _PWM = 0x05
    _CONTROL = 0x2A
