"""The open and short scan: shows a dim test pattern, has the chip look, and puts all back."""

from ._checks import integer
from ._frame import new_levels
from ._pipeline import ONE, UNSURE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any


class Faults:
    """`open` and `short` are tuples of LED indices. False when both are empty."""

    def __init__(self, opens: "Iterable[int]", shorts: "Iterable[int]") -> None:
        self.open = tuple(opens)
        self.short = tuple(shorts)

    def __bool__(self) -> bool:
        return bool(self.open or self.short)

    def __repr__(self) -> str:
        return "Faults(open=%r, short=%r)" % (self.open, self.short)


def fitted_leds(only: "Any", count: int) -> "list[int]":
    """The LEDs to scan, checked and in order."""
    if only is None:
        return list(range(count))
    if isinstance(only, (int, float)):
        raise TypeError("only must be None or a sequence of LED indices, not %r" % (only,))
    return sorted({integer("an LED in only", led, 0, count - 1) for led in only})


def scan(
    chip: "Any", only: "Any", settings: bytearray, detect: "Callable[[Any, bool], set[int]]"
) -> Faults:
    """Scan under `settings`. `detect(chip, shorts)` returns the open, or the shorted, LEDs."""
    fitted = fitted_leds(only, len(chip))
    if not fitted:
        return Faults((), ())
    _fit_scales(chip, settings, len(fitted))
    pattern = new_levels(len(chip), chip.frame_bits)
    for led in fitted:
        pattern[led] = chip._top

    pusher = chip._pusher
    saved = chip._wanted, chip._asleep, pusher.frame, pusher.gain, pusher.weights
    try:
        if chip._asleep:
            chip._rouse()
        # The pattern goes the way of any frame, so no current rises under the wrong one.
        pusher.pending |= UNSURE
        chip._wanted, pusher.frame, pusher.gain = settings, pattern, ONE
        pusher.weights = chip._supply(settings)[0]
        with chip._lock:
            chip._measure()
            chip._load(ONE)
            chip._latch()
            chip._finish()
            opens = detect(chip, False)
            shorts = detect(chip, True)
    finally:
        pusher.pending |= UNSURE
        chip._wanted, chip._asleep, pusher.frame, pusher.gain, pusher.weights = saved
    chip.show()
    return Faults((led for led in fitted if led in opens), (led for led in fitted if led in shorts))


def _fit_scales(chip: "Any", settings: bytearray, lit: int) -> None:
    """Give every output the highest scaling that keeps `lit` LEDs within the limits."""
    needed_ma = allowed_ma = lit * chip._supply(settings)[1]
    if chip._limit_ma is not None:
        allowed_ma = min(allowed_ma, chip._limit_ma)
    if chip._chain and allowed_ma >= needed_ma / 255:
        allowed_ma = chip._chain.make_room(chip, allowed_ma)
    scaling = int(255 * (allowed_ma / needed_ma))
    if not scaling:
        raise ValueError("limit_ma must leave at least %.2f mA for a scan" % (needed_ma / 255))
    for first, count in chip._SCALING_RUNS:
        settings[first : first + count] = bytes((scaling,)) * count
