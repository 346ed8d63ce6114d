"""Gives the Python pusher, on a machine.I2C, the `start` and `end` that busio has."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EIO = 5


class Adapter:
    def __init__(self, i2c: "Any", address: int, longest: int) -> None:
        self._i2c = i2c
        self._address = address
        self._burst = bytearray(1 + longest)
        # Slicing allocates, so keep a view of each length.
        self._views = tuple(memoryview(self._burst)[: 2 + extra] for extra in range(longest))

    def write(self, data: "Any", start: int = 0, end: int = 0) -> None:
        burst = self._burst
        length = (end or len(data)) - start
        for at in range(length):
            burst[at] = data[start + at]
        if self._i2c.writeto(self._address, self._views[length - 2]) != length:
            raise OSError(_EIO)  # the chip stopped acknowledging part-way
