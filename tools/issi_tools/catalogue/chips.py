"""Each chip's driver, and how a preview draws it.

A datasheet's facts, such as the addresses, are in the chip's model: see `issi_sim.chips`.
"""

from typing import NamedTuple


class Chip(NamedTuple):
    module: str  # of its driver, in issi_led
    on_i2c: bool = True
    #: Of its LEDs, when a script does not say.
    colour: str = "ice blue"
    #: The average current that looks fully lit. A scanned matrix gets under a sixth of its peak,
    #: so it is given a longer exposure, as a photographer would.
    full_ma: float = 20.0
    #: The LEDs in one row of its matrix, where folding them evenly would not give that.
    row_length: int | None = None


CHIPS = {
    "IS31BL3228A": Chip("is31bl3228", on_i2c=False),
    "IS31BL3228B": Chip("is31bl3228", on_i2c=False),
    "IS31FL3196A": Chip("is31fl3196a", colour="green"),
    "IS31FL3199": Chip("is31fl3199", colour="green"),
    "IS31FL3235A": Chip("is31fl3235a"),
    "IS31FL3236": Chip("is31fl3236"),
    "IS31FL3236A": Chip("is31fl3236a"),
    "IS31FL3731": Chip("is31fl3731", colour="white", full_ma=3.2, row_length=16),
    "IS31FL3733": Chip("is31fl3733", full_ma=1.6, row_length=16),
    "IS31FL3733B": Chip("is31fl3733b", full_ma=1.6, row_length=16),
    "IS31FL3741": Chip("is31fl3741", full_ma=2.0, row_length=39),
    "IS31FL3741A": Chip("is31fl3741a", colour="white", full_ma=2.0, row_length=39),
    "IS31FL3766": Chip("is31fl3766", colour="amber", full_ma=3.0),
    "IS32FL3240": Chip("is32fl3240", colour="red"),
}

MODULES = sorted({chip.module for chip in CHIPS.values()})
I2C_MODULES = sorted(chip.module for chip in CHIPS.values() if chip.on_i2c)
