"""Averages a dithered LED's flicker, as an eye does. Larger changes of light stay sharp."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.clock import Clock

_MEMORY_NS = 100_000_000
_FLICKER = 2  # PWM codes: dithering swings by one, and the mA limit can add another


class Eye:
    """Remembers the recent light of one chip model."""

    def __init__(self, chip: "Any", clock: "Clock") -> None:
        self._chip, self._clock = chip, clock
        self._seen: "list[tuple[int, list[int], list[float]]]" = []  # since when, codes and mA
        self._look()
        chip.listen(self._look)

    def _look(self) -> None:
        seen, now = self._seen, self._clock.ns
        seen.append((now, self._chip.duty, self._chip.ma))
        while len(seen) > 1 and seen[1][0] <= now - _MEMORY_NS:
            del seen[0]

    @property
    def ma(self) -> "list[float]":
        """The current through each LED: its recent mean, since its last large change."""
        self._look()
        return [self._perceive(led) for led in range(len(self._seen[-1][1]))]

    def _perceive(self, led: int) -> float:
        seen = self._seen
        now, codes, ma = seen[-1]
        first = len(seen) - 1
        while first and abs(seen[first - 1][1][led] - codes[led]) <= _FLICKER:
            first -= 1
        start = max(seen[first][0], now - _MEMORY_NS)
        if start == now or all(then[led] == ma[led] for _, _, then in seen[first:]):
            return ma[led]
        # Both ends count for little, or the mean would beat with the cycle of the flicker.
        mean = before = 0.0
        for at in range(first, len(seen) - 1):
            part = (seen[at + 1][0] - start) / (now - start)
            weight = part * part * (3 - 2 * part)
            mean += seen[at][2][led] * (weight - before)
            before = weight
        return mean
