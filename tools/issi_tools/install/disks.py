"""A board's files, behind a mounted drive or a serial port.

Paths are relative to the folder that holds main.py or code.py. Failures are OSError.
"""

import base64
import contextlib
import errno
import os
import posixpath
import re
import shutil
import zlib
from pathlib import Path
from typing import Any, Protocol

from issi_tools.install.remote import ON_BOARD, Remote
from issi_tools.targets import RemoteError, Target

_CHUNK = 1536  # what a small board can take in one go, as base64 and again as bytes
_ERRNOS = {28: errno.ENOSPC, 30: errno.EROFS}  # MicroPython has Linux's numbers on every host


class Disk(Protocol):
    #: The disk as the subject of a sentence.
    place: str

    def sizes(self, folder: str) -> dict[str, int]:
        """Each entry's size, by name. Empty if there is no such folder."""

    def ignores_case(self, path: str) -> bool:
        """Whether `path` leads to the file that its folder lists in other capitals."""

    def holds(self, path: str, data: bytes) -> bool | None:
        """Whether an existing file has these contents; None if there is no telling."""

    def free_bytes(self) -> int: ...

    def make_folder(self, folder: str) -> None:
        """Make its parents too. It may exist."""

    def write(self, path: str, data: bytes) -> None: ...

    def rename(self, old: str, new: str) -> None:
        """Replace `new` if it exists."""

    def remove(self, path: str) -> None: ...


class FolderDisk:
    """A mounted CIRCUITPY drive, which is always `fat`, or any other folder."""

    def __init__(self, root: Path, *, fat: bool = True) -> None:
        self._root = root
        self._fat = fat
        self.place = str(root)

    def sizes(self, folder: str) -> dict[str, int]:
        found = self._root / folder
        entries = found.iterdir() if found.is_dir() else ()
        return {entry.name: entry.lstat().st_size for entry in entries}

    def ignores_case(self, path: str) -> bool:
        return self._fat or os.path.lexists(self._root / path)

    def holds(self, path: str, data: bytes) -> bool:
        return (self._root / path).read_bytes() == data

    def free_bytes(self) -> int:
        return shutil.disk_usage(self._root).free

    def make_folder(self, folder: str) -> None:
        (self._root / folder).mkdir(parents=True, exist_ok=True)

    def write(self, path: str, data: bytes) -> None:
        with open(self._root / path, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())

    def rename(self, old: str, new: str) -> None:
        (self._root / old).replace(self._root / new)
        self._flush_folder_of(new)

    def remove(self, path: str) -> None:
        (self._root / path).unlink()
        self._flush_folder_of(path)

    def _flush_folder_of(self, path: str) -> None:
        """Or the change may sit in the host's cache, unseen by the board."""
        with contextlib.suppress(OSError):  # Windows opens no folder, and caches no USB drive
            descriptor = os.open((self._root / path).parent, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


class SerialDisk:
    """The file system of a board at its REPL."""

    def __init__(self, target: Target) -> None:
        self.place = target.place
        self._remote = Remote(target, ON_BOARD / "files.py")
        self._root = posixpath.dirname(self._call("library_folder"))

    def absolute(self, path: str) -> str:
        """The board's own name for a path."""
        return posixpath.normpath(posixpath.join(self._root, path))

    def sizes(self, folder: str) -> dict[str, int]:
        return dict(self._call("sizes", self.absolute(folder)))

    def ignores_case(self, path: str) -> bool:
        return bool(self._call("exists", self.absolute(path)))

    def holds(self, path: str, data: bytes) -> bool | None:
        checksum = self._call("checksum", self.absolute(path))
        return None if checksum is None else checksum & 0xFFFFFFFF == zlib.crc32(data)

    def free_bytes(self) -> int:
        return int(self._call("free_bytes", self._root))

    def make_folder(self, folder: str) -> None:
        self._call("make_folder", self.absolute(folder))

    def write(self, path: str, data: bytes) -> None:
        path = self.absolute(path)
        for start in range(0, len(data) or 1, _CHUNK):
            text = base64.b64encode(data[start : start + _CHUNK]).decode()
            self._call("append", path, "ab" if start else "wb", text)

    def rename(self, old: str, new: str) -> None:
        self._call("rename", self.absolute(old), self.absolute(new))

    def remove(self, path: str) -> None:
        self._call("remove", self.absolute(path))

    def _call(self, function: str, *arguments: object) -> Any:
        try:
            return self._remote.call(function, *arguments)
        except RemoteError as error:
            number = re.match(r"(?:\[Errno )?(\d+)", error.message)
            if error.type_name != "OSError" or not number:
                raise
            raise OSError(_ERRNOS.get(int(number[1]), errno.EIO), error.message) from None
