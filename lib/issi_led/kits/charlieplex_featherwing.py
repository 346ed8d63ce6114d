"""Adafruit's 15 x 7 CharliePlex FeatherWing."""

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
    """The left eight columns run up matrix A. The others, from the right, run down matrix B."""
    return 16 * x + 7 - y if x < 8 else 16 * (15 - x) + 8 + y


class CharliePlexFeatherWing(Kit, Matrix):
    """15 x 7 LEDs of one colour. Its jumper gives the address 0x77."""

    chip: IS31FL3731

    def __init__(
        self, i2c: "Any", address: int = 0x74, *, rotation: int = 0, **settings: "Unpack[Settings]"
    ) -> None:
        wiring = bytes(_led(x, y) for y in range(7) for x in range(15))
        chip = self._connect(IS31FL3731, i2c, address, settings, rotation, fitted=wiring)
        Matrix.__init__(self, chip, 15, 7, wiring=wiring, rotation=rotation)
