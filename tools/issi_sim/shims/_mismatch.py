"""Warns when the program calls what runs here but not on its board. CPython only."""

import ast
import functools
import linecache
import sys
import warnings
from collections.abc import Callable, Iterator
from types import FrameType, FunctionType, ModuleType
from typing import Any

from issi_sim import firmwares, usage
from issi_sim.errors import BoardWarning
from issi_sim.shims import active
from issi_sim.shims.callers import is_program

_SHIMS = "issi_sim.shims."


def firmware() -> str | None:
    """What the calling program was written for: as installed, or else by what it imported."""
    mcu = active.current
    if mcu is None:
        return None
    if mcu.platform or mcu.written_for:
        return mcu.platform or mcu.written_for
    for frame in filter(_is_users, callers()):
        for namespace in (frame.f_locals, frame.f_globals):
            owners = {_owner(value) for value in list(namespace.values())} - {None}
            if owners:
                return owners.pop() if len(owners) == 1 else None
    return None


def check(name: str) -> None:
    """Warn, once on each bench, if the caller's board lacks `name`."""
    mcu, frame = active.current, next(callers())
    call = (name, frame.f_code.co_filename, frame.f_code.co_firstlineno)
    if mcu is None or name in mcu.warned or call in mcu.checked:
        return
    mcu.checked.add(call)
    text = _is_users(frame) and firmwares.complaint(firmware(), name)
    if text and _counts_on(frame.f_code.co_filename, name):
        mcu.warned.add(name)
        warnings.warn_explicit(text, BoardWarning, frame.f_code.co_filename, frame.f_lineno)


def checked(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """`function`, with a check before it if a firmware lacks it."""
    if not any(firmwares.complaint(each, name) for each in firmwares.MEMBERS):
        return function

    @functools.wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        check(name)
        return function(*args, **kwargs)

    return call


class Date(tuple[int, ...]):
    """MicroPython's eight items. CPython's names for them still work, with a warning."""

    def __getattr__(self, field: str) -> int:
        if field not in firmwares.DATE_FIELDS:
            raise AttributeError("'tuple' object has no attribute %r" % field)
        check("time.localtime()." + field)
        return self[firmwares.DATE_FIELDS.index(field)]


def callers() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe(1)
    while frame:
        if not str(frame.f_globals.get("__name__")).startswith(_SHIMS):
            yield frame
        frame = frame.f_back


def _is_users(frame: FrameType) -> bool:
    """Libraries are left out: they look before they call."""
    name, file = str(frame.f_globals.get("__name__")), frame.f_code.co_filename
    library = name.startswith(("issi_led.", "adafruit_")) or "site-packages" in file
    return is_program(frame.f_globals) and not library


def _owner(value: object) -> str | None:
    """The firmware of a shim, or of a class or function that was imported from one."""
    if type(value) is ModuleType:
        module = value.__name__
    elif type(value) in (type, FunctionType):
        module = str(value.__module__)
    else:
        return None
    shim = module.removeprefix(_SHIMS).strip("_").partition("_")[0]  # _machine_pin is machine's
    return firmwares.OWNERS.get(shim) if module.startswith(_SHIMS) else None


def _counts_on(file: str, name: str) -> bool:
    source = "".join(linecache.getlines(file))
    try:
        return not source or name in _names_used(source)
    except SyntaxError:  # code that was compiled from a part of the file
        return True


@functools.lru_cache(maxsize=32)
def _names_used(source: str) -> dict[str, int]:
    return usage.names_used(ast.parse(source))
