"""Fade's blend in viper. `fade._python_blend` is its twin."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None
    ptr16: Any = None

_none = None  # within viper the literal is no object


@micropython.viper
def blend(frame, start, end, progress: int, wide: bool, only):  # type: ignore[no-untyped-def]
    # Viper checks no bounds, and a buffer can be resized at any time.
    size = int(len(frame))
    count = int(len(start))
    given = size
    places = ptr16(0)
    if only is not _none:
        given = int(len(only))
        places = ptr16(only)
    if given != count or int(len(end)) != count:
        raise ValueError("the buffer has changed its length")
    high = progress >> 8
    low = progress & 255
    levels = ptr8(frame)
    starts = ptr8(start)
    ends = ptr8(end)
    at = 0
    while at < count:
        led = at
        if int(places):
            led = places[at]
            if led >= size:
                raise IndexError("the buffer has changed its length")
        if wide:
            level = ptr16(starts)[at]
            gap = ptr16(ends)[at] - level
            ptr16(levels)[led] = level + (gap * high + (gap * low >> 8) + 128 >> 8)
        else:
            level = starts[at]
            levels[led] = level + ((ends[at] - level) * progress + 32768 >> 16)
        at += 1
