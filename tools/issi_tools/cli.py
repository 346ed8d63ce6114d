"""The `issi-led` command: finds the subcommands, and turns their errors into exit codes."""

import argparse
import importlib
import pkgutil
import sys
from collections.abc import Sequence
from typing import NoReturn

from issi_led import __version__
from issi_tools import commands, output
from issi_tools.errors import CommandError, UsageError

_INTERRUPTED = 130
_CLOSED_PIPE = 141
_EXIT_CODES = "exit codes: 0 done, 1 the job failed, 2 a mistake in the command, 130 interrupted"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def _build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="issi-led",
        description="Simulate, install, diagnose and measure the issi_led drivers.",
        epilog=_EXIT_CODES,
    )
    parser.add_argument("--version", action="version", version=f"issi-led {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        if found.name.startswith("_"):
            continue
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        text = module.__doc__ or ""
        subparser = subparsers.add_parser(
            found.name,
            help=text.partition("\n")[0],
            description=text,
            epilog=_EXIT_CODES,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.configure(subparser)
        subparser.set_defaults(run_command=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return its exit code."""
    with output.guarded():
        try:
            try:
                args = _build_parser().parse_args(argv)
                return int(args.run_command(args))
            finally:
                sys.stdout.flush()
        except CommandError as error:
            return _fail(error, error.exit_code)
        except KeyboardInterrupt:
            return _fail("interrupted", _INTERRUPTED)
        except output.OutputLost as lost:
            return _CLOSED_PIPE if lost.closed else _fail(lost, 1)
        except OSError as error:  # of this computer's own, such as a full disk for scratch files
            return _fail(error, 1)


def _fail(reason: object, code: int) -> int:
    print(f"issi-led: {reason}", file=sys.stderr)
    return code
