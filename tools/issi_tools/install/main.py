"""One install, from finding the board to proving the import."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from rich.console import Console
from rich.progress import track

from issi_led import __version__
from issi_tools import targets
from issi_tools.catalogue import boards, library
from issi_tools.catalogue.chips import I2C_MODULES
from issi_tools.errors import CommandError, UsageError
from issi_tools.install import contents, copying, locate
from issi_tools.install.disks import Disk, FolderDisk
from issi_tools.install.remote import ON_BOARD, Remote
from issi_tools.targets.compiler import CIRCUITPYTHON_VARIABLE

# Both firmwares search the top folder first.
_WIRING_PLACES = ("wiring", "lib/wiring")


class Request(NamedTuple):
    port: str | None
    drive: Path | None
    modules: list[str]  # empty for everything
    board: str | None
    replace_wiring: bool
    source: bool


def install(request: Request) -> None:
    if request.board == boards.LINUX:
        return _install_on_linux(request)
    with locate.destination(request.port, request.drive) as (disk, firmware, board, why_no_board):
        print(f"Found {disk.place}: {firmware}, {firmware.machine}")
        name = request.board or boards.recognise(firmware.machine)
        if request.replace_wiring and not name:
            raise UsageError(
                f"--replace-wiring needs --board here: one of {', '.join(boards.NAMES)}"
            )
        with copying.explained(disk):
            roots = _copy_library(request, disk, firmware, board)
            wiring = boards.wiring_file(name, firmware.name) if name else None
            ours = _copy_wiring(disk, wiring, request.replace_wiring, _WIRING_PLACES)
            if copying.look_up(disk, [library.PACKAGE]):
                raise CommandError(
                    f"{disk.place} has another issi_led in its top folder, which hides the one "
                    "in lib: delete or rename it"
                )
        if board:
            _prove(board, roots, ours)
        else:
            print(f"The import was not tried on the board: {why_no_board}")


def _install_on_linux(request: Request) -> None:
    """pip has put the library in place already, so only the wiring file is left."""
    if request.port or request.drive:
        raise UsageError(
            f"--board {boards.LINUX} puts wiring.py in the current folder: "
            "run it on the Pi, with no --port or --drive"
        )
    disk = FolderDisk(Path.cwd(), fat=False)
    try:
        wiring = boards.wiring_file(boards.LINUX, "blinka")
        _copy_wiring(disk, wiring, request.replace_wiring, ["wiring"])
    except OSError as error:
        raise CommandError(f"cannot write to {disk.place} ({error.strerror})") from None
    print(f"issi_led {__version__} came with this command. Next: issi-led doctor --target blinka")


def _copy_library(
    request: Request, disk: Disk, firmware: targets.Firmware, board: targets.Target | None
) -> list[str]:
    compiler = None if request.source else targets.Compiler.for_firmware(firmware)
    survey = Remote(board, ON_BOARD / "survey.py") if board else None
    wanted = contents.gather(
        disk,
        firmware,
        request.modules,
        compiler,
        lambda name: survey is not None and not survey.call("import_error", name),
    )
    written = copying.copy(disk, wanted.files, wanted.unwanted, _progress)

    size = sum(len(wanted.files[path]) for path in written)
    form = "source" if compiler is None else ".mpy"
    same = len(wanted.files) - len(written)
    print(f"Copied {len(written)} files as {form} ({size:,} bytes); {same} were up to date")
    if wanted.unwanted:
        print(f"Removed the library's files that are out of date or cannot run on {firmware}")
    print(f"Modules: {', '.join(wanted.roots + wanted.libraries)}")
    if compiler is None and not request.source:
        how = f"set {CIRCUITPYTHON_VARIABLE} to" if firmware.name == "circuitpython" else "install"
        print(f".mpy takes less RAM to import. For that, {how} the mpy-cross of {firmware}")
    return wanted.roots


def _progress(paths: list[str]) -> Iterable[str]:
    return track(
        paths, "Copying", console=Console(), transient=True, disable=not sys.stdout.isatty()
    )


def _copy_wiring(disk: Disk, file: Path | None, replace: bool, places: Iterable[str]) -> bool:
    """True if the disk's wiring.py is now `file`."""
    theirs = [path for stem in places for path in copying.forms_on(disk, stem)]
    first = theirs[0] if theirs else ""
    if file and first.lower() == "wiring.py" and disk.holds(first, file.read_bytes()):
        print(f"wiring.py is {file.name} already")
        return True
    if theirs and not replace:
        print(f"Kept your {first}; --replace-wiring replaces it")
        return False
    if file is None:
        print("No wiring file fits this board: give --board the nearest, and edit wiring.py")
        return False
    for path in theirs:
        copying.set_aside(disk, path)
    copying.copy(disk, {"wiring.py": file.read_bytes()})
    print(f"Copied {file.name} as wiring.py")
    return True


def _prove(board: targets.Target, roots: list[str], wiring: bool) -> None:
    """Import each module from the board's own files. A user's wiring.py is not run."""
    board.soft_reset()
    survey = Remote(board, ON_BOARD / "survey.py")
    for name in [f"{library.PACKAGE}.{root}" for root in roots]:
        error = survey.call("import_error", name) or ""
        # The error's words may be translated, but the name of what is missing is not.
        lacking = [
            each for each in library.FOREIGN if re.match(f"ImportError.*\\W{each}\\b", error)
        ]
        if lacking:
            print(f"{name} needs {lacking[0]}, which is not on the board")
        elif error:
            raise CommandError(f"the files were copied, but `import {name}` fails: {error}")
    version, file = survey.call("library")
    if f"{contents.FOLDER}/" not in file:
        raise CommandError(
            f"the board imports issi_led {version} from {file}, not from lib: "
            "a copy frozen into the firmware comes first"
        )
    if wiring and (error := survey.call("import_error", "wiring")):
        raise CommandError(f"the wiring file does not fit this board ({error}): check --board")
    on_i2c = [root for root in roots if root in I2C_MODULES]
    pusher = f", with the {survey.call('pusher', on_i2c[0])} pusher" if on_i2c else ""
    board.soft_reset()
    print(f"The board imports issi_led {version}{pusher}. Next: issi-led doctor")
