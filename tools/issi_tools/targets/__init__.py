"""One interface over the places where board code runs: the unix port, the emulator, a board."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from issi_tools.errors import UsageError
from issi_tools.targets.base import Target
from issi_tools.targets.compiler import Compiler
from issi_tools.targets.errors import (
    CompileError,
    RemoteError,
    TargetError,
    TargetLost,
    TargetTimeout,
)
from issi_tools.targets.firmware import Firmware
from issi_tools.targets.locate import HOW_TO_GET_MICROPYTHON, find_micropython, installed_module
from issi_tools.targets.options import (
    ChipSpec,
    add_arguments,
    check_options,
    parse_chip,
    target_kind,
)
from issi_tools.targets.unix import UnixTarget

if TYPE_CHECKING:
    from issi_tools.targets.serial_board import SerialTarget

__all__ = [
    "HOW_TO_GET_MICROPYTHON",
    "ChipSpec",
    "CompileError",
    "Compiler",
    "Firmware",
    "RemoteError",
    "Target",
    "TargetError",
    "TargetLost",
    "TargetTimeout",
    "add_arguments",
    "check_options",
    "find_micropython",
    "installed_module",
    "open_board",
    "open_target",
    "parse_chip",
    "target_kind",
]


def open_board(port: str, *, link: bool = True) -> "SerialTarget":
    """The board on `port`, or on "auto". With `link=False` it can import only its own files."""
    from issi_tools.targets.serial_board import SerialTarget

    return SerialTarget(port, link=link)


def open_target(
    target: str,
    firmware: Path | str | None = None,
    *,
    modules: Mapping[str, Path | str] | None = None,
    bench: Any = None,
) -> Target:
    """Open a `--target` other than "host". `bench` is the Bench that the emulator is wired to."""
    check_options(target, firmware)
    kind = target_kind(target)
    opened: Target
    if firmware is not None:
        from issi_tools.targets.emulated import EmulatorTarget

        opened = EmulatorTarget(Path(firmware), bench)
    elif kind == "micropython":
        opened = UnixTarget()
    elif kind == "serial":
        opened = open_board(target)
    else:
        raise UsageError("this needs a target other than host")
    try:
        for name, source in (modules or {}).items():
            opened.add_module(name, source)
    except BaseException:
        opened.close()
        raise
    return opened
