"""Fade's blend where there is no viper."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def blend(frame: "Any", start: "Any", end: "Any", progress: int, wide: bool) -> None:
    """Set `frame` to the levels nearest to `progress` / 65536 of the way from `start` to `end`."""
    count = len(frame)
    if len(start) != count or len(end) != count:
        raise ValueError("the buffer has changed its length")
    if wide:
        # 16 bits times 16 is past a small int, so multiply by a byte at a time.
        high = progress >> 8
        low = progress & 255
        for at in range(count):
            level = start[at]
            gap = end[at] - level
            frame[at] = level + ((gap * high + ((gap * low) >> 8) + 128) >> 8)
    else:
        for at in range(count):
            level = start[at]
            frame[at] = level + (((end[at] - level) * progress + 32768) >> 16)
