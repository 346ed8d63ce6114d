"""`Fade`, a timed cross-fade of LEDs, pixels or the backlight, and `Dim`, one of `brightness`."""

import sys

from micropython import const

from . import VIPER_FAILS, choice, integer, new_levels, number
from ._timed import LONGEST_MS, Timed
from ._view import frame_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, Literal

    Ease = Literal["in", "out", "in_out"] | None

_WHOLE = const(65536)  # the progress of a fade that has ended
_HALF = const(32768)
_BACKLIGHT_TOP = const(14)


def _python_blend(
    frame: "Any", start: "Any", end: "Any", progress: int, wide: bool, only: "Any"
) -> None:
    """Set `frame` to the levels nearest to `progress` / 65536 of the way from `start` to `end`.

    Unless it is None, `only` is an array("H") of the place in `frame` for each of those levels.
    """
    count = len(start)
    if len(frame if only is None else only) != count or len(end) != count:
        raise ValueError("the buffer has changed its length")
    if wide:
        # 16 bits times 16 is past a small int, so multiply by a byte at a time.
        high = progress >> 8
        low = progress & 255
        for at in range(count):
            level = start[at]
            gap = end[at] - level
            frame[only[at] if only else at] = level + (gap * high + (gap * low >> 8) + 128 >> 8)
    else:
        for at in range(count):
            level = start[at]
            frame[only[at] if only else at] = level + ((end[at] - level) * progress + _HALF >> 16)


blend = _python_blend
if not TYPE_CHECKING and sys.implementation.name == "micropython":
    try:
        from ._fade_viper import blend
    except VIPER_FAILS:
        pass


class _Ramp(Timed):
    """Turns the time into progress, from 0 to 65536, which a subclass shows."""

    def __init__(self, leds: "Any", duration_ms: int, ease: "Ease") -> None:
        super().__init__()
        self._duration = int(number("duration_ms", duration_ms, 0, LONGEST_MS))
        self._elapsed = 0
        choice("ease", ease, (None, "in", "out", "in_out"))
        self.leds = leds
        self.duration_ms = duration_ms
        self.ease = ease

    def _advance(self, ms: int) -> bool:
        duration = self._duration
        self._elapsed = elapsed = min(self._elapsed + ms, duration)
        self._show(_eased(_progress(elapsed, duration), self.ease))
        return elapsed < duration

    if TYPE_CHECKING:

        def _show(self, progress: int) -> None: ...


class Fade(_Ramp):
    """Takes a frame, a `Pixels` or the backlight to `target` in `duration_ms`.

    It sets out at the first `step()`, from `start` or else from what `leds` holds then. If `only`
    lists some LEDs or pixels, the others are left alone.
    """

    def __init__(
        self,
        leds: "Any",
        target: "Any",
        duration_ms: int,
        *,
        start: "Any" = None,
        only: "Iterable[int] | None" = None,
        ease: "Ease" = None,
    ) -> None:
        self._backlight = hasattr(leds, "level")
        self._strip: Any = None
        self._wide = False
        self._places: Any = None  # in `_frame`, of the levels that fade; None is all of them
        copy: Any = self._copy
        if self._backlight:
            if only is not None:
                raise ValueError("the backlight has one level, so only must be None")
            self._frame = bytearray(1)
        elif hasattr(leds, "byteorder"):
            from ._fade_pixels import Strip

            self._strip = Strip(leds, _places(only, len(leds)))
            self._frame = self._strip.parts
            copy = self._strip.copy
        else:
            self._frame = frame_of(leds)
            self._wide = leds.frame_bits == 16
            self._places = _places(only, len(self._frame))
        super().__init__(leds, duration_ms, ease)
        self._end = copy("target", target)
        self._start = copy("start", 0 if start is None else start)
        self.target = target
        self.start = start
        self.only = only

    def _copy(self, name: str, levels: "Any") -> "Any":
        count = len(self._frame)
        places = range(count) if self._places is None else self._places
        top = _BACKLIGHT_TOP if self._backlight else 65535 if self._wide else 255
        copy = new_levels(len(places), 16 if self._wide else 8)
        try:
            given = len(levels)
        except TypeError:
            given = None
        if given is None or self._backlight:
            level = integer(name, levels, 0, top)
            for at in range(len(places)):
                copy[at] = level
            return copy
        if given != count:
            raise ValueError("%s must be a level or %d levels, not %d" % (name, count, given))
        for at in range(len(places)):
            level = levels[places[at]]
            if type(level) is not int or not 0 <= level <= top:
                level = integer("%s[%d]" % (name, places[at]), level, 0, top)
            copy[at] = level
        return copy

    def _begin(self) -> None:
        start = self._start
        if self._strip:
            self._strip.begin(start, self.start is None)
        elif self.start is not None:
            pass
        elif self._backlight:
            start[0] = self.leds.level
        elif self._places is None:
            blend(start, self._frame, self._frame, 0, self._wide, None)  # a copy
        else:
            for at in range(len(start)):
                start[at] = self._frame[self._places[at]]

    def _show(self, progress: int) -> None:
        blend(self._frame, self._start, self._end, progress, self._wide, self._places)
        if self._backlight:
            self.leds.level = self._frame[0]
            return
        if self._strip:
            self._strip.draw()
        self.leds.show()


class Dim(_Ramp):
    """Takes `leds.brightness` from what it is at the first `step()` to `brightness`."""

    def __init__(
        self, leds: "Any", brightness: float, duration_ms: int, *, ease: "Ease" = None
    ) -> None:
        if not hasattr(leds, "brightness"):
            raise TypeError("leds must have a brightness, as a chip does, not %r" % (leds,))
        super().__init__(leds, duration_ms, ease)
        self.brightness = float(number("brightness", brightness, 0, 1))
        self._start = 0.0

    def _begin(self) -> None:
        self._start = float(self.leds.brightness)

    def _show(self, progress: int) -> None:
        value = self.brightness
        if progress < _WHOLE:
            value = self._start + (value - self._start) * progress / _WHOLE
        self.leds.brightness = value
        if hasattr(self.leds, "show"):  # the backlight has none, and changes at once
            self.leds.show()


def _places(only: "Any", count: int) -> "Any":
    """Return the indices in `only` as an array("H"), counted from 0, or None for None."""
    if only is None:
        return None
    try:
        only = iter(only)
    except TypeError:
        raise TypeError("only must be a list of indices, not %r" % (only,))
    places = new_levels(0, 16)
    for index in only:
        places.append(integer("an index in only", index, -count, count - 1) % count)
    return places


def _progress(elapsed: int, duration: int) -> int:
    """Return 65536 * elapsed / duration, by long division that stays within 30 bits."""
    if elapsed == duration:
        return _WHOLE
    while duration >> 22:
        duration >>= 1
        elapsed >>= 1
    elapsed <<= 8
    return (elapsed // duration << 8) + (elapsed % duration << 8) // duration


def _eased(progress: int, ease: "Ease") -> int:
    """Bend `progress` along a parabola. It keeps both its ends, and never falls."""
    if ease is None:
        return progress
    if ease == "in":
        return progress * (progress >> 8) + (progress * (progress & 255) >> 8) >> 8
    if ease == "out":
        return _WHOLE - _eased(_WHOLE - progress, "in")
    if progress < _HALF:
        return _eased(2 * progress, "in") >> 1
    return _WHOLE - (_eased(2 * (_WHOLE - progress), "in") >> 1)
