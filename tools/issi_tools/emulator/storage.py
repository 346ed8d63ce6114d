"""Builds and reads the flash file systems: littlefs for MicroPython, FAT for CircuitPython."""

import posixpath
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import littlefs

from issi_tools import fat
from issi_tools.emulator.errors import EmulatorError

_ERASE_BLOCK = 4096
_LITTLEFS_2_0 = 0x0002_0000  # Older MicroPython releases reformat anything newer.


def build(kind: str, size: int, files: Mapping[str, bytes]) -> bytes:
    """A file system of `size` bytes that holds `files`."""
    try:
        return fat.build(files, size) if kind == "circuitpython" else _build_littlefs(files, size)
    except OSError as error:
        place = f"the Pico's {size // 1024} KB file system"
        raise EmulatorError(f"cannot put {error.filename} in {place}: {error.strerror}") from None


def read(kind: str, image: bytes) -> dict[str, bytes]:
    """Every file in a file system, by its path from the root."""
    return fat.read(image) if kind == "circuitpython" else _read_littlefs(image)


def _build_littlefs(files: Mapping[str, bytes], size: int) -> bytes:
    image = bytearray(b"\xff" * size)
    with _mounted(image, erase=True) as volume:
        for name, content in files.items():
            path = posixpath.join("/", name)
            try:
                if (folder := posixpath.dirname(path)) != "/":
                    volume.makedirs(folder, exist_ok=True)
                with volume.open(path, "wb") as file:
                    file.write(content)
            except (OSError, littlefs.LittleFSError) as error:
                raise OSError(None, str(error), name) from None
    return bytes(image)


def _read_littlefs(image: bytes) -> dict[str, bytes]:
    files = {}
    with _mounted(bytearray(image), erase=False) as volume:
        found = [posixpath.join(at, name) for at, _, names in volume.walk("/") for name in names]
        for path in found:
            with volume.open(path, "rb") as file:
                files[path[1:]] = file.read()
    return files


@contextmanager
def _mounted(image: bytearray, erase: bool) -> Iterator[Any]:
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
    volume.mount()
    try:
        yield volume
    finally:
        volume.unmount()
