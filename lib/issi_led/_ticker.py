"""Scrolling text, which `scroll_text()` loads on first use."""

from micropython import const

from . import integer, number
from ._font import HEIGHT, columns, draw
from ._timed import Timed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

# Time and travel are counted in whole numbers, so that a step allocates no float.
_COLUMN = 100_000
_LONGEST_STEP_MS = 10_000


class Ticker(Timed):
    """A line of text on its way across a matrix. It draws on its own six rows only."""

    def __init__(
        self, matrix: "Any", text: str, color: "Any", speed: float, y: "int | None", repeat: bool
    ) -> None:
        super().__init__()
        self._matrix = matrix
        self._columns = columns(text)
        self._color = color
        self._per_ms = round(float(number("speed", speed, 0.01, 1000)) * (_COLUMN // 1000))
        if y is None:
            y = max(matrix.size[1] - HEIGHT + 1, 0) // 2
        self._y = integer("y", y, -HEIGHT, matrix.size[1])
        self._repeat = repeat
        self._travel = 0
        self._moved = 0
        self._shown = -1

    def _advance(self, ms: int) -> bool:
        matrix = self._matrix
        width = matrix.size[0]
        length = width + len(self._columns)
        travel = self._travel + min(ms, _LONGEST_STEP_MS) * self._per_ms
        self._travel = travel % _COLUMN
        moved = self._moved + travel // _COLUMN
        self._moved = moved = moved % length if self._repeat else min(moved, length)
        if moved != self._shown:
            matrix.fill_rect(0, self._y, width, HEIGHT, 0)
            draw(matrix, self._columns, width - moved, self._y, self._color, 1)
            matrix.show()
            self._shown = moved
        return moved < length
