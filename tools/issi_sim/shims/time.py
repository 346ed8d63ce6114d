"""`time` on the virtual clock. With no bench installed, each function falls back to real time."""

import time as real
from collections import namedtuple

from issi_sim._runtime import ON_HOST
from issi_sim.shims import _program, active

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EPOCH_S = 1_609_459_200  # a Pico's clock starts on 1 January 2021
_DAYS_TO_1970 = 719_469
_TICKS_MAX = 0x3FFFFFFF
_TICKS_HALF = 0x20000000

# Taken now, because on CPython the module's own names are about to be patched.
_real_sleep = real.sleep
_real_ns = getattr(real, "monotonic_ns", real.time_ns)
_real_time_ns = real.time_ns
_real_gmtime = real.gmtime
_Named = namedtuple(
    "_Named", "tm_year tm_mon tm_mday tm_hour tm_min tm_sec tm_wday tm_yday tm_isdst"
)

struct_time: "Any" = getattr(real, "struct_time", lambda items: _Named(*items))


def _sleep_ns(ns: int) -> None:
    if active.current:
        active.current.sleep(ns)
    else:
        _real_sleep(max(ns, 0) / 1e9)


def sleep(_seconds: float) -> None:
    """MicroPython takes a negative time for none. CircuitPython does only if it rounds to 0 ms."""
    if _seconds < 0:
        firmware = _program.firmware()
        if firmware == "circuitpython" and _seconds <= -0.0015:
            raise ValueError("seconds must be >= 0")
        if firmware == "blinka":
            raise ValueError("sleep length must be non-negative")
    _sleep_ns(round(_seconds * 1_000_000_000))


def sleep_ms(_ms: int) -> None:
    _sleep_ns(active.integer(_ms) * 1_000_000)


def sleep_us(_us: int) -> None:
    _sleep_ns(active.integer(_us) * 1000)


def monotonic_ns() -> int:
    mcu = active.current
    if mcu is None:
        return _real_ns()
    mcu.read()
    return mcu.clock.ns - mcu.boot_ns


def monotonic() -> float:
    return monotonic_ns() / 1e9


def time_ns() -> int:
    mcu = active.current
    if mcu is None:
        return _real_time_ns()
    mcu.read()
    return mcu.state.get("epoch_ns", _EPOCH_S * 1_000_000_000) + mcu.clock.ns


def time() -> float:
    """Whole seconds, as on both firmwares; a float only under Blinka."""
    if active.current and active.current.platform != "blinka":
        return time_ns() // 1_000_000_000
    return time_ns() / 1e9


def date_items(seconds: "float | None") -> "tuple[int, ...]":
    """Year, month, day, hour, minute, second, weekday and day of the year; by default, now."""
    return tuple(_real_gmtime(int(time() if seconds is None else seconds)))[:8]


def gmtime(_seconds: "float | None" = None) -> "Any":
    firmware, items = _program.firmware(), date_items(_seconds)
    if firmware == "micropython" or not (firmware or ON_HOST):
        return _program.Date(items)
    return struct_time(items + (-1 if firmware == "circuitpython" else 0,))


localtime = gmtime  # a board has no time zone


def mktime(_date: "tuple[int, ...]") -> int:
    if not 8 <= len(_date) <= 9:
        raise TypeError("mktime needs a tuple of length 8 or 9")
    year, month, day, hour, minute, second = [active.integer(item) for item in tuple(_date)[:6]]
    year, month = divmod(12 * year + month - 3, 12)  # from March, so that a leap day comes last
    days = 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day
    return (((days - _DAYS_TO_1970) * 24 + hour) * 60 + minute) * 60 + second


def set_date(date: "tuple[int, ...]") -> None:
    """Set the real-time clock, until the next reset."""
    mcu = active.mcu()
    mcu.state["epoch_ns"] = mktime(date) * 1_000_000_000 - mcu.clock.ns


def ticks(counter: int, unit_ns: int) -> int:
    """The count, before wrapping, of one of the microcontroller's tick counters."""
    count = monotonic_ns() // unit_ns
    return count + active.current.tick_offsets[counter] if active.current else count


def ticks_us() -> int:
    return ticks(0, 1000) & _TICKS_MAX


def ticks_ms() -> int:
    return ticks(1, 1_000_000) & _TICKS_MAX


ticks_cpu = ticks_us


def ticks_add(_ticks: int, _delta: int) -> int:
    if not -_TICKS_HALF < active.integer(_delta) < _TICKS_HALF:
        raise OverflowError("ticks interval overflow")
    return (active.integer(_ticks) + _delta) & _TICKS_MAX


def ticks_diff(_end: int, _start: int) -> int:
    return (
        (active.integer(_end) - active.integer(_start) + _TICKS_HALF) & _TICKS_MAX
    ) - _TICKS_HALF


STANDARD = (
    "sleep",
    "monotonic",
    "monotonic_ns",
    "time",
    "time_ns",
    "gmtime",
    "localtime",
    "mktime",
)
MICROPYTHON = (
    "sleep_ms",
    "sleep_us",
    "ticks_ms",
    "ticks_us",
    "ticks_cpu",
    "ticks_add",
    "ticks_diff",
)
