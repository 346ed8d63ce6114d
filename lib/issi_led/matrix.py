"""`Matrix`: a grey frame buffer with text, on a chip, a `Chain` or a `Pixels`."""

import sys

from micropython import const

from . import VIPER_FAILS, integer
from ._panel import HOLE, either
from ._view import chips_of, frame_of, split_color

TYPE_CHECKING = const(False)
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


class Matrix(Canvas):
    """A picture of greys, 0-255, that is drawn with framebuf's calls and sent by `show()`.

    `width`, `height`, `wiring` (an index or None for each cell, row by row) and `serpentine` (odd
    rows run backwards) describe the panel. `rotation` turns the picture clockwise on it, and
    `size` is the picture's own width and height. Over a `Pixels`, the greys are shades of `color`.
    """

    _WHITE = 255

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
        what = "pixel" if frame is None else "LED"
        table = self._lay_out(leds, what, width, height, wiring, serpentine, rotation)
        self._frame = frame
        self._chip = chips_of(getattr(leds, "leds", leds))[0]
        self._wide = frame is not None and leds.frame_bits == 16
        natural = all(table[at] == at for at in range(len(table)))
        if natural and frame is not None and not self._wide:
            self._table = None
            self._cells = frame
        else:
            self._table = table
            self._cells = bytearray(len(table))
        super().__init__(self._cells, *self.size)
        self.color = color

    @property
    def buffer(self) -> "Any":
        """The greys, row by row. With the natural wiring and 8 bits, this is `leds.buffer`."""
        return self._cells

    @property
    def color(self) -> "Any":
        """What grey 255 looks like over a `Pixels`. It colours the whole picture at `show()`."""
        return self._color

    @color.setter
    def color(self, value: "int | Collection[float]") -> None:
        self._ink = split_color(value, ([0] * 3, [0] * 4))
        self._shade = self._ink[:]
        self._color = value

    def show(self) -> None:
        """Send the picture."""
        self._check_cells()
        if self._frame is None:
            self._paint()
        elif self._table is not None:
            scatter(self._frame, self._cells, self._table, self._wide)
        self.leds.show()

    def scroll_text(
        self,
        string: "str | None" = None,
        grey: int = 255,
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

        grey = integer("grey", grey, 0, 255)
        return Ticker(self, either("string", string, s), grey, speed, y, repeat)

    def _paint(self) -> None:
        pixels = self.leds
        table: Any = self._table
        ink = self._ink
        shade = self._shade
        rounding = 254 if getattr(self._chip, "stay_lit", True) else 127
        auto_write = pixels.auto_write
        pixels.auto_write = False
        try:
            last = -1
            for at in range(len(table)):
                if table[at] != HOLE:
                    grey = self._cells[at]
                    if grey != last:
                        last = grey
                        for part in range(len(shade)):
                            shade[part] = (ink[part] * grey + rounding) // 255
                    pixels[table[at]] = shade
        finally:
            pixels.auto_write = auto_write
