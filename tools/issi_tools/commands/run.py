"""Run a board script, unmodified, and watch its LEDs.

The script can `import wiring`, and whatever lies beside it. Each driver that it constructs finds a
simulated chip, unless --chip lists the chips. A terminal shows the LEDs in real time; a pipe gets a
summary, with no waiting. On a serial port the chips are real, and only the output is shown.

If the script calls sys.exit(), that is the exit code.

  issi-led run examples/ticker.py --seconds 8 --gif ticker.gif
  issi-led run examples/line_check.py --fault open:5 --fault short:40
  issi-led run examples/set_led.py --trace -- 3 255
"""

import argparse
from pathlib import Path

from issi_tools import targets
from issi_tools.runner.job import Job, add_output_arguments, parse_fault


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("script", type=Path, metavar="SCRIPT", help="a Python file")
    parser.usage = "%(prog)s SCRIPT [options] [-- ARG ...]"
    # Before Python 3.12, "*" matches nothing straight after SCRIPT and then refuses the arguments.
    arguments = parser.add_argument(
        "arguments", nargs="+", default=[], metavar="ARG", help="for the script's sys.argv"
    )
    arguments.required = False
    targets.add_arguments(parser)
    parser.add_argument(
        "--fault",
        type=parse_fault,
        action="append",
        default=[],
        metavar="KIND:LED",
        help="break LEDs: open:5, or short:17,18@0x60 if not on the first chip; may be repeated",
    )
    add_output_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from issi_tools.runner.main import run_job

    return run_job(
        Job(
            args.script,
            args.arguments,
            args.target,
            args.firmware,
            args.chip,
            args.fault,
            seconds=args.seconds,
            gif=args.gif,
            trace=args.trace,
            vcd=args.vcd,
        )
    )
