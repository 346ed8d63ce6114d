"""What `Matrix` and `ColorMatrix` share on every runtime: the panel's geometry, and text."""

from micropython import const

from . import integer, new_levels
from ._view import claim

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    T = TypeVar("T")

HOLE = 0xFFFF
_LINE_HEIGHT = const(7)


def either(name: str, value: "Any", short: "Any", default: "Any" = None) -> "Any":
    """Return an argument that has two names: Adafruit's long one, and framebuf's short one."""
    if value is None:
        value = default if short is None else short
        if value is None:
            raise TypeError("the argument %s is missing" % name)
    elif short is not None:
        raise TypeError("the argument %s is given twice" % name)
    return value


def plain_ints(method: "T") -> "T":
    """Turn a method's NumPy integers into Python's, whose sums cannot overflow.

    A board's ints have no `__index__`, and it has no NumPy: there the method stays as it is.
    """
    if not hasattr(0, "__index__"):
        return method
    inner: Any = method

    def plain(value: "Any") -> "Any":
        return (
            int(value) if hasattr(value, "__index__") and not hasattr(value, "__len__") else value
        )

    def call(*args: "Any", **keywords: "Any") -> "Any":
        return inner(*map(plain, args), **{name: plain(keywords[name]) for name in keywords})

    outer: Any = call
    outer.__wrapped__ = inner
    outer.__doc__ = inner.__doc__
    return outer


class Panel:
    """Cells in rows, each shown by one LED or pixel of `leds`, or by none."""

    # What a subclass supplies.
    _table: "Any"  # what `_lay_out` returned, or None if each cell has the LED of its own number
    _WHITE: int
    if TYPE_CHECKING:

        def fill(self, color: "Any") -> None: ...
        def show(self) -> None: ...

    def _lay_out(
        self,
        leds: "Any",
        what: str,
        width: int,
        height: int,
        wiring: "Any",
        serpentine: bool,
        rotation: int,
    ) -> "Any":
        """Check and keep the geometry. Return the index of each cell's `what`, or `HOLE`."""
        self.leds = leds
        self.width = width = integer("width", width, 1, 4096)
        self.height = height = integer("height", height, 1, 4096)
        count = width * height
        whole = isinstance(rotation, int) or hasattr(rotation, "__index__")
        if not whole or rotation not in (0, 90, 180, 270):
            raise ValueError("rotation must be 0, 90, 180 or 270, not %r" % (rotation,))
        rotation = int(rotation)
        if wiring is None and count > len(leds):
            raise ValueError(
                "%dx%d needs %d %ss, but there are %d" % (width, height, count, what, len(leds))
            )
        self.size = (height, width) if rotation % 180 else (width, height)
        self._panel = (width, height, bool(serpentine), rotation)
        self._wired = wiring is not None
        taken = bytearray(min(len(leds), HOLE))
        table = new_levels(count, 16)
        entry = 0
        for index in range(count) if wiring is None else wiring:
            if entry < count:
                led = HOLE if index is None else claim(taken, entry, index, what)
                table[self._cell(entry)] = led
            entry += 1
        if entry != count:
            raise ValueError(
                "wiring has %d entries, but %dx%d needs %d" % (entry, width, height, count)
            )
        return table

    @property
    def rotation(self) -> int:
        """How far the picture is turned on the panel, in degrees clockwise."""
        return self._panel[3]

    @property
    def serpentine(self) -> bool:
        """Whether the panel's odd rows run backwards."""
        return self._panel[2]

    @property
    def wiring(self) -> "Any":
        """The wiring table as a new list, or None if none was given."""
        if not self._wired:
            return None
        return [self._led(self._cell(entry)) for entry in range(self.size[0] * self.size[1])]

    @plain_ints
    def index(self, x: int, y: int) -> "int | None":
        """Return the index of the LED or pixel that shows x, y; None for a hole or off the edge."""
        columns, rows = self.size
        return self._led(y * columns + x) if 0 <= x < columns and 0 <= y < rows else None

    @plain_ints
    def text(
        self,
        string: "str | None" = None,
        x: "int | None" = None,
        y: "int | None" = None,
        color: "Any" = None,
        *,
        size: int = 1,
        s: "str | None" = None,
        c: "Any" = None,
    ) -> None:
        """Draw text with its top left corner at x, y, in a font `size` times six rows high."""
        from ._font import columns, draw

        left, top = either("x", x, None), either("y", y, None)
        color = either("color", color, c, self._WHITE)
        size = integer("size", size, 1, 255)
        for line in _lines(either("string", string, s)):
            draw(self, columns(line), left, top, color, size)
            top += _LINE_HEIGHT * size

    def text_width(
        self, string: "str | None" = None, *, size: int = 1, s: "str | None" = None
    ) -> int:
        """Return how many columns `text()` would take."""
        from ._font import columns

        widest = max(len(columns(line)) for line in _lines(either("string", string, s)))
        return widest * integer("size", size, 1, 255)

    def deinit(self) -> None:
        """Darken this panel's LEDs. The chip runs on."""
        self.fill(0)
        self.show()
        leds = self.leds
        if hasattr(leds, "bpp"):
            leds = getattr(leds, "leds", None)
        if hasattr(leds, "flush"):
            leds.flush()

    def __enter__(self: "T") -> "T":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _led(self, cell: int) -> "int | None":
        led = cell if self._table is None else self._table[cell]
        return None if led == HOLE else led

    def _cell(self, entry: int) -> int:
        """Return the place in the picture of what the wiring's `entry` shows."""
        width, height, serpentine, rotation = self._panel
        y, x = divmod(entry, width)
        if serpentine and y & 1:
            x = width - 1 - x
        cell = (width - 1 - x) * height + y if rotation % 180 else y * width + x
        return cell if rotation < 180 else width * height - 1 - cell


def _lines(string: str) -> "list[str]":
    if not isinstance(string, str):
        raise TypeError("text must be a str, not %r" % (string,))
    return string.split("\n")
