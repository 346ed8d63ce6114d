"""Adafruit's 16 x 9 CharliePlex LED matrix, on its IS31FL3731 driver board."""

from micropython import const

from ..is31fl3731 import IS31FL3731
from ..matrix import Matrix
from ._kit import Kit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Unpack

    from ._kit import Settings


class CharliePlex(Kit, Matrix):
    """16 x 9 LEDs of one colour. Its jumpers give the addresses up to 0x77."""

    chip: IS31FL3731

    def __init__(
        self, i2c: "Any", address: int = 0x74, *, rotation: int = 0, **settings: "Unpack[Settings]"
    ) -> None:
        chip = self._connect(IS31FL3731, i2c, address, settings, rotation, r_ext=20_000)
        Matrix.__init__(self, chip, 16, 9, rotation=rotation)
