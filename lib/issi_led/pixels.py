"""`Pixels`: LEDs grouped into colour pixels, behind the NeoPixel interface of both firmwares."""

import sys

from micropython import const

from ._checks import VIPER_FAILS, new_levels
from ._view import claim, frame_of, split_color

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Collection
    from typing import Any

if not TYPE_CHECKING and sys.implementation.name == "micropython":
    try:
        from ._pixels_viper import set_pixel
    except VIPER_FAILS:
        from ._pixels_python import set_pixel
else:
    from ._pixels_python import set_pixel


class Pixels:
    """A strip of pixels on a chip or a `Chain`.

    `order` names a pixel's LEDs: R, G and B in any order, with or without W, or "W" alone.
    `wiring` lists each pixel's LED indices in that order; without it they follow one another.
    While `auto_write` is true, each change is shown at once.
    """

    __setitem__ = set_pixel
    __iter__: "Any"  # for type checkers: Python iterates by `__getitem__`

    def __init__(
        self,
        leds: "Any",
        order: str = "RGB",
        *,
        wiring: "Any" = None,
        auto_write: bool = False,
        brightness: float = 1.0,
    ) -> None:
        frame = frame_of(leds)
        letters = sorted(order) if isinstance(order, str) else None
        if letters not in (sorted("RGB"), sorted("RGBW"), ["W"]):
            raise ValueError("order must be RGB or RGBW in any order, or W, not %r" % (order,))
        count = len(frame)
        size = len(order)
        # For each of red, green, blue and white, a table from pixel to LED, or none.
        tables: Any = [None] * 4
        self._tables = []  # those that there are, in the order of `order`
        for at in range(size):
            table: Any = (
                range(at, count - count % size, size)
                if wiring is None
                else new_levels(0, 8 if count <= 256 else 16)
            )
            tables["RGBW".index(order[at])] = table
            self._tables.append(table)
        if wiring is not None:
            taken = bytearray(count)
            for entry, indices in enumerate(wiring):
                try:
                    indices = tuple(indices)
                except TypeError:
                    indices = (indices,)
                if len(indices) != size:
                    raise ValueError(
                        "wiring[%d]: %r is not one LED for each letter of %s"
                        % (entry, indices, order)
                    )
                for table, index in zip(self._tables, indices):
                    table.append(claim(taken, entry, index))
            if not table:
                raise ValueError("wiring must list at least one pixel")
        self.leds = leds
        self.order = self.byteorder = order
        self.n = count = len(table)
        self.bpp = max(size, 3)
        self._full = 4096 if leds.frame_bits == 8 else 4096 * 257
        # What `set_pixel` reads: the frame; the span of the pixels; the tables; the colours as they
        # were set, four bytes each; the gain from a component to a level, in 4096ths; and whether
        # the frame is lossy, so that it cannot give the colours back.
        self._state: Any = [frame, range(count), tables, bytearray(4 * count), self._full, False]
        self._spares = [0, 0, 0], [0, 0, 0, 0]  # so that clamping works when the heap is full
        self.auto_write: bool = False
        self.brightness = brightness
        self.auto_write = auto_write

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: "Any") -> "Any":
        if isinstance(index, slice):
            return tuple(map(self.__getitem__, range(self.n)[index]))
        index = self._check(index)
        color = _part(self, index, 0), _part(self, index, 1), _part(self, index, 2)
        if len(self.order) == 3:
            return color
        white = _part(self, index, 3)
        if self.bpp == 4:
            return color + (white,)
        return color if white == max(color) else (white, white, white)

    def __repr__(self) -> str:
        return repr(list(self[:]))

    def fill(self, color: "int | Collection[float]") -> None:
        """Set every pixel to one colour."""
        auto_write = self.auto_write
        self.auto_write = False
        try:
            self[0] = color
        finally:
            self.auto_write = auto_write
        frame, _, _, colors, _, lossy = self._state
        for table in self._tables:
            level = frame[table[0]]
            for led in table:
                frame[led] = level
        if lossy:
            for at in range(4, len(colors)):
                colors[at] = colors[at & 3]
        if auto_write:
            self.show()

    def show(self) -> None:
        """Send what has changed, on the whole chip or chain."""
        self.leds.show()

    def write(self) -> None:
        """MicroPython's name for `show()`."""
        self.show()

    @property
    def brightness(self) -> float:
        """Scales this strip's levels, 0.0-1.0. Other LEDs on the chip stay as they are."""
        return self._brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        numeric = isinstance(value, (int, float))
        if not numeric or value != value:
            error = ValueError if numeric else TypeError
            raise error("brightness must be a number, 0.0-1.0, not %r" % (value,))
        value = float(min(max(value, 0), 1))  # NeoPixel clamps, and programs count on it
        gain = int(value * self._full) or int(value > 0)
        frame, span, tables, colors, old_gain, _ = state = self._state
        if gain != old_gain:
            for part in range(4):
                table = tables[part]
                for index in span if table else ():
                    colors[4 * index + part] = unscaled = _part(self, index, part)
                    frame[table[index]] = (unscaled * gain + 4095) >> 12
        state[4] = gain
        state[5] = value < 1 or self.order == "W"
        self._brightness = value
        if self.auto_write:
            self.show()

    @property
    def wiring(self) -> "Any":
        """The wiring table as a new list, or None if none was given."""
        tables = self._tables
        if isinstance(tables[0], range):
            return None
        return list(zip(*tables) if len(tables) > 1 else tables[0])

    def indices(self, index: int) -> "tuple[int, ...]":
        """Return a pixel's LED indices, in the order of `order`."""
        index = self._check(index)
        found: Any = ()
        for table in self._tables:
            found += (table[index],)
        return found

    def deinit(self) -> None:
        """Darken this strip's LEDs. The chip runs on."""
        self.fill(0)
        self.show()

    def __enter__(self) -> "Pixels":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _check(self, index: int) -> int:
        whole = isinstance(index, int) or hasattr(index, "__index__")
        if whole and -self.n <= index < self.n:
            return int(index) % self.n
        error = IndexError if whole else TypeError
        raise error("pixel index %r is not in 0-%d" % (index, self.n - 1))

    def _set_other(self, index: "Any", colors: "Any") -> None:
        """Set a slice or a colour that needs clamping, or say what is wrong."""
        spares = self._spares
        if not isinstance(index, slice):
            self[self._check(index)] = split_color(colors, spares)
            return
        indices = range(self.n)[index]
        if colors is self._state[0] or type(colors) not in (list, tuple, bytes, bytearray):
            colors = list(colors)
        # CircuitPython also takes the components of all the colours in one flat sequence.
        flat = len(colors) != len(indices)
        step = self.bpp if flat else 1
        if len(colors) != step * len(indices):
            raise ValueError("the slice has %d pixels, not %d" % (len(indices), len(colors)))
        # A bad colour must change nothing, and there may be no room for a copy to go back to.
        if not flat:
            for color in colors:
                split_color(color, spares)
        elif not isinstance(colors, (bytes, bytearray)):
            for at in range(0, len(colors), step):
                split_color(colors[at : at + step], spares)
        auto_write = self.auto_write
        self.auto_write = False
        try:
            at = 0
            for index in indices:
                self[index] = colors[at : at + step] if flat else colors[at]
                at += step
        finally:
            self.auto_write = auto_write
        if auto_write:
            self.show()


def _part(pixels: Pixels, index: int, part: int) -> int:
    """Return one component of a pixel, unscaled. As a method it is slower on CircuitPython."""
    state = pixels._state
    table, gain = state[2][part], state[4]
    value = state[3][4 * index + part]
    if table:
        # The frame is the truth: a Fade, the chip or another view may have written it.
        level = state[0][table[index]]
        if level != (value * gain + 4095) >> 12:
            gain = gain or pixels._full
            value = ((level << 12) + gain // 2) // gain
    return value if value < 255 else 255
