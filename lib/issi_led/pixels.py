"""`Pixels`: LEDs grouped into colour pixels, behind the NeoPixel interface of both firmwares."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

if not TYPE_CHECKING and sys.implementation.name == "micropython":
    try:
        from ._pixels_viper import set_pixel
    except (ImportError, SyntaxError, ValueError):  # not installed, no emitter, another CPU's .mpy
        from ._pixels_python import set_pixel
else:
    from ._pixels_python import set_pixel


class Pixels:
    """A strip of pixels on a chip or a `Chain`.

    `order` names a pixel's LEDs: R, G and B in any order, with or without W, or "W" alone.
    `wiring` lists each pixel's LED indices in that order; without it they follow one another.
    """

    if TYPE_CHECKING:  # `_pixels_setup` sets these
        leds: Any
        order: str
        byteorder: str
        n: int
        bpp: int
        _brightness: float
        # The frame; a table from pixel to LED for each of red, green, blue and white, empty if the
        # strip has none; what was set, four bytes a pixel, if the frame cannot give it back; and
        # the gain from a component to a level, in 4096ths.
        _state: tuple[Any, ...]

    __setitem__ = set_pixel

    def __init__(
        self,
        leds: "Any",
        order: str = "RGB",
        *,
        wiring: "Any" = None,
        auto_write: bool = False,
        brightness: float = 1.0,
    ) -> None:
        from ._pixels_setup import set_up

        set_up(self, leds, order, wiring, brightness)
        self._clamp: Any = None
        self.auto_write = auto_write

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: "Any") -> "Any":
        return _colors().read(self, index)

    def __repr__(self) -> str:
        return repr(list(self[:]))

    def fill(self, color: "Any") -> None:
        """Set every pixel to one colour."""
        self._set_quietly(0, color)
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
        _colors().set_brightness(self, value)
        if self.auto_write:
            self.show()

    @property
    def wiring(self) -> "Any":
        """The wiring table as a new list, or None if none was given."""
        if isinstance(self._state[1] or self._state[4], range):
            return None
        if self.order == "W":
            return list(self._state[4])
        return [self.indices(index) for index in range(self.n)]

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
            from ._pixels_slices import write

            write(self, range(self.n)[index], list(color))
            return
        if self._clamp is None:  # kept, because each import statement allocates
            from ._view import split_color

            self._clamp = split_color, ([0, 0, 0], [0, 0, 0, 0])
        split, spares = self._clamp
        self[self._check(index)] = split(color, spares)


def _colors() -> "Any":
    """The module, loaded on first use. Looking for it is far quicker than importing it again."""
    module = sys.modules.get("issi_led._pixels_colors")
    if module is None:
        from . import _pixels_colors as module
    return module
