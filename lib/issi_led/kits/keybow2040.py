"""Pimoroni's Keybow 2040."""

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

# Each key's red, green and blue LED. The two digits are the chip's row and column.
_LEDS = const(
    b"\x7b\x5b\x6b\x7a\x5a\x6a\x79\x59\x69\x78\x58\x68"
    b"\x8b\x1a\x4b\x8a\x19\x4a\x89\x29\x49\x88\x28\x48"
    b"\x73\x53\x63\x72\x52\x62\x71\x51\x61\x70\x50\x60"
    b"\x83\x12\x43\x82\x11\x42\x81\x21\x41\x80\x20\x40"
)


class Keybow2040(Kit, ColorMatrix):
    """4 x 4 RGB keys. `pixels[n]` is under the switch SWn.

    With the USB socket at the top, `rotation=90` puts the picture upright.
    """

    chip: IS31FL3731
    pixels: Pixels

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x74,
        *,
        order: str = "RGB",
        rotation: int = 0,
        **settings: "Unpack[Settings]",
    ) -> None:
        chip = self._connect(IS31FL3731, i2c, address, settings, rotation, order, fitted=_LEDS)
        pixels = Pixels(chip, order, wiring=(_LEDS[at : at + 3] for at in range(0, len(_LEDS), 3)))
        ColorMatrix.__init__(self, pixels, 4, 4, rotation=rotation)
