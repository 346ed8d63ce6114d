"""MicroPython's `framebuf`, for CPython. It sets the same pixels, but for the shapes of letters."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from issi_sim.shims import _framebuf_shapes as _shapes
from issi_sim.shims.active import integer as _integer

MONO_VLSB, RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = range(7)
MVLSB = MONO_VLSB

_BITS = {MONO_VLSB: 1, MONO_HLSB: 1, MONO_HMSB: 1, GS2_HMSB: 2, GS4_HMSB: 4, GS8: 8, RGB565: 16}
_QUARTERS = ((1, -1), (-1, -1), (-1, 1), (1, 1))  # in the order of the bits of ellipse()'s mask


class _Bitmap:
    """Where each pixel lies in a buffer. What is off the edge is left out."""

    def __init__(
        self, buffer: Any, width: int, height: int, format: int, stride: int | None = None
    ) -> None:
        stride = width if stride is None else stride
        _integers(width, height, format, stride)
        if format not in _BITS:
            raise ValueError("invalid format")
        if not (0 < width <= stride <= 0xFFFF and 0 < height <= 0xFFFF):
            raise ValueError(f"cannot have {width} x {height} pixels with a stride of {stride}")
        self.data = memoryview(buffer).cast("B")
        self.width, self.height = width, height
        self._format, self._bits = format, _BITS[format]
        self._row_bytes = stride if format == MONO_VLSB else (stride * self._bits + 7) // 8
        needed = self._place(width - 1, height - 1)[0].stop
        if len(self.data) < needed:
            raise ValueError(f"the buffer has {len(self.data)} bytes, and needs {needed}")

    def _place(self, x: int, y: int) -> tuple[slice, int]:
        """A pixel's bytes, and its shift within them."""
        if self._format == MONO_VLSB:
            (row, shift), column = divmod(y, 8), x
        else:
            row, (column, shift) = y, divmod(x * self._bits, 8)
            if self._format in (MONO_HLSB, GS4_HMSB):  # the leftmost pixel has the top bits
                shift = 8 - self._bits - shift
        at = row * self._row_bytes + column
        return slice(at, at + (self._bits + 7) // 8), shift

    def get(self, x: int, y: int) -> int | None:
        if not (0 <= x < self.width and 0 <= y < self.height):
            return None
        place, shift = self._place(x, y)
        return int.from_bytes(self.data[place], "little") >> shift & (1 << self._bits) - 1

    def paint(self, points: Iterable[_shapes.Point], colour: int) -> None:
        mask = (1 << self._bits) - 1
        value = bool(_integer(colour)) if self._bits == 1 else _integer(colour) & mask
        for x, y in points:
            if 0 <= x < self.width and 0 <= y < self.height:
                place, shift = self._place(x, y)
                word = int.from_bytes(self.data[place], "little") & ~(mask << shift)
                size = place.stop - place.start
                self.data[place] = (word | value << shift).to_bytes(size, "little")

    def area(self, x: int, y: int, width: int, height: int) -> Iterable[_shapes.Point]:
        _integers(x, y, width, height)
        columns = range(max(x, 0), min(x + width, self.width))
        return ((x, y) for y, x in product(range(max(y, 0), min(y + height, self.height)), columns))


class FrameBuffer:
    """As on a board it takes no keywords, and has no attribute that a subclass could spoil."""

    def __init__(
        self, buffer: Any, width: int, height: int, format: int, stride: int | None = None, /
    ) -> None:
        self.__bitmap = _Bitmap(buffer, width, height, format, stride)
        if self.__bitmap.data.readonly:
            raise TypeError("object with buffer protocol required")

    def __buffer__(self, flags: int) -> memoryview:
        return self.__bitmap.data

    def pixel(self, x: int, y: int, colour: int | None = None, /) -> int | None:
        _integers(x, y)
        if colour is None:
            return self.__bitmap.get(x, y)
        self.__bitmap.paint([(x, y)], colour)
        return None

    def fill(self, colour: int, /) -> None:
        self.__block(0, 0, self.__bitmap.width, self.__bitmap.height, colour)

    def fill_rect(self, x: int, y: int, width: int, height: int, colour: int, /) -> None:
        self.__block(x, y, width, height, colour)

    def hline(self, x: int, y: int, width: int, colour: int, /) -> None:
        self.__block(x, y, width, 1, colour)

    def vline(self, x: int, y: int, height: int, colour: int, /) -> None:
        self.__block(x, y, 1, height, colour)

    def rect(
        self, x: int, y: int, width: int, height: int, colour: int, fill: bool = False, /
    ) -> None:
        if fill:
            self.__block(x, y, width, height, colour)
            return
        for row in (y, y + height - 1):
            self.__block(x, row, width, 1, colour)
        for column in (x, x + width - 1):
            self.__block(column, y, 1, height, colour)

    def line(self, x0: int, y0: int, x1: int, y1: int, colour: int, /) -> None:
        _integers(x0, y0, x1, y1)
        self.__bitmap.paint(_shapes.line(x0, y0, x1, y1), colour)

    def ellipse(
        self,
        x: int,
        y: int,
        x_radius: int,
        y_radius: int,
        colour: int,
        fill: bool = False,
        quarters: int = 0b1111,
        /,
    ) -> None:
        _integers(x, y, x_radius, y_radius, quarters)
        points = _shapes.quarter_ellipse(x_radius, y_radius)
        if fill:
            points = [(inside, dy) for dx, dy in points for inside in range(dx + 1)]
        for bit, (across, down) in enumerate(_QUARTERS):
            if quarters >> bit & 1:
                self.__stamp(x, y, ((across * dx, down * dy) for dx, dy in points), colour)

    def poly(self, x: int, y: int, coordinates: Any, colour: int, fill: bool = False, /) -> None:
        numbers = memoryview(coordinates).tolist()
        _integers(x, y, *numbers)
        corners = list(zip(numbers[::2], numbers[1::2]))
        self.__stamp(x, y, (_shapes.filled if fill else _shapes.outline)(corners), colour)

    def text(self, text: str | bytes, x: int, y: int, colour: int = 1, /) -> None:
        if not isinstance(text, (str, bytes)):
            raise TypeError(f"can't convert '{type(text).__name__}' object to str implicitly")
        _integers(x, y)
        for index, code in enumerate(text.encode() if isinstance(text, str) else text):
            self.__stamp(x + 8 * index, y, _shapes.letter(code), colour)

    def scroll(self, dx: int, dy: int, /) -> None:
        """What the move uncovers keeps its colour."""
        bitmap = self.__bitmap
        targets = bitmap.area(dx, dy, bitmap.width, bitmap.height)
        for point, colour in [((x, y), bitmap.get(x - dx, y - dy)) for x, y in targets]:
            bitmap.paint([point], colour or 0)

    def blit(self, source: Any, x: int, y: int, key: int = -1, palette: Any = None, /) -> None:
        picture = FrameBuffer.__bitmap_of(source)
        colours = None if palette is None else FrameBuffer.__bitmap_of(palette)
        for column, row in self.__bitmap.area(x, y, picture.width, picture.height):
            colour = picture.get(column - x, row - y) or 0
            if colours:
                colour = colours.get(colour, 0) or 0
            if colour != key:
                self.__bitmap.paint([(column, row)], colour)

    def __block(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        self.__bitmap.paint(self.__bitmap.area(x, y, width, height), colour)

    def __stamp(self, x: int, y: int, points: Iterable[_shapes.Point], colour: int) -> None:
        self.__bitmap.paint(((x + dx, y + dy) for dx, dy in points), colour)

    @staticmethod
    def __bitmap_of(source: Any) -> _Bitmap:
        if isinstance(source, FrameBuffer):
            return source.__bitmap
        if not isinstance(source, (tuple, list)):
            name = type(source).__name__
            raise TypeError(f"blit() takes a FrameBuffer, or its arguments as a tuple, not {name}")
        return _Bitmap(*source)


def FrameBuffer1(buffer: Any, width: int, height: int, stride: int | None = None, /) -> FrameBuffer:
    return FrameBuffer(buffer, width, height, MONO_VLSB, stride)


def _integers(*values: object) -> None:
    for value in values:
        _integer(value)
