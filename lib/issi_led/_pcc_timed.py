"""The IS31BL3228's wire where interrupts cannot be masked (Blinka, Zephyr): time it, and resend."""

import time

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_LONGEST_PHASE_NS = const(75_000)
_HOLD_US = const(1000)
_TRIES = const(8)


class Sender:
    """Sends on a machine.Pin. It must be asked for by name, as `method`."""

    def __init__(self, method: "str | None", wait: "Callable[[int], None]") -> None:
        if not method:
            raise ValueError(
                "interrupts cannot be masked here, so a change of level may flash: "
                "pass method='bitbang' to accept that"
            )
        self.wait = wait

    def write(self, pin: "Any", level: int) -> None:
        pin(level)

    def now(self) -> int:
        return time.ticks_us()  # type: ignore[attr-defined]

    def ns_between(self, before: int, after: int) -> int:
        return 1000 * time.ticks_diff(after, before)  # type: ignore[attr-defined]

    def send(self, pin: "Any", count: int) -> None:
        if not count:
            self.write(pin, 0)
            return
        try:
            for _ in range(_TRIES):
                longest = self._burst(pin, count)
                if longest <= _LONGEST_PHASE_NS:
                    return
                # Let the chip clear its counter. Counts are absolute, so the next one mends all.
                self.wait(_HOLD_US)
            raise OSError(
                "IS31BL3228 turned off: %d bursts in a row had a pulse over 75 us (the last %d us)."
                " The computer is too busy, or this GPIO is too slow" % (_TRIES, longest // 1000)
            )
        except BaseException:
            # Left high, the chip would keep part of a burst, which is too bright.
            self.write(pin, 0)
            self.wait(_HOLD_US)
            raise

    def _burst(self, pin: "Any", count: int) -> int:
        """Send one burst, and return the most ns that any of its phases can have lasted.

        It goes on after a stall: the chip may not have timed out yet, and then nothing shows.
        """
        write, now, ns_between = self.write, self.now, self.ns_between
        longest = 0
        # An edge comes at some point inside its write, so a phase is timed from before the write
        # that starts it until after the write that ends it.
        before_last = before = now()
        for phase in range(2 * count):
            write(pin, phase & 1)
            after = now()
            longest = max(longest, ns_between(before_last, after))
            before_last, before = before, after
            while ns_between(after, now()) < 1000:  # or a phase could be under the shortest
                pass
        return longest


class BlinkaSender(Sender):
    """Sends on a DigitalInOut. Blinka drives a new output low, so a burst's first low makes it."""

    def __init__(self, method: "str | None", wait: "Callable[[int], None]", output: object) -> None:
        super().__init__(method, wait)
        self.output = output

    def write(self, pin: "Any", level: int) -> None:
        if pin.direction is self.output:
            pin.value = level
        else:
            pin.direction = self.output

    def now(self) -> int:
        return time.monotonic_ns()

    def ns_between(self, before: int, after: int) -> int:
        return after - before
