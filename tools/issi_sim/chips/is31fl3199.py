"""IS31FL3199: the IS31FL3196A with a third group, and with address auto-increment."""

from issi_sim.chips.is31fl3196a import IS31FL3196A


class IS31FL3199(IS31FL3196A):
    name = "IS31FL3199"
    LEDS = 9
    DOUBTS = {}
    _MARK_SELECT = 0x0F
