"""What the doctor is asked to do, checked before any pin moves."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from issi_sim.chips import model_class
from issi_tools import targets
from issi_tools.doctor.board.faulty_bench import FAULTS
from issi_tools.errors import UsageError
from issi_tools.runner import job

BLINKA = "blinka"
_LONGEST_DWELL = 60
_MOST_LEDS = 1000


class Device(NamedTuple):
    """A chip, or with no name some other I2C device. A backlight has no address."""

    name: str | None
    address: int | None

    def __str__(self) -> str:
        return str(targets.ChipSpec(self.name or "device", self.address))


def parse_chip(text: str) -> Device:
    name, address = targets.parse_chip(text)
    addresses = model_class(name).ADDRESSES
    if not addresses:
        if address is not None:
            raise UsageError(f"{text}: give {name} alone; its pin is BACKLIGHT in wiring.py")
        return Device(name, None)
    if address is not None and address not in addresses:
        legal = ", ".join(f"0x{each:02X}" for each in addresses)
        raise UsageError(f"{text}: the addresses of the {name} are {legal}")
    return Device(name, address or addresses[0])


def parse_device(text: str) -> Device:
    if not re.fullmatch("0x[0-9a-f]+", text, re.IGNORECASE):
        return parse_chip(text)
    if not 0x08 <= int(text, 16) <= 0x77:
        raise UsageError(f"--bench {text}: an address must be 0x08 to 0x77")
    return Device(None, int(text, 16))


def parse_fault(text: str) -> job.Fault:
    if text.lower() in FAULTS:
        return job.Fault(text.lower(), ())
    if not text.lower().startswith(("open", "short")):
        raise UsageError(f"--fault {text}: the faults are open:LED, short:LED, {', '.join(FAULTS)}")
    return job.parse_fault(text)


def parse_leds(text: str) -> list[int]:
    leds: set[int] = set()
    for part in text.split(","):
        found = re.fullmatch(r"(\d+)(?:-(\d+))?", part.strip())
        if not found or not int(found[1]) <= int(found[2] or found[1]) < _MOST_LEDS:
            raise UsageError(f"--leds {text}: give indices and rising ranges, such as 0-17,36")
        leds.update(range(int(found[1]), int(found[2] or found[1]) + 1))
    return sorted(leds)


def parse_dwell(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds <= _LONGEST_DWELL:
        raise UsageError(f"--dwell {text}: give 0 to {_LONGEST_DWELL} seconds, such as 0.5")
    return seconds


@dataclass
class Options:
    target: str
    firmware: Path | None = None
    chips: list[Device] = field(default_factory=list)
    leds: list[int] | None = None
    dwell: float = 0.25
    board: str | None = None
    bench: list[Device] = field(default_factory=list)
    faults: list[job.Fault] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.kind = BLINKA if self.target == BLINKA else targets.target_kind(self.target)
        if self.kind != BLINKA:
            targets.check_options(self.target, self.firmware)
        elif self.firmware:
            raise UsageError("--firmware goes with --target emulator, not with --target blinka")
        self.simulated = self.kind not in (BLINKA, "serial")
        if not self.simulated and (self.bench or self.faults):
            raise UsageError(
                "--bench and --fault describe a simulated bench: "
                "add --target host, micropython or emulator"
            )
        if self.board and self.kind != "serial":
            raise UsageError("--board is for a board on a serial port")
        _refuse_clashes("--chip", self.chips)
        _refuse_clashes("--bench", self.bench)
        self.bench = self.bench or self.chips
        self.faults = [self._placed(fault) if fault.leds else fault for fault in self.faults]
        if self.leds is not None:
            on_i2c = [chip for chip in self.chips if chip.address]
            if not on_i2c:
                raise UsageError("--leds needs --chip with an I2C chip")
            for chip in on_i2c:
                _refuse_beyond("--leds", chip, self.leds[-1])

    def _placed(self, fault: job.Fault) -> job.Fault:
        for chip in self.bench:
            if chip.name and chip.address and fault.address in (None, chip.address):
                _refuse_beyond(str(fault), chip, max(fault.leds))
                return fault._replace(address=chip.address)
        raise UsageError(f"{fault}: there is no such I2C chip on the bench")


def _refuse_clashes(option: str, devices: list[Device]) -> None:
    taken: dict[int | None, Device] = {}
    for device in devices:
        if device.address in taken:
            raise UsageError(f"{option}: {taken[device.address]} and {device} are in one place")
        taken[device.address] = device


def _refuse_beyond(option: str, chip: Device, led: int) -> None:
    count = model_class(str(chip.name)).LEDS
    if led >= count:
        raise UsageError(f"{option}: the LEDs of the {chip.name} are 0 to {count - 1}")
