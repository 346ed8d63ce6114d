"""Judges the I2C lines, and what answers on them."""

from issi_sim.chips import NAMES, model_class
from issi_tools.doctor.options import BLINKA, Device
from issi_tools.doctor.patient import Patient, ProbeError
from issi_tools.doctor.report import Report

FAST, SLOW = 400_000, 100_000
_ADDRESS_COUNT = 0x78 - 0x08
# Telling these from our chips would take a write, which switches a multiplexer's channels and
# changes what an EEPROM holds.
_OTHERS = {
    **dict.fromkeys((0x3C, 0x3D), "often an OLED display"),
    **dict.fromkeys(range(0x50, 0x58), "often an EEPROM, which --chip would write over"),
    **dict.fromkeys(range(0x58, 0x5C), "perhaps a touch sensor or a port expander"),
    **dict.fromkeys(range(0x70, 0x76), "perhaps a TCA9548A, whose channels are not scanned"),
    **dict.fromkeys((0x76, 0x77), "perhaps a pressure sensor, or a TCA9548A"),
}
_DEAF_IN_SHUTDOWN = "IS31FL3731"  # it may not answer while SDB is low
_LINE_FAULTS = {
    "low": "{} is stuck low: look for a short to GND, or a chip on the bus that has no power",
    "high": "{} is stuck high: look for a short to the supply",
    "unpulled": "{} has no pull-up: fit 2.2 to 4.7 kOhm from it to 3.3 V, and check that the "
    "wire reaches the chip and that its board has power",
}
_CHECK = "check VCC and GND, that SDA and SCL are not swapped, and the pins in wiring.py"


def candidates(address: int, woken: bool = False) -> str:
    """The chips that can have this address, with the straps that give it.

    `woken` says that it answered only once SDB was high, which rules out other kinds of device.
    """
    families: dict[tuple[int, ...], list[str]] = {}
    for name in NAMES:
        if address in model_class(name).ADDRESSES:
            families.setdefault(model_class(name).ADDRESSES, []).append(name)
    fits = [f"{' / '.join(names)} with {_straps(names[0], address)}" for names in families.values()]
    aside = " (only while SDB is high)" if woken else _other_device(address)
    return "; or ".join(fits or ["none of our chips"]) + aside


def _other_device(address: int) -> str:
    return f" ({_OTHERS[address]})" if address in _OTHERS else ""


def _straps(name: str, address: int, joined: str = "to") -> str:
    model = model_class(name)
    number = model.ADDRESSES.index(address)
    return " and ".join(
        f"{pin} {joined} {model.STRAPS[number // 4**place % 4]}"
        for place, pin in enumerate(model.ADDRESS_PINS)
    )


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
    woken: set[int] = set()
    left_low = has_sdb and enough(found)
    if has_sdb and not left_low:
        if not patient.ask("raise_sdb"):
            report_stuck_sdb(report)
        before, found = found, patient.ask("scan", speeds[0])
        woken = set(found) - set(before)
    if not enough(found) and speeds[1:]:
        fast, found = found, patient.ask("scan", speeds[1])
        if late := [f"0x{address:02X}" for address in found if address not in fast]:
            report.fault(
                f"{', '.join(late)} answers at 100 kHz but not at 400 kHz: "
                "fit stronger pull-ups, or shorten the wires"
            )

    for address in found:
        report.good(f"0x{address:02X} answers: {candidates(address, address in woken)}")
    if not found:
        report.fault(f"nothing answers on the bus: {_CHECK}")
    elif not named and not enough(found):
        report.fault(f"no LED chip answers: {_CHECK}")
    if named:
        unheard = any(chip.name == _DEAF_IN_SHUTDOWN for chip in named if chip.address not in found)
    else:
        unheard = left_low or not (has_sdb or enough(found))
    if unheard:
        advice = "name it with --chip to have SDB raised" if left_low else "check that SDB is high"
        report.note(f"an {_DEAF_IN_SHUTDOWN} does not answer while its SDB is low: {advice}")
    for chip in named:
        if found and chip.address not in found:
            _report_absent(str(chip.name), chip, [a for a in found if a not in wanted], report)
    if not named and enough(found):
        first = min(filter(_could_be_ours, found), key=lambda address: address in _OTHERS)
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
                f"{missing}; if its {_straps(name, address, 'is tied to')}, "
                f"use address=0x{address:02X} and --chip {name}@0x{address:02X}"
                + _other_device(address)
            )
    pins = " and ".join(model_class(name).ADDRESS_PINS)
    report.fault(f"{missing}: check its VCC, GND and {pins} pins")
