"""Turns the times of a breath into the IS31FL3196A's codes, each the nearest that the chip has."""

from collections import namedtuple

from micropython import const

from . import number, plain

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_UNIT_MS = const(260)
_HARD_EDGE = const(7)  # codes 5 and 6 are left out: the datasheet does not say what they show
_DOUBLE_FALL = const(0x80)

Breath = namedtuple("Breath", ("rise_ms", "on_ms", "fall_ms", "off_ms", "delay_ms"))


def timing(
    rise_ms: float, on_ms: float, fall_ms: "float | None", off_ms: "Any", delay_ms: "Any"
) -> "tuple[Breath, int, bytes, bytes]":
    """The real times, the group's T1-T3 byte, and its three T4 and three T0 bytes."""
    rises: list[tuple[float, int]] = [(_UNIT_MS << code, code) for code in range(5)]
    rise_ms, rise = _nearest("rise_ms", rise_ms, [(0.1, _HARD_EDGE)] + rises)
    holds = [(_UNIT_MS << code >> 1 if code else 0, code << 4) for code in range(8)]
    on_ms, hold = _nearest("on_ms", on_ms, holds)
    falls = [(rise_ms, 0), (2 * rise_ms, _DOUBLE_FALL)]
    fall_ms, fall = _nearest("fall_ms", rise_ms if fall_ms is None else fall_ms, falls, 8320)
    off_ms, offs = _waits("off_ms", off_ms)
    delay_ms, delays = _waits("delay_ms", delay_ms)
    return Breath(rise_ms, on_ms, fall_ms, off_ms, delay_ms), fall | hold | rise, offs, delays


def _waits(name: str, given: "Any") -> "tuple[Any, bytes]":
    """The real time or times, shaped as given, and a code for each of the three outputs."""
    steps = [(_UNIT_MS * (code & 0x0F) << (code >> 4), code) for code in range(0x40)]
    if not isinstance(plain(given), (tuple, list)):
        real, code = _nearest(name, given, steps)
        return real, bytes((code, code, code))
    if len(given) != 3:
        raise ValueError("%s must be one number or three, not %r" % (name, given))
    found = [_nearest(name, each, steps) for each in given]
    return tuple(real for real, _ in found), bytes(code for _, code in found)


def _nearest(name: str, time_ms: float, steps: "Any", most_ms: float = 0) -> "tuple[float, int]":
    """The (time, code) in `steps` nearest to `time_ms`; of equals, the first."""
    time_ms = number(name, time_ms, 0, most_ms or steps[-1][0])
    return min(steps, key=lambda step: abs(step[0] - time_ms))
