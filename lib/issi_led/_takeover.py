"""The first show() after reset=False, when the chip may be showing anything."""

from micropython import const

from ._layout import GATE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EVERY_KIND = const(0xFF)


class Takeover:
    def __init__(self, delivery: "Any") -> None:
        """Makes the buffers now, so that show() need not allocate."""
        self.delivery = delivery
        controls = delivery.controls
        self.reads = []
        if controls.READABLE:
            single = {(first, 1) for first, count, _, _ in controls.CURRENTS if count == 1}
            runs = [(controls.RUN_REGISTER, 1)] + sorted(single) + list(controls.SCALING_RUNS)
            held = memoryview(delivery.held)
            self.reads = [(bytes((first,)), held[first : first + count]) for first, count in runs]

    def prepare(self) -> int:
        """Adjust the staged settings, and return the kinds of run to send before the latch."""
        delivery = self.delivery
        controls = delivery.controls
        if controls.READABLE:
            register, shift = controls.FREQUENCY_FIELD
            if register != controls.RUN_REGISTER:
                # The PWM mode is in the other register, and not every pair is legal. Code 0 suits
                # every mode, so it goes first, and the real one after the latch.
                delivery.image[register] &= ~(7 << shift)
            if delivery.chain or controls.limit_ma is not None:
                self._keep_within_limit()
                return _EVERY_KIND
        if delivery.image[delivery.gate] == delivery.closed:
            return _EVERY_KIND
        # The gate is left alone: a lit chip must not blink, and a sleeping one must stay dark.
        return _EVERY_KIND ^ GATE

    def _keep_within_limit(self) -> None:
        """Read the currents, so that neither frame is ever shown at the other's."""
        delivery = self.delivery
        controls = delivery.controls
        for register, data in self.reads:
            controls.read_into(register, data)
        # The old frame means something else in another mode, and nothing if the chip is shut down.
        running = controls.RUN_REGISTER
        if (delivery.held[running] ^ delivery.wanted[running]) & controls.MODE_BITS:
            delivery.held[delivery.gate] = delivery.closed
        delivery.hold_currents_down()
