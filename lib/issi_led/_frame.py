"""The frame of levels that every chip and a Chain have."""

from array import array

from micropython import const

from ._checks import integer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Self = TypeVar("Self", bound="Frame")


def new_levels(count: int, bits: int) -> "Any":
    """`count` zeros, each wide enough for `bits`."""
    return bytearray(count) if bits == 8 else array("H", bytearray(2 * count))


class Frame:
    """Levels, counted from 0, that refuse bad values. A subclass sets `_frame` and `_top`."""

    _frame: "Any"
    _top: int
    _closed = False

    @property
    def buffer(self) -> "bytearray | array[int]":
        """The levels themselves: a bytearray, or an array("H") with 16-bit frames."""
        return self._frame

    @property
    def frame_bits(self) -> int:
        """8 if levels run to 255, and 16 if they run to 65535."""
        return 8 if self._top == 0xFF else 16

    def __len__(self) -> int:
        return len(self._frame)

    def __getitem__(self, index: "Any") -> "Any":
        try:
            return self._frame[index + 0]
        except Exception:  # a slice, or a mistake
            pass
        if isinstance(index, slice):
            return list(map(self.__getitem__, range(len(self))[index]))
        return self._frame[self._index(index)]

    def __setitem__(self, index: "Any", value: "Any") -> None:
        try:
            if value & self._top is value:  # only a plain int that is in range comes through
                self._frame[index] = value
                return
        except Exception:  # a slice, or a mistake
            pass
        self._store(index, value)

    def _store(self, index: "Any", values: "Any") -> None:
        leds: Any
        if not isinstance(index, slice):
            leds, values = (self._index(index),), (values,)
        elif isinstance(values, (int, float)):
            raise TypeError("a slice takes a sequence of levels, not %r" % values)
        else:
            leds = range(len(self))[index]
        levels = [integer("level", level, 0, self._top) for level in values]
        if len(levels) != len(leds):
            raise ValueError("the slice takes %d levels, not %d" % (len(leds), len(levels)))
        for led, level in zip(leds, levels):
            self._frame[led] = level

    def _index(self, index: "Any") -> int:
        return integer("LED index", index, -len(self), len(self) - 1, IndexError)

    def fill(self, level: int) -> None:
        """Set every LED to `level`."""
        self[0] = level
        frame = self._frame
        for led in range(len(frame)):
            frame[led] = level

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()  # type: ignore[attr-defined]

    if not TYPE_CHECKING:
        # deinit() deletes the working attributes, which frees them and brings every later use
        # here. So no method has to pay for a check.
        def __getattr__(self, name: str) -> "Any":
            if self._closed and name in ("_frame", "_registers", "_members"):
                raise ValueError("used after deinit()")
            raise AttributeError(name)
