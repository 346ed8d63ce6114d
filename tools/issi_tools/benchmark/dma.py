"""What `dma.I2C` saves and costs, on the emulated Pico with MicroPython."""

from dataclasses import replace

from issi_tools.benchmark import chips, programs
from issi_tools.benchmark.board.dma import FRAMES
from issi_tools.benchmark.chips import Chip
from issi_tools.benchmark.session import Session
from issi_tools.benchmark.timing import Lap, wire_us

HELD = "CPU held / wire time"
RATE = "frames back to back / wire time"

_CHIP = chips.IS31FL3766_12
_PLAIN = programs.ordinary(_CHIP)
_BUS = "from issi_led import dma\ni2c = dma.I2C(0, sda=4, scl=5, freq=1_000_000)\n"
#: Less the same program on a plain bus, this is what the module keeps.
PROGRAMS = {"dma": replace(_PLAIN, start=_BUS + _PLAIN.start, bus_error=False)}


def figures(session: Session) -> dict[tuple[str, str], float]:
    """By job and name, as `Results.figures`."""
    *apart, stream = _laps(session, "one_chip", [_CHIP])
    held, _, wire = _frame_us(apart)
    found = {"show(), us": held, "wire, us": wire, HELD: held / wire}
    found["a frame in a stream, us"] = each = stream.ns / 1000 / FRAMES
    found[RATE] = each / wire
    pair = [chips.IS31FL3766, chips.IS31FL3766._replace(address=0x65)]
    times = _frame_us(_laps(session, "keyboard", pair, [chip.address for chip in pair]))
    for name, us in zip(("show()", "until it is lit", "wire"), times):
        found[f"keyboard: {name}, us"] = us
    return {("dma", name): value for name, value in found.items()}


def _laps(session: Session, job: str, fitted: list[Chip], *arguments: object) -> list[Lap]:
    stopwatch = session.begin(fitted)
    session.execute(
        f"from issi_bench.dma import {job}\n{job}(*{(fitted[0]._asdict(), *arguments)})"
    )
    return stopwatch.laps


def _frame_us(laps: list[Lap]) -> tuple[float, float, float]:
    """The mean frame's time in `show()`, until the end of `wait()`, and on the wire."""
    return (
        sum(lap.ns for lap in laps[::2]) / 1000 / FRAMES,
        sum(lap.ns for lap in laps) / 1000 / FRAMES,
        sum(wire_us(lap, _CHIP.hz) for lap in laps) / FRAMES,
    )
