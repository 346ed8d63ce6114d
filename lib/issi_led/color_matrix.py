"""`ColorMatrix`: a picture in 24-bit colour, drawn straight into a `Pixels`."""

import sys

from micropython import const

from . import integer
from ._panel import HOLE, either, plain_ints
from ._shapes import Shapes
from ._view import split_color
from .pixels import Pixels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Collection, Iterable
    from typing import Any

    from ._ticker import Ticker

    Color = int | Collection[float]

_SEQUENCES = (list, tuple)
_int, _type = int, type  # globals are found faster than builtins


class ColorMatrix(Shapes):
    """A picture that is drawn with `Matrix`'s calls, in the colours that `Pixels` takes.

    `width`, `height`, `wiring` (a pixel's index or None for each cell, row by row) and `serpentine`
    (odd rows run backwards) describe the panel. `rotation` turns the picture clockwise on it, and
    `size` is the picture's own width and height. Only `show()` sends, whatever `auto_write` says.
    """

    _WHITE = 0xFFFFFF

    def __init__(
        self,
        pixels: "Any",
        width: int,
        height: int,
        *,
        wiring: "Any" = None,
        serpentine: bool = False,
        rotation: int = 0,
    ) -> None:
        if not hasattr(pixels, "bpp"):
            raise TypeError("pixels must be a Pixels, such as Pixels(leds), not %r" % (pixels,))
        self.pixels = pixels
        table = self._lay_out(pixels, "pixel", width, height, wiring, serpentine, rotation)
        self._table = table
        # A hole keeps its colour here, so that a picture can scroll through it.
        self._holes: Any = {cell: 0 for cell in range(len(table)) if table[cell] == HOLE}
        # The number of cells, if they take in all of the strip: then its own `fill()` is quicker.
        self._whole = len(table) if len(table) - len(self._holes) == len(pixels) else None
        self._spares = [0, 0, 0], [0, 0, 0, 0]
        # While a plain RGB strip of 8 bits is undimmed, its levels are the colours' components, so
        # the pixels below `direct` can be read and written in the frame.
        plain = type(pixels) is Pixels and len(pixels.order) == 3 and pixels.leds.frame_bits == 8
        direct, state = (HOLE, pixels._state) if plain else (0, None)
        self._path: Any = self.size + (table, direct, state)
        self._columns, self._rows = self.size

    if not TYPE_CHECKING and sys.implementation.name == "micropython":

        def pixel(self, x, y, color=None, *, c=None):
            """The twin of the one below. More variables would put each call's frame on the heap."""
            if not (0 <= x < self._columns and 0 <= y < self._rows):
                return None
            cell = y * self._columns + x
            if color is None or self._table[cell] == HOLE or self.pixels.auto_write:
                return self._pixel_other(cell, color, c)
            self.pixels[self._table[cell]] = color
            return None

    else:

        @plain_ints
        def pixel(self, x: int, y: int, color: "Any" = None, *, c: "Any" = None) -> "int | Any":
            """Set one cell, or get it as 0xRRGGBB. Off the edge there is None to get."""
            columns, rows, table, direct, state = self._path
            if not (0 <= x < columns and 0 <= y < rows):
                return None
            index = table[y * columns + x]
            if index < direct and _type(color) is _int:
                frame, _, (reds, greens, blues, _), _, _, dimmed = state
                if not (dimmed or color >> 24):  # without viper, this halves the time
                    frame[reds[index]] = color >> 16
                    frame[greens[index]] = color >> 8 & 255
                    frame[blues[index]] = color & 255
                    return None
            if color is None or index == HOLE or self.pixels.auto_write:
                return self._pixel_other(y * columns + x, color, c)
            self.pixels[index] = color
            return None

    @plain_ints
    def blit(
        self, colors: "Iterable[Color]", x: int, y: int, width: int, key: "Color | None" = None
    ) -> None:
        """Draw a sprite, given row by row, `width` colours to a row. `key` is see-through."""
        width = integer("width", width, 1, 4096)
        if key is not None:
            key = self._checked(key)
        sprite: Any = colors if isinstance(colors, _SEQUENCES) else list(colors)
        if len(sprite) % width:
            raise ValueError("%d colours do not make rows of %d" % (len(sprite), width))
        for color in sprite:  # a bad colour must change nothing
            self._checked(color)
        for at in range(len(sprite)):
            color = self._checked(sprite[at])
            if color != key:
                self.pixel(x + at % width, y + at // width, color)

    def image(self, img: "Any") -> None:
        """Copy a Pillow image, or a NumPy array of rows of (r, g, b), of the picture's size."""
        columns, rows = self.size
        if hasattr(img, "convert") and img.size == self.size:
            data = img.convert("RGBA").tobytes()  # what is see-through fades to black
            colors = [
                [(part * data[at + 3] + 127) // 255 for part in data[at : at + 3]]
                for at in range(0, len(data), 4)
            ]
        elif getattr(img, "shape", None) == (rows, columns, 3):
            colors = img.reshape(-1, 3).tolist()
        else:
            raise ValueError(
                "the image must be %dx%d, or an array of shape (%d, %d, 3), not %r"
                % (columns, rows, rows, columns, getattr(img, "shape", img))
            )
        self.blit(colors, 0, 0, columns)

    def scroll_text(
        self,
        string: "str | None" = None,
        color: "Color" = 0xFFFFFF,
        *,
        speed: float = 12,
        y: "int | None" = None,
        repeat: bool = False,
        s: "str | None" = None,
    ) -> "Ticker":
        """Return a ticker that moves a line of text across, right to left, at `speed` columns/s.

        Drive it like a `Fade`, with `step()` or `await run()`.
        """
        from ._ticker import Ticker

        return Ticker(self, either("string", string, s), self._checked(color), speed, y, repeat)

    def show(self) -> None:
        """Send the picture."""
        self.pixels.show()

    def _checked(self, color: "Any") -> "Any":
        """Return a colour as 0xRRGGBB, or as a tuple if it names the white LED."""
        if _type(color) is _int and not color >> 24:
            return color
        parts = split_color(color, self._spares)
        if len(parts) == 4 and len(getattr(self.pixels, "order", "RGBW")) != 3:
            return tuple(parts)
        return parts[0] << 16 | parts[1] << 8 | parts[2]

    def _pixel_other(self, cell: int, color: "Any", c: "Any") -> "int | None":
        if color is not None or c is not None:
            self._fill_cells(cell, cell + 1, self._checked(either("color", color, c)))
            return None
        color = self._read(cell)
        if _type(color) is _int:
            return color
        red, green, blue, white = color
        return min(red + white, 255) << 16 | min(green + white, 255) << 8 | min(blue + white, 255)

    def _read(self, cell: int) -> "Any":
        """Return a cell's colour, in a form of `_checked`."""
        index = self._table[cell]
        if index == HOLE:
            return self._holes[cell]
        state = self._path[4]
        if state:
            frame, _, (reds, greens, blues, _), _, _, dimmed = state
            if not dimmed:
                return frame[reds[index]] << 16 | frame[greens[index]] << 8 | frame[blues[index]]
        color = self.pixels[index]
        return color if len(color) == 4 else color[0] << 16 | color[1] << 8 | color[2]

    def _fill_cells(self, start: int, stop: int, color: "Any") -> None:
        pixels = self.pixels
        table = self._table
        auto_write = pixels.auto_write
        if auto_write:  # a store is slow, so it is made only when needed
            pixels.auto_write = False
        try:
            if stop - start == self._whole:
                pixels.fill(color)
                for cell in self._holes:
                    self._holes[cell] = color
                return
            for cell in range(start, stop):
                if table[cell] == HOLE:
                    self._holes[cell] = color
                else:
                    pixels[table[cell]] = color
        finally:
            if auto_write:
                pixels.auto_write = True

    def _move_cells(self, source: int, to: int, count: int) -> None:
        for step in range(count):
            if to > source:
                step = count - 1 - step
            self._fill_cells(to + step, to + step + 1, self._read(source + step))
