"""Reading a chip's registers, which only a scan, a takeover and the thermal flag need."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_EIO = const(5)


def read(chip: "Any", register: bytes, data: "Any") -> "Any":
    """Read from the page of the settings, and return `data`. The caller holds the bus."""
    registers = chip._registers
    registers.select(registers.home)
    if registers.bus is not registers:
        registers.bus.device.write_then_readinto(register, data)
    elif registers.writeto(chip.address, register, False) == 1:
        registers.i2c.readfrom_into(chip.address, data)
    else:  # readfrom_mem would not have noticed
        raise OSError(_EIO)
    return data
