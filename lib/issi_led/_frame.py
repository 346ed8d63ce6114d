"""The frame API that a chip and a Chain share: a row of levels that refuses bad ones."""

from ._checks import integer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Self = TypeVar("Self", bound="Frame")


def read_only(attribute: str) -> "Any":
    """A property that reads a private attribute."""
    return property(lambda self: getattr(self, attribute))


def new_levels(count: int, bits: int) -> "Any":
    """`count` zeros, each wide enough for `bits`."""
    if bits == 8:
        return bytearray(count)
    from array import array

    return array("H", (0,) * count)


class Frame:
    """Levels, counted from 0. Subclasses add `show` and `deinit`."""

    _closed = False

    buffer = read_only("_frame")
    frame_bits = read_only("_frame_bits")

    def __init__(self, count: int, frame_bits: int) -> None:
        self._frame = new_levels(count, frame_bits)
        self._frame_bits = frame_bits
        self._top = (1 << frame_bits) - 1

    def __len__(self) -> int:
        return len(self._frame)

    def __getitem__(self, index: "Any") -> "Any":
        frame = self._frame
        if isinstance(index, slice):
            return [frame[led] for led in range(len(frame))[index]]
        return frame[self._index(index)]

    def __setitem__(self, index: "Any", level: "Any") -> None:
        frame = self._frame
        if (
            type(level) is int is type(index)
            and 0 <= level <= self._top
            and 0 <= index < len(frame)
        ):
            frame[index] = level
        elif isinstance(index, slice):
            leds = range(len(frame))[index]
            if type(level) is int:
                raise TypeError("a slice takes a sequence of levels")
            levels = [integer("level", each, 0, self._top) for each in level]
            if len(levels) != len(leds):
                raise ValueError("the slice takes %d levels, not %d" % (len(leds), len(levels)))
            for led, each in zip(leds, levels):
                frame[led] = each
        else:
            frame[self._index(index)] = integer("level", level, 0, self._top)

    def _index(self, index: "Any") -> int:
        count = len(self._frame)
        try:
            return integer("LED index", index, -count, count - 1)
        except ValueError as error:
            raise IndexError(*error.args)

    def fill(self, level: int) -> None:
        """Set every LED to `level`."""
        frame = self._frame
        level = integer("level", level, 0, self._top)
        for led in range(len(frame)):
            frame[led] = level

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()  # type: ignore[attr-defined]

    if not TYPE_CHECKING:
        # deinit() deletes the working attributes, which frees them and brings every later use
        # here. So no method has to pay for a check.
        def __getattr__(self, name: str) -> "Any":
            if self._closed and name[:2] != "__":
                raise ValueError("used after deinit()")
            raise AttributeError(name)
