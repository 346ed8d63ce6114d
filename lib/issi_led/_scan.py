"""The open and short scan: shows a dim test pattern, has the chip look, and puts all back."""

from ._checks import integer
from ._shade import NO_LIMIT, ONE, new_levels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    Detect = Callable[[Any, bool], set[int]]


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


def scan(controls: "Any", only: "Any", settings: bytearray, detect: "Detect") -> Faults:
    """Scan under `settings`. `detect(controls, shorts)` returns the open, or the shorted, LEDs."""
    chip = controls.chip
    delivery = controls.delivery
    delivery.check_frame()
    fitted = fitted_leds(only, len(chip))
    if not fitted:
        return Faults((), ())
    _fit_scales(controls, settings, len(fitted))
    pattern = new_levels(len(chip), chip.frame_bits)
    for led in fitted:
        pattern[led] = chip._top

    shader = controls.shader
    saved = delivery.wanted, delivery.asleep, shader.frame
    shading = shader.curve, shader.gain, shader.weights, shader.budget
    try:
        # The pattern goes the way of any frame, so no current rises under the wrong one.
        delivery.want_asleep(False)
        delivery.wanted, shader.frame = settings, pattern
        shader.configure(shader.curve, ONE, controls.supply(settings)[0], NO_LIMIT)
        delivery.measure()
        with delivery.wire:
            delivery.load(ONE)
            delivery.latch()
            opens = detect(controls, False)
            shorts = detect(controls, True)
    finally:
        delivery.forget()
        delivery.wanted, delivery.asleep, shader.frame = saved
        shader.configure(*shading)
    delivery.show()
    return Faults((led for led in fitted if led in opens), (led for led in fitted if led in shorts))


def _fit_scales(controls: "Any", settings: bytearray, lit: int) -> None:
    """Give every output the highest scaling that keeps `lit` LEDs within the limits."""
    needed_ma = allowed_ma = lit * controls.supply(settings)[1]
    if controls.limit_ma is not None:
        allowed_ma = min(allowed_ma, controls.limit_ma)
    if controls.delivery.chain and allowed_ma >= needed_ma / 255:
        allowed_ma = controls.delivery.chain.make_room(controls.delivery, allowed_ma)
    scaling = int(255 * (allowed_ma / needed_ma))
    if not scaling:
        raise ValueError("limit_ma must leave at least %.2f mA for a scan" % (needed_ma / 255))
    for first, count in controls.SCALING_RUNS:
        settings[first : first + count] = bytes((scaling,)) * count
