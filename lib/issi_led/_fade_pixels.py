"""What a `Fade` needs on a `Pixels`: its colours as bytes that can be blended."""

from micropython import const

from . import integer
from ._view import split_color

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Strip:
    """The pixels that fade. `parts` has the red, green, blue and white of each in turn."""

    def __init__(self, pixels: "Any", places: "Any") -> None:
        self.pixels = pixels
        self.places = range(len(pixels)) if places is None else places
        self.parts = bytearray(4 * len(self.places))
        self.color = [0, 0, 0, 0]

    def copy(self, name: str, colors: "Any") -> bytearray:
        """Return the parts for one colour, or for a sequence with a colour for every pixel."""
        count = len(self.pixels)
        if _is_one_color(colors, count):
            return bytearray(self.split(name, colors) * len(self.places))
        if len(colors) != count:
            raise ValueError(
                "%s must be a colour or %d colours, not %d" % (name, count, len(colors))
            )
        parts = bytearray()
        for index in self.places:
            parts.extend(self.split(name, colors[index]))
        return parts

    def split(self, name: str, color: "Any") -> bytes:
        if _length(color) is None:
            color = integer("a colour in " + name, color, 0, 0xFFFFFF)
        parts = bytes(split_color(color, ([0, 0, 0], self.color)))
        if len(parts) == 4:
            return parts
        if self.pixels.bpp == 4 and min(parts) == max(parts):  # a grey lights the white LED alone
            return bytes(3) + parts[:1]
        return parts + bytes(1)

    def begin(self, start: bytearray, read: bool) -> None:
        """Make `start` ready, first filling it with the strip's colours if `read`."""
        for at, index in enumerate(self.places):
            parts = self.split("start", self.pixels[index]) if read else start[4 * at : 4 * at + 4]
            if self.pixels.byteorder == "W":
                # It shows the strongest part, which would dip on the way from red to blue.
                parts = bytes([max(parts)] * 4)
            start[4 * at : 4 * at + 4] = parts

    def draw(self) -> None:
        """Set the pixels from `parts`, without showing them."""
        pixels, parts, color = self.pixels, self.parts, self.color
        auto_write = pixels.auto_write
        pixels.auto_write = False
        try:
            at = 0
            for index in self.places:
                color[0] = parts[at]
                color[1] = parts[at + 1]
                color[2] = parts[at + 2]
                color[3] = parts[at + 3]
                pixels[index] = color
                at += 4
        finally:
            pixels.auto_write = auto_write


def _length(value: "Any") -> "int | None":
    try:
        return len(value)
    except TypeError:
        return None


def _is_one_color(value: "Any", count: int) -> bool:
    """Tell a colour from a sequence of them. Three or four ints could be either."""
    length = _length(value)
    if length is None or isinstance(value, str):  # which `split_color` refuses
        return True
    if length not in (3, 4) or not all(_length(part) is None for part in value):
        return False
    listed = isinstance(value, list)
    packed = any(part is not None and part > 255 for part in value)  # as 0xRRGGBB
    return not (listed or packed) if length == count else not (listed and packed)
