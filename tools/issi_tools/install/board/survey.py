"""Finds out what the board can import from its own files. Nothing here touches a pin."""

import gc
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _NoBus:
    def writeto(self, *_: object) -> None:
        raise AssertionError("a driver made with reset=False sends nothing")


def _load(name: str) -> "Any":
    __import__(name)
    return sys.modules[name]


def _forget() -> None:
    for name in list(sys.modules):
        if name.split(".")[0] == "issi_led":
            del sys.modules[name]
    gc.collect()


def exists(name: str) -> bool:
    """Whether there is a file or a folder for a top-level module, without running it."""
    for folder in sys.path:
        for ending in (".py", ".mpy", ""):
            try:
                os.stat((folder.rstrip("/") + "/" if folder else "") + name + ending)
                return True
            except OSError:
                pass
    return False


def import_error(name: str) -> "str | None":
    """Why a module cannot be imported; None if it can. A small board has RAM for one at a time."""
    _forget()
    try:
        __import__(name)
    except Exception as error:
        return "%s: %s" % (type(error).__name__, error)
    return None


def library() -> "tuple[str, str]":
    """The version of issi_led that an import finds, and its file."""
    package = _load("issi_led")
    return getattr(package, "__version__", "?"), getattr(package, "__file__", "")


def pusher(module: str) -> str:
    """Which code packs the frames of an I2C chip: "viper" or "python"."""
    _forget()
    return getattr(_load("issi_led." + module), module.upper())(_NoBus(), reset=False).pusher
