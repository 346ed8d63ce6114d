"""Pimoroni's 11 x 7 LED Matrix Breakout."""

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
    """The left six columns run up matrix A, and the other five up matrix B."""
    return 16 * (x % 6) + 8 * (x // 6) + 6 - y


class Matrix11x7(Kit, Matrix):
    """11 x 7 white LEDs."""

    chip: IS31FL3731

    def __init__(
        self, i2c: "Any", address: int = 0x75, *, rotation: int = 0, **settings: "Unpack[Settings]"
    ) -> None:
        wiring = bytes(_led(x, y) for y in range(7) for x in range(11))
        chip = self._connect(IS31FL3731, i2c, address, settings, rotation, fitted=wiring)
        Matrix.__init__(self, chip, 11, 7, wiring=wiring, rotation=rotation)
