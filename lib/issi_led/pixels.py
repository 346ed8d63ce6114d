"""`Pixels`: LEDs grouped into colour pixels, behind the NeoPixel interface of both firmwares."""

import sys

from ._checks import VIPER_FAILS
from ._view import claim, frame_of, new_frame, split_color

TYPE_CHECKING = False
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
        if not isinstance(order, str) or "".join(sorted(order)) not in ("BGR", "BGRW", "W"):
            raise ValueError("order must be RGB or RGBW in any order, or W, not %r" % (order,))
        count = len(frame)
        size = len(order)
        self._full = 4096 if leds.frame_bits == 8 else 4096 * 257
        # What `set_pixel` reads: the frame; a table from pixel to LED for each of red, green, blue
        # and white, empty if the strip has none; `_colors`, if the frame cannot give them back;
        # and the gain from a component to a level, in 4096ths.
        state: Any = [frame, (), (), (), (), None, self._full]
        for at, name in enumerate(order):
            state[1 + "RGBW".index(name)] = (
                range(at, count - count % size, size)
                if wiring is None
                else new_frame(8 if count <= 256 else 16, 0)
            )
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
                for name, index in zip(order, indices):
                    state[1 + "RGBW".index(name)].append(claim(taken, entry, index))
            if not any(taken):
                raise ValueError("wiring must list at least one pixel")
        self._state = state
        self.leds = leds
        self.order = self.byteorder = order
        self.n = len(state[1] or state[4])
        self.bpp = max(size, 3)
        # Both are set aside now, so that dimming and clamping work when the heap is full.
        self._colors = bytearray(4 * self.n)  # what was set, unscaled
        self._spares = [0, 0, 0], [0, 0, 0, 0]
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
        state = self._state
        frame = state[0]
        for part in range(1, 5):
            table = state[part]
            if table:
                level = frame[table[0]]
                for led in table:
                    frame[led] = level
        colors = state[5]
        if colors:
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
        state = self._state
        colors = self._colors
        if gain != state[6]:
            frame = state[0]
            for part in range(4):
                table = state[1 + part]
                for index in range(len(table)):
                    colors[4 * index + part] = unscaled = _part(self, index, part)
                    frame[table[index]] = (unscaled * gain + 4095) >> 12
        state[5] = colors if value < 1 or self.order == "W" else None
        state[6] = gain
        self._brightness = value
        if self.auto_write:
            self.show()

    @property
    def wiring(self) -> "Any":
        """The wiring table as a new list, or None if none was given."""
        if isinstance(self._state[1] or self._state[4], range):
            return None
        if self.order == "W":
            return list(self._state[4])
        return list(map(self.indices, range(self.n)))

    def indices(self, index: int) -> "tuple[int, ...]":
        """Return a pixel's LED indices, in the order of `order`."""
        index = self._check(index)
        return tuple(self._state[1 + "RGBW".index(name)][index] for name in self.order)

    def deinit(self) -> None:
        """Darken this strip's LEDs. The chip runs on."""
        self.fill(0)
        self.show()

    def __enter__(self) -> "Pixels":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _check(self, index: int) -> int:
        if not isinstance(index, int) and not hasattr(index, "__index__"):
            raise TypeError("a pixel index must be an int or a slice, not %r" % (index,))
        if not -self.n <= index < self.n:
            raise IndexError("pixel %d is not in 0-%d" % (index, self.n - 1))
        return int(index) % self.n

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
    table, gain = state[1 + part], state[6]
    value = pixels._colors[4 * index + part]
    if table:
        # The frame is the truth: a Fade, the chip or another view may have written it.
        level = state[0][table[index]]
        if level != (value * gain + 4095) >> 12:
            gain = gain or pixels._full
            value = ((level << 12) + gain // 2) // gain
    return value if value < 255 else 255
