"""CircuitPython: a read-only FAT drive whose sectors are on the host.

CircuitPython mounts nothing but FAT, and only over a folder that exists.
"""

import os
import sys

import issi_link
import storage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SECTOR = 512
_SECTOR_COUNT_REQUEST = 4
_SECTOR_SIZE_REQUEST = 5
_EROFS = 30
_FOLDER = 0x4000

_mounted: "list[str]" = []


class _Drive:
    def readblocks(self, first: int, buffer: "Any") -> int:
        buffer[:] = issi_link.call("_sectors", first, len(buffer) // _SECTOR)
        return 0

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
