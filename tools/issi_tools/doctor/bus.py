"""Judges the I2C lines, and what answers on them."""

from issi_sim.chips import NAMES, model_class
from issi_tools.doctor.options import BLINKA, Device
from issi_tools.doctor.patient import Patient, ProbeError
from issi_tools.doctor.report import Report

FAST, SLOW = 400_000, 100_000
_ADDRESS_COUNT = 0x78 - 0x08
_OTHERS = {
    **dict.fromkeys((0x3C, 0x3D), "often an OLED display"),
    **dict.fromkeys(range(0x70, 0x78), "perhaps a TCA9548A, whose channels are not scanned"),
}
_LINE_FAULTS = {
    "low": "{} is stuck low: look for a short to GND, or a chip on the bus that has no power",
    "high": "{} is stuck high: look for a short to the supply",
    "unpulled": "{} has no pull-up: fit 2.2 to 4.7 kOhm from it to 3.3 V, and check that the "
    "wire reaches the chip and that its board has power",
}
_CHECK = "check VCC and GND, that SDA and SCL are not swapped, and the pins in wiring.py"


def candidates(address: int) -> str:
    """The chips that can have this address, with the AD strap that gives it."""
    families: dict[tuple[int, ...], list[str]] = {}
    for name in NAMES:
        if address in model_class(name).ADDRESSES:
            families.setdefault(model_class(name).ADDRESSES, []).append(name)
    fits = [
        f"{' / '.join(names)} with AD to {_strap(names[0], address)}" for names in families.values()
    ]
    return "; or ".join(fits or ["none of our chips"]) + (
        f" ({_OTHERS[address]})" if address in _OTHERS else ""
    )


def _strap(name: str, address: int) -> str:
    model = model_class(name)
    return str(model.STRAPS[model.ADDRESSES.index(address)])


def check_lines(patient: Patient, pins: dict[str, str], report: Report) -> list[int]:
    """The clock speeds that are worth a try: none if a line is unusable."""
    if patient.platform == BLINKA:
        report.note("SDA and SCL were not tested: that would take them from the I2C driver")
        return [FAST]
    if not {"SDA", "SCL"} <= set(pins):
        report.note("SDA and SCL were not tested: wiring.py does not name them")
        return [FAST, SLOW]
    try:
        lines = patient.ask("lines")
    except ProbeError as error:
        report.note(f"SDA and SCL were not tested ({error})")
        return [FAST, SLOW]
    if lines["freed"]:
        report.note("a device was holding SDA low, as after a reset in mid-read; clocking freed it")
    if lines["joined"]:
        report.fault("SDA follows SCL: they are shorted together")
        return []
    states = {name: lines[name] for name in ("SDA", "SCL") if lines[name] != "good"}
    for name, state in states.items():
        report.fault(_LINE_FAULTS[state].format(name))
    if not states:
        report.good("SDA and SCL are free, and both have pull-ups")
        return [FAST, SLOW]
    # MicroPython limps along on its internal pull-ups. CircuitPython refuses to.
    limps = patient.platform == "micropython" and set(states.values()) == {"unpulled"}
    return [SLOW] if limps else []


def find_chips(
    patient: Patient, speeds: list[int], named: list[Device], has_sdb: bool, report: Report
) -> list[Device]:
    """Scan, and return those of `named` that answer."""
    wanted = {chip.address for chip in named}

    def enough(found: list[int]) -> bool:
        return wanted <= set(found) if named else any(map(_could_be_ours, found))

    found = patient.ask("scan", speeds[0])
    if len(found) == _ADDRESS_COUNT:
        report.fault("every address answers, so SDA is stuck low: look for a short to GND")
        return []
    # SDB is raised only now, because a chip that wakes shows whatever frame it still holds.
    if not enough(found) and has_sdb:
        if not patient.ask("raise_sdb"):
            report_stuck_sdb(report)
        found = patient.ask("scan", speeds[0])
    if not enough(found) and speeds[1:]:
        fast, found = found, patient.ask("scan", speeds[1])
        if late := [f"0x{address:02X}" for address in found if address not in fast]:
            report.fault(
                f"{', '.join(late)} answers at 100 kHz but not at 400 kHz: "
                "fit stronger pull-ups, or shorten the wires"
            )

    for address in found:
        report.good(f"0x{address:02X} answers: {candidates(address)}")
    if not found:
        report.fault(f"nothing answers on the bus: {_CHECK}")
    elif not named and not enough(found):
        report.fault(f"no LED chip answers: {_CHECK}")
    for chip in named:
        if found and chip.address not in found:
            _report_absent(str(chip.name), chip, [a for a in found if a not in wanted], report)
    if not named and enough(found):
        first = next(filter(_could_be_ours, found))
        report.note(
            "an address does not prove which chip it is, so nothing was written: "
            f"add --chip NAME@0x{first:02X} to light the LEDs"
        )
    return [chip for chip in named if chip.address in found]


def report_stuck_sdb(report: Report) -> None:
    report.fault("SDB is stuck low, which keeps the chip dark: look for a short to GND")


def _could_be_ours(address: int) -> bool:
    return any(address in model_class(name).ADDRESSES for name in NAMES)


def _report_absent(name: str, chip: Device, others: list[int], report: Report) -> None:
    missing = f"the {name} does not answer at 0x{chip.address:02X}"
    for address in others:
        if address in model_class(name).ADDRESSES:
            return report.fault(
                f"{missing}; if its AD is tied to {_strap(name, address)}, "
                f"use address=0x{address:02X} and --chip {name}@0x{address:02X}"
            )
    report.fault(f"{missing}: check its VCC, GND and AD pins")
