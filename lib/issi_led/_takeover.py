"""The first show() after reset=False, when the chip may be showing anything."""

from micropython import const

from ._layout import GATE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EVERY_KIND = const(0xFF)


def prepare(delivery: "Any") -> int:
    """Adjust the staged settings, and return the kinds of run to send before the latch."""
    controls = delivery.controls
    if controls.READABLE:
        register, shift = controls.FREQUENCY_FIELD
        if register != controls.RUN_REGISTER:
            # The PWM mode is in the other register, and not every pair is legal. Code 0 suits
            # every mode, so it goes first, and the real one after the latch.
            delivery.image[register] &= ~(7 << shift)
        if delivery.chain or controls.limit_ma is not None:
            _read_currents(delivery)
            delivery.lower(delivery.image, delivery.held)
            return _EVERY_KIND
    if delivery.image[delivery.gate] == delivery.closed:
        return _EVERY_KIND
    # The gate is left alone: a lit chip must not blink, and a sleeping one must stay dark.
    return _EVERY_KIND ^ GATE


def _read_currents(delivery: "Any") -> None:
    """Learn the currents, so that neither frame is ever shown at the other's, over the limit."""
    controls = delivery.controls
    held = delivery.held
    single = {(first, 1) for first, count, _, _ in controls.CURRENTS if count == 1}
    for first, count in sorted(single) + list(controls.SCALING_RUNS):
        held[first : first + count] = controls.read(first, count)
    if not controls.read(controls.RUN_REGISTER, 1)[0] & 1:
        held[delivery.gate] = delivery.closed
