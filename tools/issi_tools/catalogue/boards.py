"""The boards that have a wiring file, and how to know one by the name that its firmware gives."""

import re
from pathlib import Path
from typing import NamedTuple

from issi_tools import paths
from issi_tools.errors import UsageError

LINUX = "raspberry-pi"


class _Board(NamedTuple):
    stem: str  # of its files in boards/
    pattern: str  # for the start of sys.implementation._machine


_BOARDS = {
    "pico": _Board("pico", "Raspberry Pi Pico with "),
    "pico-w": _Board("pico", "Raspberry Pi Pico W with "),
    "pico2": _Board("pico", "Raspberry Pi Pico ?2 with "),
    "pico2-w": _Board("pico", "Raspberry Pi Pico 2 W with "),
    "feather-rp2040": _Board("feather_rp2040", "Adafruit Feather RP2040 with "),
    "keybow2040": _Board("keybow2040", "Pimoroni Keybow 2040 with "),
    # Only plain development boards: on others these pins may drive a display or a speaker.
    "esp32": _Board("esp32", "(Generic ESP32 module|(Espressif )?ESP32 Devkit)"),
}
NAMES = (*_BOARDS, LINUX)


def parse_board(text: str) -> str:
    """Read a `--board`, in any case and with or without its hyphens."""
    plain = {name.replace("-", ""): name for name in NAMES}
    try:
        return plain[re.sub("[-_ ]", "", text.lower())]
    except KeyError:
        raise UsageError(f"--board {text}: the boards are {', '.join(NAMES)}") from None


def recognise(machine: str) -> str | None:
    """The board that calls itself `machine`, if it has a wiring file."""
    known = (name for name, board in _BOARDS.items() if re.match(board.pattern, machine, re.I))
    return next(known, None)


def wiring_file(board: str, firmware: str) -> Path:
    """`firmware` is "micropython", "circuitpython" or "blinka"."""
    if (board == LINUX) != (firmware == "blinka"):
        raise UsageError(f"--board {board} has no wiring file for {firmware}")
    stem = "raspberry_pi" if board == LINUX else _BOARDS[board].stem
    return paths.BOARDS / f"{stem}_{firmware}.py"
