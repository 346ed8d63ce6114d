"""Copy the library and a wiring file to a board, and prove the import.

It finds the one board or CIRCUITPY drive that is plugged in, and copies .mpy files that fit the
firmware, or source if it cannot make them. Your own wiring.py is kept. If an install is cut
short, run it again.

  issi-led install
  issi-led install --port /dev/ttyACM0 --chip IS31FL3766 --view matrix
  issi-led install --kit keybow2040
  issi-led install --drive /media/me/CIRCUITPY --board feather-rp2040
"""

import argparse
import re
from pathlib import Path

from issi_tools import targets
from issi_tools.catalogue import boards, library
from issi_tools.catalogue.chips import CHIPS
from issi_tools.errors import UsageError


def _parse_kit(text: str) -> str:
    """The kit's module. Its class's name will do too."""
    kits = library.kit_modules()
    for name, module in kits.items():
        if name.replace("_", "") == re.sub("[-_ ]", "", text.lower()):
            return module
    raise UsageError(f"--kit {text}: the kits are {', '.join(kits)}")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", help="the board's serial port, such as /dev/ttyACM0 or COM3 (default: find it)"
    )
    parser.add_argument(
        "--drive", type=Path, metavar="FOLDER", help="where CIRCUITPY is mounted (default: find it)"
    )
    parser.add_argument(
        "--chip",
        type=targets.parse_chip,
        action="append",
        default=[],
        metavar="NAME",
        help="install only this chip's driver; may be repeated (default: the whole library)",
    )
    parser.add_argument(
        "--view",
        type=str.lower,
        choices=library.view_modules(),
        action="append",
        default=[],
        help="install this view, beside the chips named or already there; may be repeated",
    )
    parser.add_argument(
        "--kit",
        type=_parse_kit,
        action="append",
        default=[],
        metavar="NAME",
        help="install this ready-made board's module, with its chip and views; may be repeated",
    )
    parser.add_argument(
        "--board",
        type=boards.parse_board,
        metavar="NAME",
        help=f"whose wiring file to copy: {', '.join(boards.NAMES)} (default: ask the firmware)",
    )
    parser.add_argument(
        "--replace-wiring",
        action="store_true",
        help="replace the board's wiring.py, which is kept as wiring.py.old",
    )
    parser.add_argument("--source", action="store_true", help="copy .py files, not .mpy")


def run(args: argparse.Namespace) -> int:
    from issi_tools.install.main import Request, install

    modules = [CHIPS[chip.name].module for chip in args.chip] + args.view + args.kit
    install(Request(args.port, args.drive, modules, args.board, args.replace_wiring, args.source))
    return 0
