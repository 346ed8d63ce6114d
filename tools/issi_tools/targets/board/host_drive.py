"""CircuitPython: a read-only FAT drive whose sectors are on the host.

CircuitPython mounts nothing but FAT, and only over a folder that exists.
"""

import gc
import os
import sys

import issi_link
import storage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SECTOR = 512
_KEPT_SECTORS = 16
_SECTOR_COUNT_REQUEST = 4
_SECTOR_SIZE_REQUEST = 5
_EROFS = 30
_FOLDER = 0x4000

_mounted: "list[str]" = []


class _Drive:
    """Each import searches its folder four times, so the latest sectors are kept."""

    def __init__(self) -> None:
        self._numbers = [-1] * _KEPT_SECTORS
        self._sectors = [bytearray(_SECTOR) for _ in self._numbers]

    def readblocks(self, first: int, buffer: "Any") -> int:
        for start in range(0, len(buffer), _SECTOR):
            buffer[start : start + _SECTOR] = self._sector(first + start // _SECTOR)
        return 0

    def _sector(self, number: int) -> bytearray:
        if number in self._numbers:
            place = self._numbers.index(number)
        else:
            place = 0
            self._sectors[0][:] = issi_link.call("_sector", number)
            if number % 4 == 0:  # garbage left among a loading module would splinter the heap
                gc.collect()
        self._numbers.pop(place)
        self._numbers.append(number)
        self._sectors.append(self._sectors.pop(place))
        return self._sectors[-1]

    def writeblocks(self, *_: "Any") -> int:
        return _EROFS

    def ioctl(self, request: int, _: int) -> int:
        if request == _SECTOR_COUNT_REQUEST:
            return issi_link.call("_sector_count")
        return _SECTOR if request == _SECTOR_SIZE_REQUEST else 0


def _mount_point() -> str:
    """A folder that will not be missed while the drive hides it."""
    for name in [".fseventsd", "sd"] + os.listdir("/"):
        try:
            if name != "lib" and os.stat("/" + name)[0] & _FOLDER:
                return "/" + name
        except OSError:
            continue
    raise OSError("make an empty folder named sd on the CIRCUITPY drive, to mount modules on")


def mount() -> None:
    """Mount the drive, or mount it afresh now that the host has changed it."""
    if _mounted:
        storage.umount(_mounted[0])
    else:
        _mounted.append(_mount_point())
        sys.path.insert(0, _mounted[0])
    storage.mount(storage.VfsFat(_Drive()), _mounted[0], readonly=True)
