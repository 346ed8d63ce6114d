"""Reading a chip's registers, which only a scan, a takeover and the thermal flag need."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_EIO = const(5)


def read(chip: "Any", register: bytes, data: "Any", page: "int | None" = None) -> "Any":
    """Read from `page`, or that of the settings, and return `data`. The caller holds the bus."""
    registers = chip._registers
    registers.select(registers.home if page is None else page)
    if registers.bus is not registers:
        registers.bus.device.write_then_readinto(register, data)
        return data
    try:
        if registers.writeto(chip.address, register, False) != 1:
            raise OSError(_EIO)  # readfrom_mem would not have noticed
    except ValueError:  # Alif's port makes a repeated start only inside this call
        registers.i2c.readfrom_mem_into(chip.address, register[0], data)
    else:
        registers.i2c.readfrom_into(chip.address, data)
    return data
