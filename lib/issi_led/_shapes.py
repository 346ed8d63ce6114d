"""framebuf's shapes in Python, cell for cell, for the panels that cannot use framebuf itself."""

from micropython import const

from ._panel import Panel, either, plain_ints

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Shapes(Panel):
    """The drawing calls. Each argument has two names; see `either`.

    A subclass supplies `pixel()`; `_checked(color)`, which gives a colour in the form that it
    draws with; and `_fill_cells(start, stop, color)` and `_move_cells(source, to, count)`, which
    are only given cells within the picture.
    """

    _checked: "Any"
    _fill_cells: "Any"
    _move_cells: "Any"
    if TYPE_CHECKING:

        def pixel(self, x: int, y: int, color: "Any" = None) -> "Any": ...

    @plain_ints
    def fill(self, color: "Any" = None, *, c: "Any" = None) -> None:
        """Set every cell."""
        columns, rows = self.size
        self._fill_cells(0, columns * rows, self._checked(either("color", color, c)))

    @plain_ints
    def fill_rect(
        self,
        x: int,
        y: int,
        width: "Any" = None,
        height: "Any" = None,
        color: "Any" = None,
        *,
        w: "Any" = None,
        h: "Any" = None,
        c: "Any" = None,
    ) -> None:
        """Draw a solid rectangle."""
        self._box(
            x, y, either("width", width, w), either("height", height, h), either("color", color, c)
        )

    @plain_ints
    def hline(
        self,
        x: int,
        y: int,
        width: "Any" = None,
        color: "Any" = None,
        *,
        w: "Any" = None,
        c: "Any" = None,
    ) -> None:
        """Draw a line to the right from x, y."""
        self._box(x, y, either("width", width, w), 1, either("color", color, c))

    @plain_ints
    def vline(
        self,
        x: int,
        y: int,
        height: "Any" = None,
        color: "Any" = None,
        *,
        h: "Any" = None,
        c: "Any" = None,
    ) -> None:
        """Draw a line down from x, y."""
        self._box(x, y, 1, either("height", height, h), either("color", color, c))

    @plain_ints
    def rect(
        self,
        x: int,
        y: int,
        width: "Any" = None,
        height: "Any" = None,
        color: "Any" = None,
        fill: bool = False,
        *,
        w: "Any" = None,
        h: "Any" = None,
        c: "Any" = None,
    ) -> None:
        """Draw a rectangle. A side that is off the edge is left out, not moved onto the edge."""
        width = either("width", width, w)
        height = either("height", height, h)
        color = either("color", color, c)
        if fill:
            self._box(x, y, width, height, color)
        else:
            self._box(x, y, width, 1, color)
            self._box(x, y + height - 1, width, 1, color)
            self._box(x, y, 1, height, color)
            self._box(x + width - 1, y, 1, height, color)

    @plain_ints
    def line(
        self,
        x_0: "Any" = None,
        y_0: "Any" = None,
        x_1: "Any" = None,
        y_1: "Any" = None,
        color: "Any" = None,
        *,
        x0: "Any" = None,
        y0: "Any" = None,
        x1: "Any" = None,
        y1: "Any" = None,
        c: "Any" = None,
    ) -> None:
        """Draw a line. Half-way between two cells it takes the one nearer its end."""
        x0, y0 = either("x0", x_0, x0), either("y0", y_0, y0)
        x1, y1 = either("x1", x_1, x1), either("y1", y_1, y1)
        color = self._checked(either("color", color, c))
        across = abs(x1 - x0)
        down = abs(y1 - y0)
        x_sign = 1 if x1 > x0 else -1
        y_sign = 1 if y1 > y0 else -1
        steps = max(across, down)
        for step in range(steps):
            x = x0 + x_sign * ((2 * across * step + steps) // (2 * steps))
            y = y0 + y_sign * ((2 * down * step + steps) // (2 * steps))
            self.pixel(x, y, color)
        self.pixel(x1, y1, color)

    @plain_ints
    def scroll(
        self, delta_x: "Any" = None, delta_y: "Any" = None, *, dx: "Any" = None, dy: "Any" = None
    ) -> None:
        """Shift the picture. The cells that it uncovers stay as they are."""
        dx, dy = either("dx", delta_x, dx), either("dy", delta_y, dy)
        columns, rows = self.size
        width = columns - abs(dx)
        for row in range(rows - abs(dy) if width > 0 else 0):
            to = (rows - 1 - row if dy > 0 else row) * columns + max(dx, 0)
            self._move_cells(to - dy * columns - dx, to, width)

    def _box(self, x: int, y: int, width: int, height: int, color: "Any") -> None:
        color = self._checked(color)
        columns, rows = self.size
        left = max(x, 0)
        right = min(x + width, columns)
        for row in range(max(y, 0), min(y + height, rows)):
            self._fill_cells(row * columns + left, row * columns + right, color)
