"""One current limit over the chips of a Chain. It counts in microamps, in small ints.

The limit holds after every write because the sum of `_most`, what each chip may be drawing, never
passes it: chips whose current falls are latched first, and one that fails keeps its share.
"""

from ._checks import number
from ._delivery import TAKEOVER
from ._shade import ONE, dimming

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any


def _times(value: int, gain: int) -> int:
    """`value` x `gain` / ONE, rounded up, without passing 30 bits."""
    return (value >> 14) * gain + ((value & 0x3FFF) * gain + 0x3FFF >> 14)


def _in_microamps(power: "tuple[bytes, float, float]") -> "tuple[int, int, int]":
    """A chip's current per unit of load, as a gain and a shift, and its current beyond PWM."""
    _, unit_ma, fixed_ma = power
    unit = unit_ma * 1000  # under 1 on every chip
    shift = 0
    while 0 < unit < 0.5 and shift < 29:
        unit *= 2
        shift += 1
    return (int(unit * ONE) + 1 if unit else 0), shift, int(fixed_ma * 1000 + 0.999)


class SharedLimit:
    def __init__(self, chain: "Any", chips: "Any", limit_ma: float, earlier: "Any") -> None:
        self.limit_ma = number("limit_ma", limit_ma, 0, 1_000_000)
        self._chain = chain
        self._chips = chips  # the delivery of each
        if any(chip.chain is not earlier for chip in chips):
            raise ValueError("a chip can be in only one Chain with a limit")
        self._limit = int(limit_ma * 1000)
        self._units = [_in_microamps(chip.power) for chip in chips]
        self._check(self._units)
        self._most: list[int] = earlier._most if earlier else [self._now(chip) for chip in chips]
        self._next = [0] * len(chips)  # what each chip will draw once it is latched
        self._shares = [-1] * len(chips)

    def _now(self, chip: "Any") -> int:
        if chip.pusher.pending & TAKEOVER:
            return self._limit // len(self._chips)  # unknown: the dimmer frames will go first
        return int(chip.controls.draw_ma * 1000) + 1

    def _check(self, units: "Sequence[tuple[int, int, int]]") -> None:
        fixed = sum(unit[2] for unit in units)
        if fixed > self._limit:
            from ._errors import over_limit

            raise over_limit(fixed / 1000, self.limit_ma)

    # Called by a chip

    def review(self, chip: "Any", power: "tuple[bytes, float, float]") -> None:
        """Take note of a chip's new currents, or refuse them."""
        units = list(self._units)
        units[self._chips.index(chip)] = _in_microamps(power)
        self._check(units)
        self._units = units

    def show(self) -> None:
        self._chain._deliver(None)

    def make_room(self, chip: "Any", wanted_ma: float) -> float:
        """Dim the others so that `chip` can draw `wanted_ma`. Returns how much of it it may."""
        position = self._chips.index(chip)
        fixed = sum(unit[2] for unit in self._units) - self._units[position][2]
        granted = min(int(wanted_ma * 1000) + 1, self._limit - fixed)
        self._most[position] = max(self._most[position], granted)
        self._chain._deliver(chip)
        return min(wanted_ma, granted / 1000)

    # Called by the chain

    def share(self, loads: "Sequence[int]", states: "Sequence[int]", left_out: int) -> int:
        """The gain that keeps chips with these loads within the limit.

        A chip whose state is `left_out` will not be written, so it keeps what it may be drawing.
        """
        chips = self._chips
        units = self._units
        draws = self._next
        budget = self._limit
        total = 0
        for position in range(len(chips)):
            chip = chips[position]
            draws[position] = 0
            if states[position] == left_out:
                budget -= self._most[position]
            elif chip.asleep:
                self._most[position] = 0
            else:
                gain, shift, fixed = units[position]
                load = min(loads[position], chip.shader.budget)
                draws[position] = draw = _times(load, gain) + (1 << shift) - 1 >> shift
                total += draw
                budget -= fixed
        share = dimming(total, max(budget, 0))
        for position in range(len(chips)):
            draws[position] = _times(draws[position], share) + units[position][2]
        return share

    def new_share(self, position: int, share: int) -> bool:
        """Record the share for a chip. True if it is not the one that it had."""
        changed = share != self._shares[position]
        self._shares[position] = share
        return changed

    def rises(self, position: int) -> bool:
        return self._next[position] > self._most[position]

    def latching(self, position: int) -> None:
        self._most[position] = max(self._most[position], self._next[position])

    def latched(self, position: int) -> None:
        self._most[position] = self._next[position]
