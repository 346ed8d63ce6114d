"""`Pixels`: LEDs grouped into colour pixels, behind the NeoPixel interface of both firmwares."""

import sys

from micropython import const

from . import VIPER_FAILS, new_levels
from ._view import chips_of, claim, frame_of, refusal, split_color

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


def _absent(*_: object) -> "Any":
    raise refusal(AttributeError, "buf")


class Pixels:
    """A strip of pixels on a chip or a `Chain`.

    `order` names a pixel's LEDs: R, G and B in any order, with or without W, or "W" alone.
    `wiring` lists each pixel's LED indices in that order; without it they follow one another.
    While `auto_write` is true, each change is shown at once.
    """

    __setitem__ = set_pixel
    __iter__: "Any"  # for type checkers: Python iterates by `__getitem__`
    if not TYPE_CHECKING:  # NeoPixel's members that mean nothing here must not be set in vain.
        buf = ORDER = pin = timing = property(_absent, _absent)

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
        if not isinstance(order, str) or sorted(order) not in (
            sorted("RGB"),
            sorted("RGBW"),
            ["W"],
        ):
            raise refusal(ValueError, "order", order)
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
                    raise refusal(ValueError, "indices", entry, indices, order)
                for table, index in zip(self._tables, indices):
                    table.append(claim(taken, entry, index))
            if not table:
                raise refusal(ValueError, "wiring")
        self.leds = leds
        self._chip = chips_of(leds)[0]
        self._order = order
        self.n = count = len(table)
        self.bpp = max(size, 3)
        self._full = 4096 if leds.frame_bits == 8 else 4096 * 257
        # What `set_pixel` reads: the frame; the span of the pixels; the tables; the colours as they
        # were set, four bytes each; the gain from a component to a level, in 4096ths; and what is
        # added to round a level. That is 0 if the frame can give the colours back exactly.
        self._state: Any = [frame, range(count), tables, bytearray(4 * count), self._full, 0]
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
        if len(self._order) == 3:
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
        frame, _, _, colors, _, rounding = self._state
        for table in self._tables:
            level = frame[table[0]]
            for led in table:
                frame[led] = level
        if rounding:
            for at in range(4, len(colors)):
                colors[at] = colors[at & 3]
        if auto_write:
            self.show()

    def show(self) -> None:
        """Send what has changed, on the whole chip or chain."""
        if self._state[5]:  # `stay_lit` may have changed
            self._redraw(self._state[4], self._order)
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
        numeric = isinstance(value, (int, float)) or hasattr(value, "__float__")
        if not numeric or value != value:
            raise refusal(ValueError if numeric else TypeError, "brightness", value)
        value = float(min(max(value, 0), 1))  # NeoPixel clamps, and programs count on it
        self._redraw(int(value * self._full) or int(value > 0), self._order)
        self._brightness = value
        if self.auto_write:
            self.show()

    @property
    def order(self) -> str:
        """The colours of a pixel's LEDs. Setting it moves each pixel's colour to other LEDs."""
        return self._order

    @order.setter
    def order(self, value: str) -> None:
        if not isinstance(value, str) or sorted(value) != sorted(self._order):
            raise refusal(ValueError, "byteorder", self._order, value)
        self._redraw(self._state[4], value)
        if self.auto_write:
            self.show()

    byteorder = order

    @property
    def wiring(self) -> "Any":
        """The wiring table as a new list, or None if none was given."""
        tables = self._tables
        if isinstance(tables[0], range):
            return None
        return list(zip(*tables) if len(tables) > 1 else tables[0])

    def indices(self, index: "Any" = None, i: "Any" = None) -> "tuple[int, ...]":
        """Return a pixel's LED indices, in the order of `order`. `i` is `index`'s other name."""
        index = self._check(i if index is None else index)
        found: Any = ()
        for table in self._tables:
            found += (table[index],)
        return found

    def deinit(self) -> None:
        """Darken this strip's LEDs. The chip runs on."""
        self.fill(0)
        self.show()
        if hasattr(self.leds, "flush"):
            self.leds.flush()

    def __enter__(self) -> "Pixels":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _redraw(self, gain: int, order: str) -> None:
        """Write the same colours to the frame with a new gain, order or `stay_lit`, if any."""
        frame, span, tables, colors, old_gain, old_rounding = state = self._state
        dimmed = gain != self._full
        rounding = 0
        if dimmed or order == "W":
            rounding = 4095 if getattr(self._chip, "stay_lit", True) else 2048
        if gain != old_gain or order != self._order or (dimmed and rounding != old_rounding):
            for part in range(4):
                for index in span if tables[part] else ():
                    colors[4 * index + part] = _part(self, index, part)
            for at in range(len(order)):
                part = "RGBW".index(order[at])
                tables[part] = table = self._tables[at]
                for index in span:
                    frame[table[index]] = (colors[4 * index + part] * gain + rounding) >> 12
            self._order = order
        state[4] = gain
        state[5] = rounding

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
            try:
                colors = iter(colors)
            except TypeError:
                raise refusal(TypeError, "slice", len(indices), colors)
            colors = list(colors)
        # CircuitPython also takes the components of all the colours in one flat sequence.
        flat = len(colors) != len(indices)
        step = self.bpp if flat else 1
        if len(colors) != step * len(indices):
            raise refusal(ValueError, "len", len(indices), len(colors), len(indices))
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
        if (value * gain + state[5]) >> 12 != level:
            gain = gain or pixels._full
            value = ((level << 12) + gain // 2) // gain
    return value if value < 255 else 255
