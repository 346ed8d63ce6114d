"""Find out why nothing is lit.

It checks the firmware, the library and the wiring file, tests SDA and SCL, and scans the bus with
empty writes. It writes to no chip until --chip names it: then it lights each LED in turn at low
current, and has the chip look for opens and shorts. It exits with 1 if it finds a fault.

  issi-led doctor
  issi-led doctor --target /dev/ttyACM0 --chip IS31FL3766@0x65 --leds 0-35
  issi-led doctor --target host --chip IS32FL3240 --fault open:5 --fault no-pull-ups
"""

import argparse
from pathlib import Path

from issi_tools.catalogue import boards
from issi_tools.doctor import options
from issi_tools.targets.options import CHIP_HELP, FIRMWARE_HELP


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--target",
        default="auto",
        help="a board's serial port, such as /dev/ttyACM0 or COM3; auto, the default, to find it; "
        "blinka for this computer's own bus; or, simulated, host, micropython or emulator",
    )
    parser.add_argument(
        "--chip",
        type=options.parse_chip,
        action="append",
        default=[],
        metavar="NAME@ADDRESS",
        help=CHIP_HELP,
    )
    parser.add_argument(
        "--leds",
        type=options.parse_leds,
        metavar="LIST",
        help="the LEDs that are fitted, such as 0-17,36 (default: all)",
    )
    parser.add_argument(
        "--dwell",
        type=options.parse_dwell,
        default=options.Options.dwell,
        metavar="SECONDS",
        help="how long each LED stays lit (default: %(default)s)",
    )
    parser.add_argument(
        "--board",
        type=boards.parse_board,
        metavar="NAME",
        help="take this board's pins, as in `install --board`, and not those of its wiring.py",
    )
    simulated = parser.add_argument_group("on a simulated target")
    simulated.add_argument("--firmware", type=Path, metavar="FILE", help=FIRMWARE_HELP)
    simulated.add_argument(
        "--bench",
        type=options.parse_device,
        action="append",
        default=[],
        metavar="NAME@ADDRESS",
        help="a chip that is there, or a bare address for another device; may be repeated "
        "(default: those of --chip)",
    )
    simulated.add_argument(
        "--fault",
        type=options.parse_fault,
        action="append",
        default=[],
        help=f"open:5, short:17,18@0x60, {', '.join(options.FAULTS)}; may be repeated",
    )


def run(args: argparse.Namespace) -> int:
    from issi_tools.doctor.main import diagnose

    return diagnose(
        options.Options(
            args.target,
            args.firmware,
            args.chip,
            args.leds,
            args.dwell,
            args.board,
            args.bench,
            args.fault,
        )
    )
