"""`NativePixels`: a strip whose colours CircuitPython keeps and sets in C."""

import sys

from micropython import const

from . import new_levels
from ._view import claim, frame_of, refusal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

if not TYPE_CHECKING and sys.implementation.name == "micropython":
    raise ImportError("NativePixels needs CircuitPython or Linux: on MicroPython, use Pixels")
else:
    from adafruit_pixelbuf import PixelBuf

_ONE = const(4096)  # gains are fractions of this, as in Pixels


class NativePixels(PixelBuf):
    """An `adafruit_pixelbuf.PixelBuf` on a chip, a `Chain` or a `Sliced`.

    `byteorder` names a pixel's LEDs: R, G and B in any order, with or without W. `wiring` lists
    each pixel's LED indices in that order; without it they follow one another. The colours reach
    the frame only at `show()`.
    """

    # Each `pixels[i] = color` first searches this class in vain. That is slow if the class's table
    # is full, as it is with 10, 12 or 17 names.
    _full = 0  # the gain at a brightness of 1
    _gain = 0
    _span: "slice | None" = None  # the LEDs, if they follow one another

    def __init__(
        self,
        leds: "Any",
        byteorder: str = "RGB",
        *,
        wiring: "Any" = None,
        brightness: float = 1.0,
        auto_write: bool = False,
    ) -> None:
        count = len(frame_of(leds))
        letters = sorted(byteorder) if isinstance(byteorder, str) else None
        if letters not in (sorted("RGB"), sorted("RGBW")):
            raise ValueError("byteorder must be RGB or RGBW in any order, not %r" % (byteorder,))
        size = len(byteorder)
        # The LED for each byte of the PixelBuf.
        table = range(count - count % size) if wiring is None else _wire(wiring, count, byteorder)
        super().__init__(len(table) // size, byteorder=byteorder)
        self.leds = leds
        self.n = len(self)
        self._frame = leds.buffer
        self._table = table
        self._full = _ONE if leds.frame_bits == 8 else _ONE * 257
        if list(table) == list(range(table[0], table[0] + len(table))):
            self._span = slice(table[0], table[0] + len(table))
        self.brightness = brightness
        self.auto_write = auto_write

    # PixelBuf's own brightness stays at 1. It rounds down to 8 bits, which would put dim LEDs out.
    @property
    def brightness(self) -> float:
        """Scales this strip's levels, 0.0-1.0. Other LEDs on the chip stay as they are."""
        return self._fraction

    @brightness.setter
    def brightness(self, value: float) -> None:
        if not self._full:
            return  # Linux's PixelBuf sets it from its constructor
        numeric = isinstance(value, (int, float)) or hasattr(value, "__float__")
        if not numeric or value != value:
            raise refusal(ValueError if numeric else TypeError, "brightness", value)
        self._fraction = value = float(min(max(value, 0), 1))  # as PixelBuf clamps
        self._gain = int(value * self._full) or int(value > 0)
        if self.auto_write:
            self.show()

    @property
    def wiring(self) -> "list[tuple[int, ...]] | None":
        """The wiring table as a new list, or None if none was given."""
        table, size = self._table, self.bpp
        if isinstance(table, range):
            return None
        return [tuple(table[at : at + size]) for at in range(0, len(table), size)]

    def _transmit(self, colors: bytearray) -> None:
        """PixelBuf's show() calls this."""
        frame = self._frame
        gain = self._gain
        at = 0
        if gain != _ONE or self._full != _ONE:
            rounding = _ONE - 1 if getattr(self.leds, "stay_lit", True) else _ONE // 2
            for led in self._table:
                frame[led] = (colors[at] * gain + rounding) >> 12
                at += 1
        elif self._span:
            frame[self._span] = colors
        else:
            for led in self._table:
                frame[led] = colors[at]
                at += 1
        self.leds.show()

    def write(self) -> None:
        """NeoPixel's other name for `show()`."""
        self.show()

    def deinit(self) -> None:
        """Darken this strip's LEDs, now. The chip runs on."""
        self.fill(0)
        self.show()
        if hasattr(self.leds, "flush"):
            self.leds.flush()

    def __enter__(self) -> "NativePixels":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    if sys.implementation.name == "cpython":  # whose PixelBuf misreads NumPy's numbers

        def __getitem__(self, index: "Any") -> "Any":
            return super().__getitem__(_plain(index))

        def __setitem__(self, index: "Any", color: "Any") -> None:
            super().__setitem__(_plain(index), _plain(color))

        def fill(self, color: "Any") -> None:
            """Set every pixel to one colour."""
            super().fill(_plain(color))


def _plain(value: "Any") -> "Any":
    if type(value) in (list, tuple):
        return type(value)(map(_plain, value))
    return value.tolist() if hasattr(value, "tolist") else value


def _wire(wiring: "Any", count: int, byteorder: str) -> "Any":
    table = new_levels(0, 8 if count <= 256 else 16)
    taken = bytearray(count)
    for entry, indices in enumerate(wiring):
        try:
            indices = tuple(indices)
        except TypeError:
            indices = (indices,)
        if len(indices) != len(byteorder):
            raise refusal(ValueError, "indices", entry, indices, byteorder)
        for index in indices:
            table.append(claim(taken, entry, index))
    if not table:
        raise refusal(ValueError, "wiring")
    return table
