"""`Pixels`: LEDs grouped into colour pixels, behind the NeoPixel interface of both firmwares."""

import sys

from ._view import claim, frame_of, new_frame, split_color

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

if not TYPE_CHECKING and sys.implementation.name == "micropython":
    try:
        from ._pixels_viper import Setter
    except (ImportError, SyntaxError, ValueError):  # not installed, no emitter, another CPU's .mpy
        from ._pixels_python import Setter
else:
    from ._pixels_python import Setter


class Pixels(Setter):
    """A strip of pixels on a chip or a `Chain`.

    `order` names a pixel's LEDs: R, G and B in any order, with or without W, or "W" alone.
    `wiring` lists each pixel's LED indices in that order; without it they follow one another.
    """

    def __init__(
        self,
        leds: "Any",
        order: str = "RGB",
        *,
        wiring: "Any" = None,
        auto_write: bool = False,
        brightness: float = 1.0,
    ) -> None:
        self._frame = frame = frame_of(leds)
        if not isinstance(order, str) or "".join(sorted(order)) not in ("BGR", "BGRW", "W"):
            raise ValueError("order must be RGB or RGBW in any order, or W, not %r" % (order,))
        size = len(order)
        if wiring is None:
            tables = [range(at, len(frame) // size * size, size) for at in range(size)]
        else:
            tables = _read_wiring(wiring, order, len(frame))
        # From pixel to LED, for each of red, green, blue and white that the strip has.
        self._tables = tuple(tables[order.index(name)] if name in order else () for name in "RGBW")
        self._wired = wiring is not None
        self._full = 4096 if leds.frame_bits == 8 else 4096 * 257
        self._parts = ([0, 0, 0], [0, 0, 0, 0])
        self.leds = leds
        self.order = self.byteorder = order
        self.n = len(tables[0])
        self.bpp = max(size, 3)
        self._set_state(bytearray(4 * self.n) if size == 1 else None, self._full)
        self.auto_write = False
        self.brightness = brightness
        self.auto_write = auto_write

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: "Any") -> "Any":
        if isinstance(index, slice):
            return tuple(self[at] for at in range(self.n)[index])
        index = self._check(index)
        read = self._read
        color = (read(index, 0), read(index, 1), read(index, 2))
        if len(self.order) == 3:
            return color
        white = read(index, 3)
        if self.bpp == 4:
            return color + (white,)
        return color if white == max(color) else (white, white, white)

    def __repr__(self) -> str:
        return repr(list(self[:]))

    def fill(self, color: "Any") -> None:
        """Set every pixel to one colour."""
        self._set_quietly(0, color)
        frame = self._frame
        for table in self._tables:
            if table:
                level = frame[table[0]]
                for led in table:
                    frame[led] = level
        colors = self._colors
        if colors:
            for at in range(4, len(colors)):
                colors[at] = colors[at & 3]
        if self.auto_write:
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
        if not isinstance(value, (int, float)):
            raise TypeError("brightness must be a number, 0.0-1.0, not %r" % (value,))
        if value != value:
            raise ValueError("brightness must be 0.0-1.0, not nan")
        value = float(min(max(value, 0), 1))  # NeoPixel clamps, and programs count on it
        gain = int(value * self._full) or int(value > 0)
        if gain != self._gain:
            frame = self._frame
            colors = self._colors or bytearray(4 * self.n)
            for part, table in enumerate(self._tables):
                for index in range(len(table)):
                    colors[4 * index + part] = unscaled = self._read(index, part)
                    frame[table[index]] = (unscaled * gain + 4095) >> 12
            self._set_state(None if value == 1 and self.order != "W" else colors, gain)
        self._brightness = value
        if self.auto_write:
            self.show()

    @property
    def wiring(self) -> "Any":
        """The wiring table as a new list, or None if none was given."""
        if not self._wired:
            return None
        if self.order == "W":
            return list(self._tables[3])
        return [self.indices(index) for index in range(self.n)]

    def indices(self, index: int) -> "tuple[int, ...]":
        """Return a pixel's LED indices, in the order of `order`."""
        index = self._check(index)
        return tuple(self._tables["RGBW".index(name)][index] for name in self.order)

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

    def _set_state(self, colors: "bytearray | None", gain: int) -> None:
        """`colors` keeps what was set, four bytes a pixel, if the frame cannot give it back."""
        self._colors = colors
        self._gain = gain
        self._state = (self._frame,) + self._tables + (colors, gain)

    def _read(self, index: int, part: int) -> int:
        """Return one component of a pixel, unscaled."""
        value = self._colors[4 * index + part] if self._colors else 0
        table = self._tables[part]
        if table:
            # The frame is the truth: a Fade, the chip or another view may have written it.
            level = self._frame[table[index]]
            if level != (value * self._gain + 4095) >> 12:
                gain = self._gain or self._full
                value = ((level << 12) + gain // 2) // gain
        return value if value < 255 else 255

    def _set_quietly(self, index: int, color: "Any") -> None:
        auto_write = self.auto_write
        self.auto_write = False
        try:
            self[index] = color
        finally:
            self.auto_write = auto_write

    def _set_other(self, index: "Any", color: "Any") -> None:
        """Set a slice or a colour that needs clamping, or say what is wrong."""
        if isinstance(index, slice):
            self._set_slice(range(self.n)[index], list(color))
        else:
            self[self._check(index)] = split_color(color, self._parts)

    def _set_slice(self, indices: range, colors: "list[Any]") -> None:
        size = self.bpp
        if indices and len(colors) == size * len(indices):
            # CircuitPython also takes the components of all the colours in one flat sequence.
            colors = [colors[at : at + size] for at in range(0, len(colors), size)]
        if len(colors) != len(indices):
            raise ValueError("the slice has %d pixels, not %d" % (len(indices), len(colors)))
        before = self._frame[:], self._colors and self._colors[:]
        try:
            for index, color in zip(indices, colors):
                self._set_quietly(index, color)
        except (TypeError, ValueError):  # a bad colour must change nothing
            self._frame[:] = before[0]
            self._set_state(before[1], self._gain)
            raise
        if self.auto_write:
            self.show()


def _read_wiring(wiring: "Any", order: str, count: int) -> "list[Any]":
    taken = bytearray(count)
    tables = [new_frame(8 if count <= 256 else 16, 0) for _ in order]
    for entry, indices in enumerate(wiring):
        try:
            indices = tuple(indices)
        except TypeError:
            indices = (indices,)
        if len(indices) != len(order):
            raise ValueError(
                "wiring[%d]: %r is not one LED for each letter of %s" % (entry, indices, order)
            )
        for table, index in zip(tables, indices):
            table.append(claim(taken, entry, index))
    if not tables[0]:
        raise ValueError("wiring must list at least one pixel")
    return tables
