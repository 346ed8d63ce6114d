"""Lights each LED in turn for the user to watch, and has the chip look for faults."""

from issi_sim.chips import model_class
from issi_tools.doctor.bus import report_stuck_sdb
from issi_tools.doctor.options import Device, Options
from issi_tools.doctor.patient import Patient, ProbeError
from issi_tools.doctor.report import Report

_BACKLIGHT_LEVELS = (1, 2, 3, 4, 5, 6)  # up to 5 mA


def walk_chips(patient: Patient, chips: list[Device], options: Options, report: Report) -> bool:
    """True if any LED should have lit."""
    opened = []
    for chip in chips:  # all first, so that none is showing an old frame beside the walk
        try:
            patient.ask("open_chip", chip.name, chip.address)
            opened.append(chip)
        except ProbeError as error:
            _report_failure(chip, error, report)
    if opened and not patient.ask("raise_sdb"):
        report_stuck_sdb(report)
        return False
    for chip in opened:
        try:
            _walk(patient, chip, options, report)
        except ProbeError as error:
            _report_failure(chip, error, report)
    return bool(opened)


def _report_failure(chip: Device, error: ProbeError, report: Report) -> None:
    report.fault(
        f"{chip} answered the scan and then failed ({error}): "
        "is it that chip, and are its supply and pull-ups sound?"
    )


def _walk(patient: Patient, chip: Device, options: Options, report: Report) -> None:
    model = model_class(str(chip.name))
    pins = model.pin_names()
    leds = options.leds or list(range(model.LEDS))
    report.note(f"{chip}: watch each LED light alone, dimly")
    for led in leds:
        report.detail(f"leds[{led}]".ljust(11) + pins[led])
        patient.ask("light", chip.address, led, options.dwell)
    patient.ask("light", chip.address, None, 0)
    if not model.FINDS_FAULTS:
        lack = "has no detector" if model.READABLE else "cannot be read"
        report.note(f"{chip} took every write; it {lack}, so it reports no open or short")
        return

    opens, shorts, hot = patient.ask("faults", chip.address, leds)
    if len(opens) == len(leds) > 1:
        report.fault(
            f"{chip}: every LED is open: check the LEDs' supply, and that they are not reversed"
        )
    else:
        for led in opens:
            report.fault(f"{chip}: leds[{led}] ({pins[led]}) is open, reversed or not fitted")
    for led in shorts:
        report.fault(f"{chip}: leds[{led}] ({pins[led]}) is shorted")
    if hot:
        report.fault(f"{chip} is over 140 C: lower the current or the LEDs' supply voltage")
    if not (opens or shorts):
        report.good(f"{chip}: no open or shorted LED")


def walk_backlight(patient: Patient, chip: Device, options: Options, report: Report) -> None:
    state = patient.ask("backlight_line")
    if state != "good":
        report.fault(f"BACKLIGHT is stuck {state}: look for a short on the wire to EN/SET")
        return
    method = patient.ask("open_backlight")
    report.good(f"{chip}: {'PIO is in use' if method == 'pio' else 'bit-banged, without PIO'}")
    report.note(f"{chip}: watch the light rise in steps; the chip cannot answer")
    for level in _BACKLIGHT_LEVELS:
        ma = patient.ask("dim", level, 0)
        report.detail(f"level {level}".ljust(11) + f"{ma:.1f} mA")
        patient.ask("dim", level, options.dwell)
    patient.ask("dim", 0, 0)
