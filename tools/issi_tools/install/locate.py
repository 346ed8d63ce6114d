"""Finds the board to install on: its disk, and its REPL if that can be reached."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from issi_tools import targets
from issi_tools.errors import CommandError, UsageError
from issi_tools.install import drives
from issi_tools.install.disks import Disk, FolderDisk, SerialDisk

_UID = "bytes(getattr(__import__('microcontroller').cpu, 'uid', b''))"


class Destination(NamedTuple):
    disk: Disk
    firmware: targets.Firmware
    board: targets.Target | None
    why_no_board: str = ""


@contextlib.contextmanager
def destination(port: str | None, drive: Path | None) -> Iterator[Destination]:
    """With neither given, the one board that is plugged in. A drive alone opens no port."""
    named = drives.read_drive(drive) if drive else None
    if named and not port:
        yield _drive_alone(named, "add --port to have it tried")
        return
    try:
        board = targets.open_board(port or "auto", link=False)
    except targets.TargetError as error:
        # An editor often holds the port of a CircuitPython board, whose drive is enough.
        mounted = [] if port else drives.find_drives()
        if len(mounted) > 1:
            names = ", ".join(str(each.path) for each in mounted)
            raise UsageError(f"there are several CIRCUITPY drives; give --drive one of {names}")
        if not mounted:
            raise
        why = str(error) if "no board found" not in str(error) else "it shows no serial port"
        yield _drive_alone(mounted[0], why)
        return
    with board:
        yield Destination(_disk_of(board, named), board.firmware, board)


def _drive_alone(drive: drives.Drive, why: str) -> Destination:
    if not drive.firmware.supported:
        raise CommandError(
            f"{drive.path} runs {drive.firmware}; issi_led needs CircuitPython 9 or later"
        )
    return Destination(FolderDisk(drive.path), drive.firmware, None, why)


def _disk_of(board: targets.Target, named: drives.Drive | None) -> Disk:
    if board.firmware.name != "circuitpython":
        if named:
            raise UsageError(f"--drive is for CircuitPython, and {board.place} runs MicroPython")
        return SerialDisk(board)
    uid = board.eval(_UID).hex().upper()
    if named and named.uid and named.uid != uid:
        raise UsageError(f"--drive {named.path} belongs to another board than {board.place}")
    own = [named] if named else [each for each in drives.find_drives() if each.uid == uid]
    # A board with no USB drive, such as an ESP32, lets its REPL write.
    return FolderDisk(own[0].path) if own else SerialDisk(board)
