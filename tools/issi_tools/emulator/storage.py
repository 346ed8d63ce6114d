"""Builds and reads the flash file systems: littlefs for MicroPython, FAT for CircuitPython."""

import posixpath
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import fatfs
import littlefs

from issi_tools.emulator.errors import EmulatorError

_ERASE_BLOCK = 4096
_LITTLEFS_2_0 = 0x0002_0000  # Older MicroPython releases reformat anything newer.


def build(kind: str, size: int, files: Mapping[str, bytes]) -> bytes:
    """A file system of `size` bytes that holds `files`."""
    image = bytearray(b"\xff" * size)
    with _mounted(kind, image, erase=True) as volume:
        for name, content in files.items():
            path = posixpath.join("/", name)
            try:
                if (folder := posixpath.dirname(path)) != "/":
                    volume.makedirs(folder, exist_ok=True)
                with volume.open(path, "wb" if kind == "micropython" else "w") as file:
                    file.write(content)
                if kind == "circuitpython" and volume.stat(path)["size"] != len(content):
                    raise OSError("no space left")  # fatfs cuts the file short and says nothing.
            except (OSError, littlefs.LittleFSError, fatfs.FatFSException) as error:
                raise EmulatorError(
                    f"cannot put {name} in the Pico's {size // 1024} KB file system: {error}"
                ) from None
    return bytes(image)


def read(kind: str, image: bytes) -> dict[str, bytes]:
    """Every file in a file system, by its path from the root."""
    with _mounted(kind, bytearray(image), erase=False) as volume:
        paths = [
            posixpath.join(folder, name) for folder, _, names in volume.walk("/") for name in names
        ]
        if kind == "circuitpython":
            return {path[1:]: bytes(volume.read_file(path)) for path in paths}
        files = {}
        for path in paths:
            with volume.open(path, "rb") as file:
                files[path[1:]] = file.read()
        return files


@contextmanager
def _mounted(kind: str, image: bytearray, erase: bool) -> Iterator[Any]:
    volume: Any
    if kind == "micropython":
        volume = littlefs.LittleFS(
            littlefs.UserContext(buffer=image),
            mount=False,
            block_size=_ERASE_BLOCK,
            block_count=len(image) // _ERASE_BLOCK,
            prog_size=256,
            disk_version=_LITTLEFS_2_0 if erase else 0,  # The firmware may have upgraded it.
        )
        if erase:
            volume.format()
    else:
        volume = fatfs.create_extended_partition(fatfs.RamDisk(image))
        if erase:
            volume.mkfs()
    volume.mount()
    try:
        yield volume
    finally:
        volume.unmount()
