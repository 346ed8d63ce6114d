"""MicroPython: a read-only file system whose files are on the host."""

import gc
import io
import os
import sys

import issi_link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ROOT = "/_issi"
_ENOENT = 2
_CHUNK = 768


class _Files:
    def mount(self, *_: "Any") -> None:
        pass

    def umount(self) -> None:
        pass

    def stat(self, path: str) -> "tuple[int, ...]":
        mode = issi_link.call("_mode", path)
        if not mode:
            raise OSError(_ENOENT)
        return (mode, 0, 0, 0, 0, 0, 0, 0, 0, 0)

    def open(self, path: str, _: str) -> "Any":
        """The whole file at once. Garbage made while a module loads would splinter the heap."""
        size = issi_link.call("_size", path)
        file = io.BytesIO(size)
        for offset in range(0, size, _CHUNK):
            file.write(issi_link.call("_read", path, offset, _CHUNK))
        file.seek(0)
        gc.collect()
        return file


def mount() -> None:
    if _ROOT not in sys.path:
        system: Any = os if hasattr(os, "mount") else __import__("vfs")
        system.mount(_Files(), _ROOT)
        sys.path.insert(0, _ROOT)
