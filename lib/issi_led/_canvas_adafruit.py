"""What `Matrix` draws with outside MicroPython: adafruit_framebuf, made to match framebuf."""

TYPE_CHECKING = False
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
        def fill(self, color: int) -> None: ...
        def fill_rect(self, x: int, y: int, width: int, height: int, color: int) -> None: ...
        def hline(self, x: int, y: int, width: int, color: int) -> None: ...
        def vline(self, x: int, y: int, height: int, color: int) -> None: ...

else:
    try:
        from adafruit_framebuf import FrameBuffer
    except ImportError:
        raise ImportError(
            "Matrix needs the adafruit_framebuf library: install it with circup or pip"
        )


class _Grey8:
    """The pixel format that adafruit_framebuf lacks. Like framebuf's GS8, it keeps the low byte."""

    @staticmethod
    def set_pixel(canvas: "Canvas", x: int, y: int, grey: int) -> None:
        canvas.buf[y * canvas.stride + x] = grey & 255

    @staticmethod
    def get_pixel(canvas: "Canvas", x: int, y: int) -> int:
        return canvas.buf[y * canvas.stride + x]

    @staticmethod
    def fill(canvas: "Canvas", grey: int) -> None:
        _Grey8.fill_rect(canvas, 0, 0, canvas.stride, canvas._rows, grey)

    @staticmethod
    def fill_rect(canvas: "Canvas", x: int, y: int, width: int, height: int, grey: int) -> None:
        cells = canvas.buf
        columns = canvas.stride
        grey &= 255
        left = max(x, 0)
        right = min(x + width, columns)
        for row in range(max(y, 0), min(y + height, canvas._rows)):
            for at in range(row * columns + left, row * columns + right):
                cells[at] = grey


class Canvas(FrameBuffer):
    """A frame buffer of one byte a cell.

    It clips to `stride` and `_rows`: `width`, `height` and `rotation` are Matrix's to set.
    """

    def __init__(self, cells: "Any", columns: int, rows: int) -> None:
        super().__init__(cells, columns, rows)
        self.format = _Grey8
        self._rows = rows

    def pixel(self, x: int, y: int, color: "int | None" = None) -> "int | Any":
        """Get or set one cell. Off the edge there is nothing to set, and None to get."""
        if 0 <= x < self.stride and 0 <= y < self._rows:
            if color is None:
                return self.buf[y * self.stride + x]
            self.buf[y * self.stride + x] = color & 255
        return None

    def rect(self, x: int, y: int, width: int, height: int, color: int, fill: bool = False) -> None:
        """Draw a rectangle. A side that is off the edge is left out, not moved onto the edge."""
        paint = _Grey8.fill_rect
        if fill:
            paint(self, x, y, width, height, color)
        else:
            paint(self, x, y, width, 1, color)
            paint(self, x, y + height - 1, width, 1, color)
            paint(self, x, y, 1, height, color)
            paint(self, x + width - 1, y, 1, height, color)

    def line(self, x_0: int, y_0: int, x_1: int, y_1: int, color: int) -> None:
        """Draw a line. Half-way between two cells it takes the one nearer its end."""
        across = abs(x_1 - x_0)
        down = abs(y_1 - y_0)
        x_sign = 1 if x_1 > x_0 else -1
        y_sign = 1 if y_1 > y_0 else -1
        steps = max(across, down)
        for step in range(steps):
            x = x_0 + x_sign * ((2 * across * step + steps) // (2 * steps))
            y = y_0 + y_sign * ((2 * down * step + steps) // (2 * steps))
            self.pixel(x, y, color)
        self.pixel(x_1, y_1, color)

    def scroll(self, delta_x: int, delta_y: int) -> None:
        """Shift the picture. The cells that it uncovers keep their greys."""
        cells = self.buf
        columns = self.stride
        width = columns - abs(delta_x)
        height = self._rows - abs(delta_y)
        for row in range(height if width > 0 else 0):
            y = self._rows - 1 - row if delta_y > 0 else row
            to = y * columns + max(delta_x, 0)
            source = to - delta_y * columns - delta_x
            cells[to : to + width] = bytes(cells[source : source + width])

    def image(self, img: "Any") -> None:
        """Copy a Pillow image of the picture's size, in grey."""
        if img.size != (self.stride, self._rows):
            raise ValueError("the image must be %dx%d" % (self.stride, self._rows))
        self.buf[: self.stride * self._rows] = img.convert("L").tobytes()

    def _check_cells(self) -> None:
        """Unlike framebuf, this keeps no address that could go stale."""
