"""IS31FL3733B: the IS31FL3733 with five frequencies. Datasheet revision E, 2024-10-29."""

from issi_sim.chips.is31fl3733 import IS31FL3733


class IS31FL3733B(IS31FL3733):
    name = "IS31FL3733B"
    # Table 13. The times at 4.2 and 1.05 kHz are not given, and are twice those of the step above.
    _SPEEDS = (
        (8_400, 116_875),
        (4_200, 233_750),
        (26_700, 37_430),
        (2_100, 470_000),
        (1_050, 940_000),
    )
    # Tables 19 and 20.
    _UP_OHMS = (None, 500, 500, 3_000, 4_000, 8_000, 16_000, 32_000)
    _DOWN_OHMS = (None, 500, 500, 3_000, 68_000, 8_000, 16_000, 32_000)
