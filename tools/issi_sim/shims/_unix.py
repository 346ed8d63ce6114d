"""Installs the shims on MicroPython's unix port, where `micropython` and `framebuf` stay real.

A built-in module cannot be patched there, so only what is imported afterwards sees virtual time.
"""

import sys

from issi_sim.shims import time as virtual_time
from issi_sim.shims._patches import ABSENT, Patches


class _Time:
    """The `time` module, with MicroPython's additions or without."""

    def __init__(self, names: "tuple[str, ...]") -> None:
        for name in names + ("struct_time",):
            setattr(self, name, getattr(virtual_time, name))


_TIME = (_Time(virtual_time.STANDARD), _Time(virtual_time.STANDARD + virtual_time.MICROPYTHON))


def add(patches: Patches, shims: "dict[str, str | None]", platform: "str | None") -> None:
    additions = platform in (None, "micropython")
    patches.set(sys.modules, "time", _TIME[additions])
    patches.set(sys.modules, "utime", _TIME[additions])
    for name, shim in shims.items():
        patches.set(sys.modules, name, _load(shim))


def remove() -> None:
    """Everything here is among the patches."""


def _load(shim: "str | None") -> object:
    if shim is None or "rp2" in shim:  # the PIO shims rest on a CPython library
        return ABSENT
    __import__(shim)
    return sys.modules[shim]
