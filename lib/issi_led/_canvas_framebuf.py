"""What `Matrix` draws with on MicroPython."""

import framebuf
from micropython import const

from ._panel import Panel, either

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Canvas(Panel, framebuf.FrameBuffer):
    """A frame buffer of one byte a cell."""

    def __init__(self, cells: "Any", columns: int, rows: int) -> None:
        super().__init__(cells, columns, rows, framebuf.GS8)

    def _check_cells(self: "Any") -> None:
        """Raise if the cells have moved. framebuf keeps their address, and growing can change it.

        Nothing can forbid that, so this at least ends the drawing in freed memory.
        """
        cells = self._cells
        if not cells:
            return
        before = super().pixel(0, 0)
        cells[0] ^= 1
        after = super().pixel(0, 0)
        cells[0] ^= 1
        if before == after:
            columns, rows = self.size
            fits = len(cells) >= columns * rows
            Canvas.__init__(self, cells if fits else bytearray(columns * rows), columns, rows)
            raise ValueError("the buffer has changed its length: the drawing since then is lost")

    def rect(
        self,
        x: int,
        y: int,
        width: "Any" = None,
        height: "Any" = None,
        grey: "Any" = None,
        fill: bool = False,
        *,
        w: "Any" = None,
        h: "Any" = None,
        c: "Any" = None,
        color: "Any" = None,
    ) -> None:
        """Draw a rectangle. Unlike framebuf's own, this takes its arguments by name too."""
        grey = either("color", grey, c if color is None else color)
        super().rect(x, y, either("width", width, w), either("height", height, h), grey, fill)
