"""Show all four I2C chips and the backlight at work, through the real drivers.

It ends by itself. Without --target it runs on the MicroPython unix port, with the viper pusher,
if that is installed, and else on the host.
"""

import argparse

from issi_tools import paths, targets
from issi_tools.runner.job import Job, add_output_arguments


def configure(parser: argparse.ArgumentParser) -> None:
    targets.add_arguments(parser, default=None, chips=False)
    add_output_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from issi_tools.runner.main import run_job

    target = args.target or ("micropython" if targets.find_micropython() else "host")
    outputs = {name: getattr(args, name) for name in ("seconds", "gif", "trace", "vcd")}
    code = run_job(Job(paths.EXAMPLES / "demo.py", [], target, args.firmware, **outputs))
    if code == 0 and target == "host" and not args.target:
        print(f"The viper pusher did not run, as there is {targets.HOW_TO_GET_MICROPYTHON}")
    return code
