"""Adafruit's EyeLights LED Glasses."""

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

# The CS pins make 13 groups, each of a blue, a green and a red.
_GROUPS = const(
    b"\x04\x02\x03\x07\x05\x06\x0a\x08\x09\x0d\x0b\x0c\x10\x0e\x0f\x13\x11\x12\x14\x1a\x15"
    b"\x17\x19\x18\x1b\x1d\x1c\x1e\x20\x1f\x21\x23\x22\x24\x16\x25\x26\x00\x01"
)
# A byte for each pixel: its first digit is the SW pin, and its second the group.
_HOLE = const(0xFF)
_GRID = const(
    b"\xff\x71\x61\x11\x21\x31\x41\x51\x81\x8a\x7a\x6a\x5a\x4a\x3a\x2a\x1a\xff"
    b"\x02\x72\x62\x12\x22\x32\x42\x52\x82\x89\x79\x69\x59\x49\x39\x29\x19\x09"
    b"\x03\x73\x63\x13\x23\x33\x43\x53\x83\x88\x78\x68\x58\x48\x38\x28\x18\x08"
    b"\x04\x74\x64\x14\x24\x34\x44\x54\x84\x87\x77\x67\x57\x47\x37\x27\x17\x07"
    b"\x00\x70\x60\x10\x20\x30\x40\x80\xff\xff\x8b\x6b\x5b\x4b\x3b\x2b\x1b\x0b"
)
_LEFT = const(
    b"\x7c\x6c\x5c\x41\x50\x53\x54\x80\x85\x55\x45\x35"
    b"\x25\x15\x65\x75\x05\x00\x04\x03\x02\x71\x01\x8c"
)
_RIGHT = const(
    b"\x1c\x0c\x0a\x1a\x09\x08\x07\x0b\x06\x16\x26\x36"
    b"\x46\x56\x66\x76\x86\x8b\x77\x78\x7b\x6a\x3c\x2c"
)


def _wiring(table: bytes) -> "Any":
    for pixel in table:
        if pixel != _HOLE:
            group = 3 * (pixel & 15)
            yield [39 * (pixel >> 4) + cs for cs in _GROUPS[group : group + 3]]


def _cells() -> "Any":
    count = 0
    for pixel in _GRID:
        yield None if pixel == _HOLE else count
        count += pixel != _HOLE


class LEDGlasses(Kit, ColorMatrix):
    """18 x 5 RGB pixels, less two corners and the bridge of the nose, and a ring round each eye.

    `left_ring` and `right_ring` are `Pixels` of 24. Where a ring crosses the grid they share LEDs.
    """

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
        self.left_ring = Pixels(chip, order, wiring=_wiring(_LEFT))
        self.right_ring = Pixels(chip, order, wiring=_wiring(_RIGHT))
        pixels = Pixels(chip, order, wiring=_wiring(_GRID))
        ColorMatrix.__init__(self, pixels, 18, 5, wiring=_cells(), rotation=rotation)
