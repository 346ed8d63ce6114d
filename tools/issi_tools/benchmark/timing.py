"""From the stopwatch's laps to the figures of a case."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median
from typing import NamedTuple


class Lap(NamedTuple):
    """One frame: how long it took, and what it put on the wire, address bytes included."""

    ns: float
    wire_bytes: int
    writes: int


@dataclass(frozen=True)
class Timing:
    """The mean frame of a case, and its slowest."""

    wire_bytes: float
    wire_us: float
    cpu_us: float
    total_us: float
    longest_us: float
    allocated: int | None = None

    @property
    def total_over_wire(self) -> float | None:
        return self.total_us / self.wire_us if self.wire_us else None


def wire_us(lap: Lap, hz: float) -> float:
    """Nine clocks a byte, and one each for every START and STOP."""
    return (9 * lap.wire_bytes + 2 * lap.writes) * 1e6 / hz


def summarise(
    rounds: Sequence[Sequence[Lap]],
    hz: float,
    *,
    stopwatch_us: float = 0,
    on_wire: bool,
    allocated: int | None = None,
) -> Timing:
    """Take the mean over a round's frames, and the median over the rounds.

    With `on_wire` the laps include the wire's time. Without, the bus took none and it is added.
    """

    def total_us(lap: Lap) -> float:
        return max(0, lap.ns / 1000 - stopwatch_us) + (0 if on_wire else wire_us(lap, hz))

    wire = fmean(wire_us(lap, hz) for lap in rounds[0])
    total = median(fmean(map(total_us, laps)) for laps in rounds)
    return Timing(
        wire_bytes=fmean(lap.wire_bytes for lap in rounds[0]),
        wire_us=wire,
        cpu_us=max(0, total - wire),
        total_us=total,
        longest_us=median(max(map(total_us, laps)) for laps in rounds),
        allocated=allocated,
    )
