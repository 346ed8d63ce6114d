"""The clock and the step/run/cancel life of whatever plays over time."""

import sys
import time

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Coroutine
    from typing import Any

# Every tick counter wraps at a multiple of 2**29 ms, so one mask undoes them all.
LONGEST_MS = 0x1FFFFFFF


def _host_ticks_ms() -> int:
    return time.monotonic_ns() // 1_000_000


def find_ticks_ms() -> "Callable[[], int]":
    if sys.implementation.name == "circuitpython":
        import supervisor

        return supervisor.ticks_ms
    return getattr(time, "ticks_ms", _host_ticks_ms)


class Timed:
    """Plays by the clock, not by the number of steps. The clock starts at the first step."""

    def __init__(self) -> None:
        self._ticks_ms = find_ticks_ms()
        self._last: "int | None" = None
        self._playing = True

    def step(self) -> bool:
        """Show the frame that is due. True while there is more to come."""
        if self._playing:
            now = self._ticks_ms()
            last = self._last
            self._last = now
            if last is None:
                self._begin()
                last = now
            if not self._advance((now - last) & LONGEST_MS):
                self._playing = False
        return self._playing

    def run(self, frame_ms: int = 10) -> "Coroutine[Any, Any, None]":
        """Await this to step to the end, `frame_ms` apart. Cancelling the task cancels this."""
        from ._tasks import play

        return play(self, frame_ms)

    def cancel(self) -> None:
        """Stop, and leave the light where it is."""
        self._playing = False

    def _begin(self) -> None:
        pass

    def _advance(self, ms: int) -> bool:
        """Move on by `ms` and show the result; return whether there is more."""
        raise NotImplementedError
