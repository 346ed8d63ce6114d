"""The rarer half of indexing a frame: slices, and the errors for a bad index or level."""

from ._checks import integer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def read(frame: "Any", index: "Any") -> "Any":
    if isinstance(index, slice):
        return [frame[led] for led in range(len(frame))[index]]
    return frame[_led(frame, index)]


def write(leds: "Any", index: "Any", given: "Any") -> None:
    frame, top = leds.buffer, leds._top
    if not isinstance(index, slice):
        frame[_led(frame, index)] = integer("level", given, 0, top)
        return
    if isinstance(given, (int, float)):
        raise TypeError("a slice takes a sequence of levels, not %r" % given)
    chosen = range(len(frame))[index]
    levels = [integer("level", level, 0, top) for level in given]
    if len(levels) != len(chosen):
        raise ValueError("the slice takes %d levels, not %d" % (len(chosen), len(levels)))
    for led, level in zip(chosen, levels):
        frame[led] = level


def _led(frame: "Any", index: "Any") -> int:
    try:
        return integer("LED index", index, -len(frame), len(frame) - 1)
    except ValueError as error:
        raise IndexError(*error.args)
