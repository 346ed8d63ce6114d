"""Installs the shims on CPython.

`time` is patched in place and not replaced, because a test imports it long before its bench exists.
"""

import builtins
import gc
import importlib
import importlib.abc
import importlib.machinery
import importlib.util
import sys
import threading
import time
from types import ModuleType
from typing import Any

from issi_sim.firmwares import ALIASES
from issi_sim.shims import _cpython_extras, callers, micropython
from issi_sim.shims import time as virtual_time
from issi_sim.shims._mismatch import Date, checked
from issi_sim.shims._patches import ABSENT, Patches

_ALIASES = dict(ALIASES)
if importlib.util.find_spec("ujson"):  # a CPython package of the same name, which tools may need
    del _ALIASES["ujson"]
_real_strftime = time.strftime


def _strftime(format: str, *date: Any) -> str:
    whole: list[Any] = [(*items, 0) if isinstance(items, Date) else items for items in date]
    return _real_strftime(format, *whole)


_VIRTUAL = {name: getattr(virtual_time, name) for name in virtual_time.STANDARD}
_STAND_INS = {
    name: callers.ByCaller(getattr(time, name), checked("time." + name, virtual))
    for name, virtual in {**_VIRTUAL, "strftime": _strftime}.items()
}
_BY_REAL_ID = {id(stand_in.real): stand_in for stand_in in _STAND_INS.values()}


class _Finder(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Loads a shim when it is first imported."""

    def __init__(self) -> None:
        self.shims: dict[str, str | None] = {}

    def find_spec(
        self, name: str, *_: object, **__: object
    ) -> importlib.machinery.ModuleSpec | None:
        shim = self.shims.get(name)
        if shim and importlib.util.find_spec(shim):
            return importlib.machinery.ModuleSpec(name, self)
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self.shims[module.__name__] or "")


_finder = _Finder()


def add(patches: Patches, shims: dict[str, str | None], platform: str | None) -> None:
    additions = platform in (None, "micropython")
    callers.set_threads({threading.get_ident()})
    _finder.shims = {**shims, "micropython": "issi_sim.shims.micropython"}
    if additions:
        _finder.shims["framebuf"] = "issi_sim.shims.framebuf"
        _finder.shims.update({old: shims.get(name, name) for old, name in _ALIASES.items()})
    sys.meta_path.insert(0, _finder)
    for name, shim in _finder.shims.items():
        patches.set(sys.modules, name, ABSENT if shim else None)  # None raises ImportError
    _patch_imported_names(patches)
    for name, stand_in in _STAND_INS.items():
        patches.set(vars(time), name, stand_in)
    if platform != "blinka":
        patches.set(vars(builtins), "const", micropython.const)  # their compilers know the word
        _extend(patches, gc, _cpython_extras, "mem_alloc", "mem_free")
    if additions:
        _extend(patches, gc, _cpython_extras, "threshold")
        _extend(patches, sys, _cpython_extras, "print_exception")
        _extend(patches, time, virtual_time, *virtual_time.MICROPYTHON)


def _extend(patches: Patches, module: ModuleType, source: ModuleType, *names: str) -> None:
    for name in names:
        patches.set(vars(module), name, checked(f"{module.__name__}.{name}", getattr(source, name)))


def remove() -> None:
    if _finder in sys.meta_path:
        sys.meta_path.remove(_finder)


# By module name: its globals, their count when searched, and those that were from `time`.
_searched: dict[str, tuple[object, int, list[str]]] = {}


def _patch_imported_names(patches: Patches) -> None:
    """Reach the programs that did `from time import sleep` before there was a bench."""
    for name, module in list(sys.modules.items()):
        if type(module) is not ModuleType:
            continue
        namespace = module.__dict__
        seen = _searched.get(name)
        if seen is None or seen[0] is not namespace or seen[1] != len(namespace):
            names = list(namespace) if callers.is_program(namespace) else []
            found = [key for key in names if id(namespace[key]) in _BY_REAL_ID]
            seen = _searched[name] = (namespace, len(namespace), found)
        for key in seen[2]:
            if id(namespace.get(key)) in _BY_REAL_ID:
                patches.set(namespace, key, _BY_REAL_ID[id(namespace[key])])
