"""Measure the drivers' speed and memory on a target.

Prints Markdown tables: the goals with a verdict each, then every chip, depth and workload. The
goals are set for the emulated Pico, and are judged only there. A board needs no chip wired.
A missed goal does not change the exit code; a job that fails does.

examples:
  issi-led bench --target micropython
  issi-led bench --target emulator --firmware RPI_PICO.uf2
  issi-led bench --target emulator --firmware RPI_PICO.uf2 --only program --only 3766-12/ours
"""

import argparse
import contextlib
import json
import platform
import sys

from issi_tools import targets
from issi_tools.errors import CommandError, UsageError


def configure(parser: argparse.ArgumentParser) -> None:
    targets.add_arguments(parser, chips=False)
    parser.add_argument("--json", action="store_true", help="print JSON in place of the tables")
    parser.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="NAME",
        help="run only the jobs whose name contains NAME; may be repeated",
    )
    parser.add_argument("--list", action="store_true", help="print the jobs' names and stop")


def run(args: argparse.Namespace) -> int:
    from issi_tools.benchmark import report
    from issi_tools.benchmark.jobs import jobs_for
    from issi_tools.benchmark.results import Results
    from issi_tools.benchmark.session import JobFailed, Session

    targets.check_options(args.target, args.firmware)
    with contextlib.ExitStack() as stack:
        target = None
        if args.target != "host":
            target = stack.enter_context(targets.open_target(args.target, args.firmware))
        session = Session(target)
        jobs = jobs_for(session)
        names = _select(list(jobs), args.only)
        if args.list:
            print("\n".join(names))
            return 0
        if "compile" in names:
            session.add_sources()
        results = Results()
        for number, name in enumerate(names, 1):
            _progress(f"[{number}/{len(names)}] {name}")
            try:
                jobs[name](results)
            except (targets.RemoteError, JobFailed) as error:
                results.errors[name] = str(error)
        _progress("")
        frozen = session.is_frozen()
        place = target.description if target else f"CPython {platform.python_version()} on the host"
    setting = report.Setting(
        place, session.firmware, session.emulated, session.compiled, args.only, frozen
    )
    data = report.build(setting, results)
    print(json.dumps(data, indent=2) if args.json else report.markdown(data))
    if results.errors:
        failures = "; ".join(f"{name}: {error}" for name, error in results.errors.items())
        raise CommandError(f"{len(results.errors)} of {len(names)} jobs failed. {failures}")
    return 0


def _select(names: list[str], wanted: list[str]) -> list[str]:
    for part in wanted:
        if not any(part.lower() in name.lower() for name in names):
            raise UsageError(f"--only {part}: this target has no such job; --list names them")
    return [
        name for name in names if not wanted or any(part.lower() in name.lower() for part in wanted)
    ]


def _progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:<40}\r", end="", file=sys.stderr, flush=True)
