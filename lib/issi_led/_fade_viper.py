"""Fade's blend in viper. `fade._python_blend` is its twin."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None
    ptr16: Any = None


@micropython.viper
def blend(frame, start, end, progress: int, wide: bool):  # type: ignore[no-untyped-def]
    # Viper checks no bounds, and a buffer can be resized at any time.
    count = int(len(frame))
    if int(len(start)) != count or int(len(end)) != count:
        raise ValueError("the buffer has changed its length")
    high = progress >> 8
    low = progress & 255
    at = 0
    if wide:
        frame16 = ptr16(frame)
        start16 = ptr16(start)
        end16 = ptr16(end)
        while at < count:
            level = int(start16[at])
            gap = int(end16[at]) - level
            frame16[at] = level + ((gap * high + ((gap * low) >> 8) + 128) >> 8)
            at += 1
    else:
        frame8 = ptr8(frame)
        start8 = ptr8(start)
        end8 = ptr8(end)
        while at < count:
            level = int(start8[at])
            frame8[at] = level + (((int(end8[at]) - level) * progress + 32768) >> 16)
            at += 1
