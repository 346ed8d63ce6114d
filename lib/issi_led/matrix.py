"""`Matrix`: a grey frame buffer with text, on a chip, a `Chain` or a `Pixels`."""

import sys

from ._checks import VIPER_FAILS, integer, new_levels
from ._view import claim, frame_of, split_color

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection
    from typing import Any

    from ._ticker import Ticker


def _python_scatter(frame: "Any", cells: "Any", table: "Any", wide: bool) -> None:
    """Copy each cell's grey to the LED that `table` names, if the frame has such an LED."""
    limit = len(frame)
    if len(cells) != len(table):
        raise ValueError("the buffer has changed its length")
    unit = 257 if wide else 1
    for at in range(len(table)):
        led = table[at]
        if led < limit:
            frame[led] = cells[at] * unit


scatter = _python_scatter
if not TYPE_CHECKING and sys.implementation.name == "micropython":
    from ._canvas_framebuf import Canvas

    try:
        from ._matrix_viper import scatter
    except VIPER_FAILS:
        pass
else:
    from ._canvas_adafruit import Canvas

_HOLE = 0xFFFF
_LINE_HEIGHT = 7


class Matrix(Canvas):
    """A picture of greys, 0-255, that is drawn with framebuf's calls and sent by `show()`.

    `width`, `height`, `wiring` (an index or None for each cell, row by row) and `serpentine` (odd
    rows run backwards) describe the panel. `rotation` turns the picture clockwise on it, and
    `size` is the picture's own width and height. Over a `Pixels`, the greys are shades of `color`.
    """

    def __init__(
        self,
        leds: "Any",
        width: int,
        height: int,
        *,
        wiring: "Any" = None,
        serpentine: bool = False,
        rotation: int = 0,
        color: "int | Collection[float]" = (255, 255, 255),
    ) -> None:
        frame = None if hasattr(leds, "bpp") else frame_of(leds)
        count = integer("width", width, 1, 4096) * integer("height", height, 1, 4096)
        if not isinstance(rotation, int) or rotation not in (0, 90, 180, 270):
            raise ValueError("rotation must be 0, 90, 180 or 270, not %r" % (rotation,))
        what = "pixel" if frame is None else "LED"
        if wiring is None and count > len(leds):
            raise ValueError(
                "%dx%d needs %d %ss, but there are %d" % (width, height, count, what, len(leds))
            )
        self.size = (height, width) if rotation % 180 else (width, height)
        self._panel = (width, height, bool(serpentine), rotation)
        self._wired = wiring is not None
        self._frame = frame
        self._wide = frame is not None and leds.frame_bits == 16
        table = self._read_wiring(range(count) if wiring is None else wiring, len(leds), what)
        natural = all(table[at] == at for at in range(count))
        if natural and frame is not None and not self._wide:
            self._table = None
            self._cells = frame
        else:
            self._table = table
            self._cells = bytearray(count)
        super().__init__(self._cells, *self.size)
        self.leds = leds
        self.width = width
        self.height = height
        self.serpentine = serpentine
        self.color = color

    @property
    def buffer(self) -> "Any":
        """The greys, row by row. With the natural wiring and 8 bits, this is `leds.buffer`."""
        return self._cells

    @property
    def rotation(self) -> int:
        """How far the picture is turned on the panel, in degrees clockwise."""
        return self._panel[3]

    @property
    def wiring(self) -> "Any":
        """The wiring table as a new list, or None if none was given."""
        if not self._wired:
            return None
        return [self._led(self._cell(entry)) for entry in range(self.width * self.height)]

    @property
    def color(self) -> "Any":
        """What grey 255 looks like over a `Pixels`. It colours the whole picture at `show()`."""
        return self._color

    @color.setter
    def color(self, value: "int | Collection[float]") -> None:
        self._ink = split_color(value, ([0] * 3, [0] * 4))
        self._shade = self._ink[:]
        self._color = value

    def index(self, x: int, y: int) -> "int | None":
        """Return the index of the LED or pixel that shows x, y; None for a hole or off the edge."""
        columns, rows = self.size
        return self._led(y * columns + x) if 0 <= x < columns and 0 <= y < rows else None

    def show(self) -> None:
        """Send the picture."""
        self._check_cells()
        if self._frame is None:
            self._paint()
        elif self._table is not None:
            scatter(self._frame, self._cells, self._table, self._wide)
        self.leds.show()

    def text(self, string: str, x: int, y: int, color: int = 255) -> None:
        """Draw text with its top left corner at x, y, in a font six rows high."""
        from ._font import columns, draw

        for line in _lines(string):
            draw(self, columns(line), x, y, color)
            y += _LINE_HEIGHT

    def text_width(self, string: str) -> int:
        """Return how many columns `text()` would take."""
        from ._font import columns

        return max(len(columns(line)) for line in _lines(string))

    def scroll_text(
        self,
        string: str,
        grey: int = 255,
        *,
        speed: float = 12,
        y: "int | None" = None,
        repeat: bool = False,
    ) -> "Ticker":
        """Return a ticker that moves a line of text across, right to left, at `speed` columns/s.

        Drive it like a `Fade`, with `step()` or `await run()`.
        """
        from ._ticker import Ticker

        return Ticker(self, string, grey, speed, y, repeat)

    def _led(self, cell: int) -> "int | None":
        led = cell if self._table is None else self._table[cell]
        return None if led == _HOLE else led

    def _cell(self, entry: int) -> int:
        """Return the place in `buffer` of what the wiring's `entry` shows."""
        width, height, serpentine, rotation = self._panel
        y, x = divmod(entry, width)
        if serpentine and y & 1:
            x = width - 1 - x
        cell = (width - 1 - x) * height + y if rotation % 180 else y * width + x
        return cell if rotation < 180 else width * height - 1 - cell

    def _read_wiring(self, wiring: "Any", limit: int, what: str) -> "Any":
        width, height = self._panel[:2]
        taken = bytearray(min(limit, _HOLE))
        table = new_levels(width * height, 16)
        entry = 0
        for index in wiring:
            if entry < len(table):
                led = _HOLE if index is None else claim(taken, entry, index, what)
                table[self._cell(entry)] = led
            entry += 1
        if entry != len(table):
            raise ValueError(
                "wiring has %d entries, but %dx%d needs %d" % (entry, width, height, len(table))
            )
        return table

    def _paint(self) -> None:
        pixels = self.leds
        table: Any = self._table
        ink = self._ink
        shade = self._shade
        auto_write = pixels.auto_write
        pixels.auto_write = False
        try:
            last = -1
            for at in range(len(table)):
                if table[at] != _HOLE:
                    grey = self._cells[at]
                    if grey != last:
                        last = grey
                        for part in range(len(shade)):
                            shade[part] = (ink[part] * grey + 254) // 255
                    pixels[table[at]] = shade
        finally:
            pixels.auto_write = auto_write


def _lines(string: str) -> "list[str]":
    if not isinstance(string, str):
        raise TypeError("text must be a str, not %r" % (string,))
    return string.split("\n")
