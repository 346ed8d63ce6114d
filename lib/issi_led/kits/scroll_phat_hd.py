"""Pimoroni's Scroll pHAT HD."""

from micropython import const

from ..matrix import Matrix
from ._fitted import IS31FL3731
from ._kit import Kit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Unpack

    from ._kit import Settings


def _led(x: int, y: int) -> int:
    """From the middle, the columns to the left run up matrix A, and the others down matrix B."""
    return 16 * (8 - x) + 6 - y if x < 9 else 16 * (x - 9) + 8 + y


class ScrollPhatHD(Kit, Matrix):
    """17 x 7 white LEDs."""

    chip: IS31FL3731

    def __init__(
        self, i2c: "Any", address: int = 0x74, *, rotation: int = 0, **settings: "Unpack[Settings]"
    ) -> None:
        wiring = bytes(_led(x, y) for y in range(7) for x in range(17))
        chip = self._connect(IS31FL3731, i2c, address, settings, rotation, fitted=wiring)
        Matrix.__init__(self, chip, 17, 7, wiring=wiring, rotation=rotation)
