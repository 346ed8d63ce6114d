"""What `Matrix` draws with on MicroPython."""

import framebuf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Canvas(framebuf.FrameBuffer):
    """A frame buffer of one byte a cell."""

    def __init__(self, cells: "Any", columns: int, rows: int) -> None:
        super().__init__(cells, columns, rows, framebuf.GS8)

    def rect(self, x: int, y: int, width: int, height: int, grey: int, fill: bool = False) -> None:
        """Draw a rectangle. Unlike framebuf's own, this takes `fill` by name too."""
        super().rect(x, y, width, height, grey, fill)
