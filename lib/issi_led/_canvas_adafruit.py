"""What `Matrix` draws with outside MicroPython: adafruit_framebuf, made to match framebuf."""

from micropython import const

from ._panel import plain_ints
from ._shapes import Shapes

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    class FrameBuffer:
        """Neither library has types, and over an unknown base any misspelt name would pass."""

        buf: Any
        stride: int
        blit: Callable[..., None]
        circle: Callable[..., None]
        ellipse: Callable[..., None]
        poly: Callable[..., None]

        def __init__(self, buf: Any, width: int, height: int) -> None: ...

else:
    try:
        from adafruit_framebuf import FrameBuffer
    except ImportError:
        raise ImportError(
            "Matrix needs the adafruit_framebuf library: install it with circup or pip"
        )


class _Grey8:
    """The pixel format that adafruit_framebuf lacks, for code that draws through `format`."""

    @staticmethod
    def set_pixel(canvas: "Canvas", x: int, y: int, grey: int) -> None:
        canvas.pixel(x, y, grey)

    @staticmethod
    def get_pixel(canvas: "Canvas", x: int, y: int) -> int:
        return canvas.pixel(x, y)

    fill = Shapes.fill
    fill_rect = Shapes.fill_rect


class Canvas(Shapes, FrameBuffer):
    """A frame buffer of one byte a cell. Like framebuf's GS8, it keeps a grey's low byte."""

    circle = plain_ints(FrameBuffer.circle)

    def __init__(self, cells: "Any", columns: int, rows: int) -> None:
        panel = self.width, self.height
        FrameBuffer.__init__(self, cells, columns, rows)
        self.width, self.height = panel
        self.format = _Grey8

    @plain_ints
    def pixel(self, x: int, y: int, color: "Any" = None, *, c: "Any" = None) -> "int | Any":
        """Get or set one cell. Off the edge there is nothing to set, and None to get."""
        columns, rows = self.size
        if 0 <= x < columns and 0 <= y < rows:
            if color is None:
                if c is None:
                    return self.buf[y * columns + x]
                color = c
            self.buf[y * columns + x] = color & 255
        return None

    def image(self, img: "Any") -> None:
        """Copy a Pillow image of the picture's size, in grey."""
        columns, rows = self.size
        if img.size != self.size:
            raise ValueError("the image must be %dx%d" % self.size)
        self.buf[: columns * rows] = img.convert("L").tobytes()

    def _checked(self, grey: int) -> int:
        return grey & 255

    def _fill_cells(self, start: int, stop: int, grey: int) -> None:
        cells = self.buf
        for at in range(start, stop):
            cells[at] = grey

    def _move_cells(self, source: int, to: int, count: int) -> None:
        self.buf[to : to + count] = bytes(self.buf[source : source + count])

    def _check_cells(self) -> None:
        """Unlike framebuf, this keeps no address that could go stale."""
