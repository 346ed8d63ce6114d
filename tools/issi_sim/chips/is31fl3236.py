"""IS31FL3236: the IS31FL3236A without its frequency register. Map from the Linux driver."""

from issi_sim.chips.is31fl3236a import IS31FL3236A


class IS31FL3236(IS31FL3236A):
    name = "IS31FL3236"
    _HAS_FREQUENCY = False
