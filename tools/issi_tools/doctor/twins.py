"""Checks that the board's viper code does what its Python twins do. A compiler can get it wrong."""

from pathlib import Path

from issi_tools import targets
from issi_tools.catalogue.chips import I2C_MODULES
from issi_tools.doctor.report import Report
from issi_tools.errors import CommandError
from issi_tools.install import remote

_TRIALS = Path(__file__).parent / "board" / "trials.py"
_ADVICE = (
    "run issi-led install, which compiles it on this computer. If that does not help, update "
    "the firmware, or delete the viper files from lib/issi_led, and Python takes over"
)


def compare(target: targets.Target, report: Report) -> None:
    if "viper" not in target.features:
        return
    try:
        trials = remote.Remote(target, _TRIALS)
        # Python goes first: if it fails too, or the heap is too small, viper is not to blame.
        expected = trials.call("run", I2C_MODULES, False)
    except targets.RemoteError as error:
        report.note(f"viper was not compared with Python ({error})")
        return
    try:
        got = trials.call("run", I2C_MODULES, True)
    except targets.TargetError as error:
        if getattr(error, "type_name", "") == "MemoryError":
            report.note(f"viper was not compared with Python ({error})")
            return
        text = f"the viper code fails where Python works ({error}): {_ADVICE}"
        if target.lost:
            raise CommandError(text) from None
        report.fault(text)
        return
    wrong = [module for module in got if got[module] != expected.get(module)]
    for module in ["_viper"] if "_viper" in wrong else wrong:  # other trials run through it
        report.fault(f"issi_led.{module} gives other light than its Python twin: {_ADVICE}")
    if got and not wrong:
        report.good(f"viper agrees with Python in {', '.join(sorted(got))}")
