"""`Fade`: a timed cross-fade of a whole frame, or of the backlight."""

import sys

from ._checks import VIPER_FAILS, integer, new_levels, number
from ._timed import LONGEST_MS, Timed
from ._view import frame_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _python_blend(frame: "Any", start: "Any", end: "Any", progress: int, wide: bool) -> None:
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


blend = _python_blend
if not TYPE_CHECKING and sys.implementation.name == "micropython":
    try:
        from ._fade_viper import blend
    except VIPER_FAILS:
        pass

_BACKLIGHT_TOP = 14


class Fade(Timed):
    """Takes a chip, a `Chain` or the backlight to `target`, a level or a frame, in `duration_ms`.

    It sets out at the first `step()`, from `start` or else from what `leds` holds then.
    """

    def __init__(
        self, leds: "Any", target: "Any", duration_ms: int, *, start: "Any" = None
    ) -> None:
        super().__init__()
        self._backlight = hasattr(leds, "level")
        self._frame = bytearray(1) if self._backlight else frame_of(leds)
        self._wide = not self._backlight and leds.frame_bits == 16
        self._duration = int(number("duration_ms", duration_ms, 0, LONGEST_MS))
        self._elapsed = 0
        self._end = self._copy("target", target)
        self._start = self._copy("start", 0 if start is None else start)
        self.leds = leds
        self.target = target
        self.duration_ms = duration_ms
        self.start = start

    def _copy(self, name: str, levels: "Any") -> "Any":
        count = len(self._frame)
        top = _BACKLIGHT_TOP if self._backlight else 65535 if self._wide else 255
        copy = new_levels(count, 16 if self._wide else 8)
        try:
            given = len(levels)
        except TypeError:
            given = None
        if given is None or self._backlight:
            integer(name, levels, 0, top)
            for at in range(count):
                copy[at] = levels
            return copy
        if given != count:
            raise ValueError("%s must be a level or %d levels, not %d" % (name, count, given))
        for at in range(count):
            level = levels[at]
            if type(level) is not int or not 0 <= level <= top:
                level = integer("%s[%d]" % (name, at), level, 0, top)
            copy[at] = level
        return copy

    def _begin(self) -> None:
        if self.start is None:
            if self._backlight:
                self._frame[0] = self.leds.level
            blend(self._start, self._frame, self._frame, 0, self._wide)  # a copy

    def _advance(self, ms: int) -> bool:
        duration = self._duration
        self._elapsed = elapsed = min(self._elapsed + ms, duration)
        blend(self._frame, self._start, self._end, _progress(elapsed, duration), self._wide)
        if self._backlight:
            self.leds.level = self._frame[0]
        else:
            self.leds.show()
        return elapsed < duration


def _progress(elapsed: int, duration: int) -> int:
    """Return 65536 * elapsed / duration, by long division that stays within 30 bits."""
    if elapsed == duration:
        return 65536
    while duration >> 22:
        duration >>= 1
        elapsed >>= 1
    elapsed <<= 8
    return (elapsed // duration << 8) + (elapsed % duration << 8) // duration
