"""Puts the probe on each kind of target, and reports on the software that is there."""

import contextlib
import platform
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from issi_led import __version__
from issi_tools import paths, targets
from issi_tools.catalogue import boards, library
from issi_tools.catalogue.chips import CHIPS, I2C_MODULES
from issi_tools.doctor import twins
from issi_tools.doctor.board import faulty_bench
from issi_tools.doctor.options import BLINKA, Options
from issi_tools.doctor.report import Report
from issi_tools.errors import CommandError, UsageError
from issi_tools.install import remote

_PROBE = Path(__file__).parent / "board" / "probe.py"


class ProbeError(CommandError):
    """A call on the probe raised an exception."""


class _Local:
    """As `remote.Remote`, in this process. The shims give virtual time to any name but ours."""

    def __init__(self, file: Path) -> None:
        self._names: dict[str, Any] = {"__name__": "issi_probe"}
        exec(compile(file.read_bytes(), file, "exec"), self._names)

    def call(self, function: str, *arguments: object) -> Any:
        try:
            return self._names[function](*arguments)
        except Exception as error:
            first_line = str(error).strip().partition("\n")[0]
            raise ProbeError(f"{type(error).__name__}: {first_line}") from error


class Patient:
    """A target with the probe on it. `wiring` is a file to lend it; None uses the board's own."""

    def __init__(self, probe: _Local | remote.Remote, platform: str, wiring: Path | None) -> None:
        self.platform = platform
        self.wiring = wiring
        self._probe = probe
        probe.call("start", platform)

    @classmethod
    def local(cls, platform: str, wiring: Path) -> "Patient":
        return cls(_Local(_PROBE), platform, wiring)

    def ask(self, method: str, *arguments: object) -> Any:
        """Call a method of `board.probe.Probe`."""
        try:
            return self._probe.call("ask", method, *arguments)
        except targets.RemoteError as error:
            raise ProbeError(f"{error.type_name}: {error.message}") from error


@contextlib.contextmanager
def reach(options: Options, report: Report) -> Iterator[Patient]:
    bench = [tuple(each) for each in options.bench], [tuple(each) for each in options.faults]
    if options.kind in (BLINKA, "host"):
        where = "Blinka" if options.kind == BLINKA else "the simulator's shims"
        report.good(f"{platform.python_implementation()} {platform.python_version()} with {where}")
        _report_pusher(report, __version__, "python", "cpython")
    if options.kind == BLINKA:
        own = Path("wiring.py")
        yield Patient.local(
            BLINKA, own if own.exists() else boards.wiring_file(boards.LINUX, BLINKA)
        )
    elif options.kind == "host":
        simulated = faulty_bench.build(*bench)
        simulated.install("micropython")
        try:
            yield Patient.local("micropython", boards.wiring_file("pico", "micropython"))
        finally:
            simulated.uninstall()
    elif options.kind == "serial":
        with targets.open_board(options.target, link=False) as board:
            yield _on_board(board, options, report)
    else:
        wired = faulty_bench.build(*bench) if options.kind == "emulator" else None
        with targets.open_target(options.target, options.firmware, bench=wired) as target:
            if wired is None:
                remote.Remote(target, Path(faulty_bench.__file__)).call("install", *bench)
            survey = remote.Remote(target, remote.ON_BOARD / "survey.py")
            name = target.firmware.name
            report.good(target.description)
            _report_pusher(report, __version__, survey.call("pusher", I2C_MODULES[0]), name)
            twins.compare(target, report)
            yield Patient(remote.Remote(target, _PROBE), name, boards.wiring_file("pico", name))
            # The firmware sees nothing of what a model objects to.
            if emulator := getattr(target, "emulator", None):
                for objection in dict.fromkeys(map(str, emulator.take_errors())):
                    report.fault(f"DatasheetError: {objection}")


def _on_board(board: targets.Target, options: Options, report: Report) -> Patient:
    """Use the board's own files, which are what is in doubt. What it lacks is lent, not written."""
    firmware = board.firmware
    report.good(f"{board.description}: {firmware.machine}")
    survey = remote.Remote(board, remote.ON_BOARD / "survey.py")
    name = options.board or boards.recognise(firmware.machine)
    own_wiring = not options.board and survey.call("exists", "wiring")
    if not own_wiring and not name:
        raise UsageError(
            f"{board.place} has no wiring.py, and its pins are not known: give --board, "
            "or copy a file from boards/ to it as wiring.py"
        )
    wiring = None if own_wiring else boards.wiring_file(str(name), firmware.name)

    modules = [CHIPS[str(chip.name)].module for chip in options.chips]
    usable = _check_library(survey, firmware, modules, report)
    lacks_bus_device = firmware.name == "circuitpython" and survey.call(
        "import_error", "adafruit_bus_device.i2c_device"
    )
    if lacks_bus_device:
        report.fault("adafruit_bus_device is missing: run issi-led install")
    if usable:
        twins.compare(board, report)
    board.soft_reset()
    if modules and not usable:
        board.add_module(library.PACKAGE, paths.LIBRARY)
    if modules and lacks_bus_device:
        board.add_module("adafruit_bus_device", targets.installed_module("adafruit_bus_device"))
    return Patient(remote.Remote(board, _PROBE), firmware.name, wiring)


def _check_library(
    survey: remote.Remote, firmware: targets.Firmware, named: list[str], report: Report
) -> bool:
    """True if the board's own library can serve the chips that were named."""
    mend = "run issi-led install"
    if error := survey.call("import_error", library.PACKAGE):
        there = survey.call("exists", library.PACKAGE)
        report.fault(f"issi_led {f'is broken ({error})' if there else 'is not installed'}: {mend}")
        return False
    version = survey.call("library")[0]
    working = []
    for module in named or I2C_MODULES:
        error = survey.call("import_error", f"{library.PACKAGE}.{module}")
        if not error:
            working.append(module)
            if not named:
                break
        elif named or f"'{library.PACKAGE}.{module}'" not in error:  # else simply not installed
            report.fault(f"the board cannot import issi_led.{module} ({error}): {mend}")
            return False
    on_i2c = [module for module in working if module in I2C_MODULES]
    try:
        pusher = survey.call("pusher", on_i2c[0]) if on_i2c else None
    except targets.RemoteError as error:
        report.fault(f"issi_led is broken ({error}): {mend}")
        return False
    _report_pusher(report, version, pusher, firmware.name)
    if pusher == "python" and firmware.name == "micropython" and firmware.arch:
        report.note(f"this firmware has viper, but no viper module that fits it: {mend}")
    if version != __version__:
        report.note(f"this command has issi_led {__version__}: {mend} to match it")
    return bool(version == __version__)


def _report_pusher(report: Report, version: str, pusher: str | None, interpreter: str) -> None:
    if pusher is None:
        report.good(f"issi_led {version}")
    elif pusher == "viper":
        report.good(f"issi_led {version}: viper is in use")
    else:
        why = "" if interpreter == "micropython" else ", since only MicroPython has it"
        report.good(f"issi_led {version}: viper is not in use{why}")
