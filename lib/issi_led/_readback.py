"""Reads registers, on the chips that allow it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def read(chip: "Any", register: int, count: int) -> bytearray:
    """Read from the current page. The caller holds the lock."""
    data = bytearray(count)
    if chip._lock is chip._pusher:
        chip._i2c.readfrom_mem_into(chip.address, register, data)
    else:
        chip._lock.device.write_then_readinto(bytes((register,)), data)
    return data
