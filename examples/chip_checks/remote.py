"""Runs the checks on a board over USB, with the questions answered on this computer."""

import argparse
import signal
import sys
from pathlib import Path

from issi_tools import targets
from issi_tools.errors import CommandError

_HERE = Path(__file__).parent
MODULES = {"chip_checks": _HERE, "hardware_checks": _HERE.parent / "hardware_checks.py"}
_PROGRAM = """\
import issi_link
from chip_checks.run import run
status = run(%r, lambda prompt: issi_link.call("ask", prompt))
"""


def _ask(prompt: str) -> "str | None":
    """Ctrl-C at a question is the answer q, so that the board ends in its own time."""
    on_interrupt = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return input(prompt)
    except KeyboardInterrupt:
        return "q"
    except EOFError:
        return None
    finally:
        signal.signal(signal.SIGINT, on_interrupt)


def run_on(target: targets.Target, part: str) -> int:
    target.handlers["ask"] = _ask
    before = signal.signal(signal.SIGINT, lambda *_: target.interrupt())
    try:
        target.exec(
            _PROGRAM % part, timeout=None, on_output=lambda text: print(text, end="", flush=True)
        )
    finally:
        signal.signal(signal.SIGINT, before)
    return target.eval("status")


def main(arguments: "list[str]") -> int:
    parser = argparse.ArgumentParser(description="Check a real chip or kit, and print a report.")
    parser.add_argument(
        "part", nargs="?", default="", help="a chip or a kit, such as IS31FL3731@0x74 or led_shim"
    )
    parser.add_argument(
        "--target",
        required=True,
        metavar="PORT",
        help="the board's serial port, or auto; leave it out on a Raspberry Pi",
    )
    args = parser.parse_args(arguments)
    if args.target in ("host", "micropython", "emulator"):
        parser.error("--target takes a serial port: to try the models, use issi-led run")
    try:
        with targets.open_target(args.target, modules=MODULES) as target:
            return run_on(target, args.part)
    except (CommandError, targets.TargetError) as error:
        print(error, file=sys.stderr)
        return 1
