"""Adafruit's IS31FL3741 13 x 9 RGB LED matrix."""

from micropython import const

from ..color_matrix import ColorMatrix
from ..is31fl3741 import IS31FL3741
from ..pixels import Pixels
from ._kit import Kit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Unpack

    from ._kit import Settings3741

_SW = const((8, 5, 4, 3, 2, 1, 0, 7, 6))  # of each row, from the top


def _leds(x: int, y: int) -> "tuple[int, int, int]":
    """A column has three neighbouring CS pins. The odd ones and the last start on the third."""
    first = 39 * _SW[y] + 3 * x
    if x % 2 or x == 12:
        return first + 2, first, first + 1
    return first, first + 1, first + 2


class RGBMatrix13x9(Kit, ColorMatrix):
    """13 x 9 RGB pixels. Its jumpers give the addresses up to 0x33. Some need `order="RBG"`."""

    chip: IS31FL3741
    pixels: Pixels

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x30,
        *,
        order: str = "BGR",
        rotation: int = 0,
        **settings: "Unpack[Settings3741]",
    ) -> None:
        chip = self._connect(IS31FL3741, i2c, address, settings, rotation, order, r_ext=2200)
        pixels = Pixels(chip, order, wiring=(_leds(x, y) for y in range(9) for x in range(13)))
        ColorMatrix.__init__(self, pixels, 13, 9, rotation=rotation)
