"""The `micropython` module, for CPython. On MicroPython the real one stays."""

from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

from issi_sim.shims import active as _active

_T = TypeVar("_T")


def const(value: _T, /) -> _T:
    return value


def native(function: _T, /) -> _T:
    """Native code means the same as bytecode."""
    return function


def viper(function: object, /) -> NoReturn:
    """Viper has its own integers and pointers, so running it as Python would prove nothing."""
    raise NotImplementedError("viper code needs real MicroPython: use --target micropython")


asm_thumb = viper


def schedule(function: Callable[[Any], object], argument: object, /) -> None:
    # A new callable each time: unlike an interrupt, a second request never merges with the first.
    if not _active.mcu().interrupt(lambda value: function(value), argument):
        raise RuntimeError("schedule queue full")


def heap_lock() -> None:
    """Only counted. CPython allocates for everything, so nothing raises MemoryError."""
    _active.mcu().state["heap_lock"] = heap_locked() + 1


def heap_unlock() -> int:
    _active.mcu().state["heap_lock"] = max(0, heap_locked() - 1)
    return heap_locked()


def heap_locked() -> int:
    return _active.mcu().state.get("heap_lock", 0)


def alloc_emergency_exception_buf(size: int, /) -> None:
    """CPython needs none."""


def mem_info(verbose: object = None, /) -> None:
    print("mem_info: the heap can be measured only on real MicroPython")


def kbd_intr(character: int, /) -> None:
    """Ctrl-C stays the host's."""


def opt_level(level: int | None = None, /) -> int | None:
    return 0 if level is None else None
