"""The doctor's round: software, wiring file, lines, bus, LEDs."""

import contextlib
import re

from issi_tools.doctor import bus, walk
from issi_tools.doctor.options import Options
from issi_tools.doctor.patient import Patient, ProbeError, reach
from issi_tools.doctor.report import Report
from issi_tools.errors import CommandError


def diagnose(options: Options) -> int:
    """Print the findings, and return the exit code."""
    report = Report()
    with reach(options, report) as patient:
        examine(patient, options, report)
    plural = "" if report.faults == 1 else "s"
    print(f"{report.faults or 'No'} fault{plural} found.")
    return 1 if report.faults else 0


def examine(patient: Patient, options: Options, report: Report) -> None:
    if not any(chip.address is None for chip in options.chips):  # else the backlight will say
        has = "there for" if patient.ask("has_pio") else "not there, so bit-bang drives"
        report.good(f"PIO is {has} a backlight")
    pins = _load_wiring(patient, report)
    if pins is None:
        return
    try:
        _examine_hardware(patient, options, pins, report)
    except ProbeError as error:
        report.fault(f"the pins or the bus of the wiring file do not work ({error})")
    finally:
        with contextlib.suppress(CommandError):  # what brought us here matters more
            patient.ask("close")


def _load_wiring(patient: Patient, report: Report) -> dict[str, str] | None:
    file = patient.wiring
    name = file.name if file else "the board's wiring.py"
    try:
        source = file.read_text(encoding="utf-8") if file else None
        pins: dict[str, str] = patient.ask("load_wiring", source)
    except (ProbeError, OSError, UnicodeError) as error:
        report.fault(f"{name} cannot be imported ({error})")
        return None
    shown = (f"{n} {_pin_name(pins[n])}" for n in ("SDA", "SCL", "SDB", "BACKLIGHT") if n in pins)
    report.good(f"pins from {name}: {', '.join(shown) or 'none'}")
    return pins


def _pin_name(text: str) -> str:
    """From a pin's str(), such as "Pin(GPIO4, mode=ALT)" or "board.GP4"."""
    return re.sub(r"^Pin\((\w+).*|^[\w.]+\.", r"\1", text)


def _examine_hardware(
    patient: Patient, options: Options, pins: dict[str, str], report: Report
) -> None:
    on_i2c = [chip for chip in options.chips if chip.address is not None]
    backlights = [chip for chip in options.chips if chip.address is None]
    if on_i2c or not backlights:
        if "i2c" not in pins:
            report.fault("the wiring file has no i2c() function")
        elif speeds := bus.check_lines(patient, pins, report):
            present = bus.find_chips(patient, speeds, on_i2c, "SDB" in pins, report)
            if walk.walk_chips(patient, present, options, report):
                report.note(
                    "if these lit and your program's do not, it needs show(), "
                    "and sdb=wiring.SDB if you wired SDB"
                    if "SDB" in pins
                    else "if these stayed dark, check that SDB is tied high: wiring.SDB is None"
                )
    for chip in backlights:
        if "BACKLIGHT" in pins:
            walk.walk_backlight(patient, chip, options, report)
        else:
            report.fault("the wiring file has no BACKLIGHT pin")
