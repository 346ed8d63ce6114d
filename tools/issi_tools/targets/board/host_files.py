"""MicroPython: a read-only file system whose files are on the host."""

import io
import os
import sys

import issi_link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ROOT = "/_issi"
_ENOENT = 2
_BUFFER_SIZE_REQUEST = 11


class _File(io.IOBase):
    def __init__(self, path: str) -> None:
        self._path = path
        self._offset = 0

    def readinto(self, buffer: "Any") -> int:
        data = issi_link.call("_read", self._path, self._offset, len(buffer))
        buffer[: len(data)] = data
        self._offset += len(data)
        return len(data)

    def ioctl(self, request: int, _: int) -> int:
        # The importer's own buffer is 24 bytes unless the file asks for more; 255 is the most.
        return 249 if request == _BUFFER_SIZE_REQUEST else 0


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

    def open(self, path: str, _: str) -> _File:
        return _File(path)


def mount() -> None:
    if _ROOT not in sys.path:
        system: Any = os if hasattr(os, "mount") else __import__("vfs")
        system.mount(_Files(), _ROOT)
        sys.path.insert(0, _ROOT)
