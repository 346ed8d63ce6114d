"""`--target`, `--firmware` and `--chip`, which mean the same to every command and to pytest."""

import argparse
import re
from pathlib import Path
from typing import NamedTuple

from issi_tools.errors import UsageError

TARGET_HELP = (
    "where the code runs: host, micropython (the unix port), emulator (with --firmware), "
    "or a board's serial port such as /dev/ttyACM0, COM3 or auto"
)
FIRMWARE_HELP = "a Raspberry Pi Pico .uf2 image of MicroPython or CircuitPython, for the emulator"
CHIP_HELP = "a chip and its 7-bit address, such as IS31FL3766@0x60; may be repeated"

_PORT = re.compile(r"auto|COM\d+|.*[/\\].*", re.IGNORECASE)


class ChipSpec(NamedTuple):
    """One `--chip`. The address is None if it was left out, and a pin number for a backlight."""

    name: str
    address: int | None = None

    def __str__(self) -> str:
        return self.name if self.address is None else f"{self.name}@0x{self.address:02X}"


def parse_chip(text: str) -> ChipSpec:
    """Read NAME or NAME@ADDRESS, in any case."""
    from issi_sim.chips import model_class

    name, at, number = text.partition("@")
    try:
        model = model_class(name)
    except ValueError as error:
        raise UsageError(f"--chip {text}: {error}") from None
    if not at:
        return ChipSpec(model.name)
    try:
        address = int(number, 0)
    except ValueError:
        raise UsageError(f"--chip {text}: the address must be a number, such as 0x3C") from None
    if model.ADDRESSES and address not in model.ADDRESSES:
        legal = ", ".join(f"0x{one:02X}" for one in model.ADDRESSES)
        eight_bit = address >> 1 in model.ADDRESSES
        hint = f" (the 8-bit address {number} is 0x{address >> 1:02X} here)" if eight_bit else ""
        raise UsageError(f"--chip {text}: the address must be one of {legal}{hint}")
    return ChipSpec(model.name, address)


def target_kind(target: str) -> str:
    """Sort a `--target` into "host", "micropython", "emulator" or "serial"."""
    if target in ("host", "micropython", "emulator"):
        return target
    if _PORT.fullmatch(target):
        return "serial"
    raise UsageError(
        f"unknown target {target!r}: use host, micropython, emulator, "
        "or a serial port such as /dev/ttyACM0, COM3 or auto"
    )


def check_options(target: str, firmware: Path | str | None) -> None:
    """Refuse a `--target` and `--firmware` that do not go together."""
    emulated = target_kind(target) == "emulator"
    if emulated and firmware is None:
        raise UsageError(
            "--target emulator needs --firmware FILE, a Raspberry Pi Pico .uf2 image "
            "from micropython.org or circuitpython.org"
        )
    if firmware is not None and not emulated:
        raise UsageError(f"--firmware goes with --target emulator, not with --target {target}")


def add_arguments(
    parser: argparse.ArgumentParser, default: str | None = "host", *, chips: bool = True
) -> None:
    """Add the options to a subcommand."""
    shown = f" (default: {default})" if default else ""
    parser.add_argument("--target", default=default, help=TARGET_HELP + shown)
    parser.add_argument("--firmware", type=Path, metavar="FILE", help=FIRMWARE_HELP)
    if chips:
        parser.add_argument(
            "--chip",
            type=parse_chip,
            action="append",
            default=[],
            metavar="NAME@ADDRESS",
            help=CHIP_HELP,
        )
