"""On a board `time.sleep` is real, so a driver's wait between transactions must be passed on."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.clock import Clock

_time: "Any" = time


class Gaps:
    """Makes each gap between transactions last as long on the virtual clock as it really did."""

    def __init__(self, clock: "Clock") -> None:
        self._clock = clock
        self._began: "tuple[int, int] | None" = None  # real, virtual

    def begin(self) -> None:
        now = _time.ticks_us() if hasattr(time, "ticks_us") else time.monotonic_ns()
        self._began = (now, self._clock.ns)

    def end(self) -> None:
        if self._began is None:
            return
        real, virtual = self._began
        if hasattr(time, "ticks_us"):
            ns = _time.ticks_diff(_time.ticks_us(), real) * 1000
        else:
            ns = time.monotonic_ns() - real
        self._clock.advance(max(0, virtual + ns - self._clock.ns))
