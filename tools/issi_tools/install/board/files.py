"""The board's half of `SerialDisk`. Paths are absolute."""

import binascii
import os
import sys

_ENOENT = 2
_ENOTDIR = 20
_CHUNK = 512


def library_folder() -> str:
    """Where imports look for libraries: /lib on most boards, /flash/lib on some."""
    for folder in sys.path:
        if folder.endswith("/lib") and not folder.startswith("/rom"):
            return folder
    return "/lib"


def sizes(folder: str) -> "dict[str, int]":
    try:
        names = os.listdir(folder)
    except OSError as error:
        if error.args[0] in (_ENOENT, _ENOTDIR):
            return {}
        raise
    return {name: os.stat(folder.rstrip("/") + "/" + name)[6] for name in names}


def exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


def checksum(path: str) -> "int | None":
    """None if this firmware has no CRC."""
    if not hasattr(binascii, "crc32"):
        return None
    crc = 0
    with open(path, "rb") as file:
        while chunk := file.read(_CHUNK):
            crc = binascii.crc32(chunk, crc)
    return crc


def free_bytes(folder: str) -> int:
    status = os.statvfs(folder)
    return status[1] * status[3]


def make_folder(folder: str) -> None:
    if not exists(folder):
        make_folder(folder.rsplit("/", 1)[0] or "/")
        os.mkdir(folder)


def append(path: str, mode: str, base64: str) -> None:
    # Closed each time, so that an interrupted install leaves no file open.
    with open(path, mode) as file:
        file.write(binascii.a2b_base64(base64))


def rename(old: str, new: str) -> None:
    try:
        os.rename(old, new)
    except OSError:  # CircuitPython will not rename over a file
        os.stat(old)
        os.remove(new)
        os.rename(old, new)


def remove(path: str) -> None:
    os.remove(path)
