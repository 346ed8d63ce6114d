"""From the stopwatch's laps to the figures of a case."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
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
    hz: float,
    without_wire: Sequence[Sequence[Lap]],
    with_wire: Sequence[Lap] | None = None,
    stopwatch_us: float = 0,
    allocated: int | None = None,
) -> Timing:
    """CPU time is the mean over a round's frames on a bus that took no time, in the median round.

    Total time is that of the same frames on a real wire or, lacking one, CPU time plus the wire's.
    """

    def us(lap: Lap) -> float:
        return max(0, lap.ns / 1000 - stopwatch_us)

    laps = sorted(without_wire, key=lambda laps: sum(map(us, laps)))[len(without_wire) // 2]
    totals = list(map(us, with_wire)) if with_wire else [us(lap) + wire_us(lap, hz) for lap in laps]
    return Timing(
        wire_bytes=fmean(lap.wire_bytes for lap in laps),
        wire_us=fmean(wire_us(lap, hz) for lap in laps),
        cpu_us=fmean(map(us, laps)),
        total_us=fmean(totals),
        longest_us=max(totals),
        allocated=allocated,
    )
