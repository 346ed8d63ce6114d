"""What to run and how: a command line, checked before anything starts."""

import argparse
import math
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from issi_sim.chips import model_class
from issi_tools import targets
from issi_tools.errors import UsageError
from issi_tools.runner.board.rig import BACKLIGHT_PIN

_LAST_PIN = 29
_MOST_SECONDS = 1e8
_FAULT = re.compile(r"(open|short):(\d+(?:,\d+)*)(?:@(0x[0-9a-f]+))?", re.IGNORECASE)


class Fault(NamedTuple):
    """One `--fault`. Without an address it is on the first chip."""

    kind: str
    leds: tuple[int, ...]
    address: int | None = None

    def __str__(self) -> str:
        at = "" if self.address is None else f"@0x{self.address:02X}"
        return f"--fault {self.kind}:{','.join(map(str, self.leds))}{at}"


def parse_fault(text: str) -> Fault:
    found = _FAULT.fullmatch(text)
    if not found:
        raise UsageError(
            f"--fault {text}: give open or short, the LEDs and perhaps the chip's address, "
            "such as open:5 or short:17,18@0x60"
        )
    kind, leds, address = found.groups()
    numbers = tuple(map(int, leds.split(",")))
    return Fault(kind.lower(), numbers, int(address, 16) if address else None)


def parse_seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= _MOST_SECONDS:
        raise UsageError(f"--seconds {text}: give a number of seconds above 0, such as 5 or 0.5")
    return seconds


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    """The options that `run` and `demo` share."""
    add = parser.add_argument
    add("--seconds", type=parse_seconds, metavar="N", help="stop after N of the script's seconds")
    add("--gif", type=Path, metavar="FILE", help="record the LEDs as an animated GIF")
    add("--trace", action="store_true", help="print each I2C transaction, with register names")
    add("--vcd", type=Path, metavar="FILE", help="record SCL, SDA and the other pins for PulseView")


@dataclass
class Job:
    """Raises UsageError if the parts do not go together."""

    script: Path
    arguments: list[str] = field(default_factory=list)
    target: str = "host"
    firmware: Path | None = None
    chips: list[targets.ChipSpec] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    seconds: float | None = None
    gif: Path | None = None
    trace: bool = False
    vcd: Path | None = None

    def __post_init__(self) -> None:
        targets.check_options(self.target, self.firmware)
        if self.kind == "serial":
            self._refuse_simulation()
        self._check_chips()
        self._check_outputs()

    @property
    def kind(self) -> str:
        return targets.target_kind(self.target)

    def _refuse_simulation(self) -> None:
        asked = {
            "--gif": self.gif,
            "--trace": self.trace,
            "--vcd": self.vcd,
            "--fault": self.faults,
            "--chip": self.chips,
        }
        for option, value in asked.items():
            if value:
                raise UsageError(
                    f"{option} needs simulated chips, but a board drives real ones and gives only "
                    "the script's output: use --target host, micropython or emulator"
                )

    def _check_chips(self) -> None:
        taken: dict[str, str] = {}
        for name, place in self.chips:
            addresses = model_class(name).ADDRESSES
            if not addresses:
                if place is not None and place > _LAST_PIN:
                    raise UsageError(f"--chip {name}@{place}: give its GPIO, 0 to {_LAST_PIN}")
                where = f"GP{BACKLIGHT_PIN if place is None else place}"
            elif place is None or place in addresses:
                where = f"0x{place or addresses[0]:02X}"
            else:
                legal = ", ".join(f"0x{address:02X}" for address in addresses)
                raise UsageError(f"--chip {name}@0x{place:02X}: its addresses are {legal}")
            if where in taken:
                raise UsageError(f"--chip: {taken[where]} and {name} cannot both be at {where}")
            taken[where] = name

    def _check_outputs(self) -> None:
        inputs = {"the script": self.script, "the firmware": self.firmware}
        used = {path.resolve(): role for role, path in inputs.items() if path}
        for option, path in (("--gif", self.gif), ("--vcd", self.vcd)):
            if path is None:
                continue
            if path.resolve() in used:
                raise UsageError(f"{option} {path}: that would overwrite {used[path.resolve()]}")
            if path.suffix == ".py":  # `run --gif a.py b.py` has left out the file's name
                raise UsageError(f"{option} {path}: name the file to write, not a Python file")
            if path.is_dir():
                raise UsageError(f"{option} {path}: that is a folder")
            if not path.parent.is_dir():
                raise UsageError(f"{option} {path}: there is no folder {path.parent}")
            if not os.access(path if path.exists() else path.parent, os.W_OK):
                raise UsageError(f"{option} {path}: permission denied")
            used[path.resolve()] = f"the {option} file"
