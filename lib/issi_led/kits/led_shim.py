"""Pimoroni's LED SHIM."""

from micropython import const

from ..color_matrix import ColorMatrix
from ..pixels import Pixels
from ._fitted import IS31FL3731
from ._kit import Kit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Unpack

    from ._kit import Settings

# Each pixel's red, green and blue LED. The two digits are the chip's row and column.
_LEDS = const(
    b"\x76\x45\x55\x75\x44\x65\x74\x54\x64\x73\x53\x63\x72\x52\x62\x71\x51\x61\x70\x50\x60"
    b"\x86\x15\x25\x85\x14\x24\x84\x13\x23\x83\x12\x22\x82\x11\x32\x81\x21\x31\x80\x20\x30"
    b"\x7f\x2f\x3f\x79\x29\x39\x7a\x19\x3a\x7b\x1a\x2a\x7c\x1b\x2b\x7d\x1c\x2c\x7e\x1d\x2d"
    b"\x0f\x5f\x6f\x08\x59\x69\x09\x5a\x6a\x0a\x5b\x6b\x0b\x5c\x6c\x0c\x4c\x6d\x0d\x4d\x5d"
)


class LEDShim(Kit, ColorMatrix):
    """A row of 28 RGB pixels."""

    chip: IS31FL3731
    pixels: Pixels

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x75,
        *,
        order: str = "RGB",
        rotation: int = 0,
        **settings: "Unpack[Settings]",
    ) -> None:
        chip = self._connect(IS31FL3731, i2c, address, settings, rotation, order, fitted=_LEDS)
        pixels = Pixels(chip, order, wiring=(_LEDS[at : at + 3] for at in range(0, len(_LEDS), 3)))
        ColorMatrix.__init__(self, pixels, 28, 1, rotation=rotation)
