"""Finds CIRCUITPY drives, and reads what their boot_out.txt says about the board."""

import contextlib
import re
from pathlib import Path
from typing import NamedTuple

import psutil

from issi_tools.errors import UsageError
from issi_tools.targets import Firmware

_BANNER = re.compile(r"Adafruit CircuitPython (\d+)\.(\d+)\.(\d+)\S* on [^;]*; (.*)")
# macOS 13 mounts FAT as lifs, which psutil lists only with all=True. No other kind is looked into,
# since a network drive can take minutes to answer.
_FAT = re.compile("fat|msdos|lifs|fuseblk", re.IGNORECASE)
_MPY_FORMATS = {9: 6, 10: 6}  # by major version; any other gets source


class Drive(NamedTuple):
    path: Path
    firmware: Firmware
    uid: str | None  # microcontroller.cpu.uid, in upper-case hex


def read_drive(path: Path) -> Drive:
    if not path.is_dir():
        raise UsageError(f"--drive {path}: there is no such folder")
    try:
        text = (path / "boot_out.txt").read_text(encoding="utf-8", errors="replace")
    except OSError:
        text = ""
    banner = _BANNER.search(text)
    if not banner:
        raise UsageError(
            f"--drive {path}: that is not a CIRCUITPY drive, which has CircuitPython's boot_out.txt"
        )
    version = tuple(map(int, banner.groups()[:3]))
    mpy = _MPY_FORMATS.get(version[0], 0)
    uid = re.search(r"^UID:(\w+)", text, re.MULTILINE)
    firmware = Firmware("circuitpython", version, "", banner[4].strip(), mpy)
    return Drive(path, firmware, uid[1] if uid else None)


def find_drives() -> list[Drive]:
    """Every mounted one, whatever its label."""
    drives = []
    for partition in psutil.disk_partitions(all=True):
        if _FAT.search(partition.fstype):
            with contextlib.suppress(UsageError, OSError):
                drives.append(read_drive(Path(partition.mountpoint)))
    return list(dict.fromkeys(drives))  # a folder that is mounted twice is listed twice
