"""The IS31BL3228's wire where interrupts cannot be masked (Blinka): time it, and resend."""

import time

import digitalio
from microcontroller import delay_us as wait

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LONGEST_PHASE_NS = 75_000
_HOLD_US = 1000
_TRIES = 8


def claim(method: "str | None") -> "Any":
    """Return `send`, if the caller has asked for bit-bang by name."""
    if not method:
        raise ValueError(
            "interrupts cannot be masked here, so a change of level may flash: "
            "pass method='bitbang' to accept that"
        )
    return send


def send(pin: "digitalio.DigitalInOut", count: int) -> None:
    if not count:
        pin.value = False
        return
    try:
        for _ in range(_TRIES):
            longest = _burst(pin, count)
            if longest <= _LONGEST_PHASE_NS:
                return
            # Let the chip clear its counter. Counts are absolute, so the next one mends all.
            wait(_HOLD_US)
        raise OSError(
            "IS31BL3228 turned off: %d bursts in a row had a pulse over 75 us (the last %d us). "
            "The computer is too busy, or this GPIO is too slow" % (_TRIES, longest // 1000)
        )
    except BaseException:
        # Left high, the chip would keep part of a burst, which is too bright.
        pin.value = False
        wait(_HOLD_US)
        raise


def _burst(pin: "digitalio.DigitalInOut", count: int) -> int:
    """Send one burst, and return the most ns that any of its phases can have lasted.

    It goes on after a stall: the chip may not have timed out yet, and then nothing shows.
    """
    now = time.monotonic_ns
    longest = 0
    # An edge comes at some point inside its write, so a phase is timed from before the write
    # that starts it until after the write that ends it.
    before_last = before = now()
    for phase in range(2 * count):
        pin.value = phase & 1
        after = now()
        longest = max(longest, after - before_last)
        before_last, before = before, after
        while now() - after < 1000:  # a fast computer could make a phase under the shortest
            pass
    return longest
