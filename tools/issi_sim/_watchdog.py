"""Keeps virtual time moving under a loop that calls no shim, such as `while not done: pass`.

CPython only, and only where there is a CPU-time signal (not on Windows).
"""

import signal
import threading
from types import FrameType

from issi_sim.mcu import Mcu
from issi_sim.shims.callers import is_program

_PATIENCE_S = 0.5  # of CPU time with the virtual clock standing still
_HURRY_S = 0.002
_LONGEST_STEP_NS = 10_000_000_000
_FIRST_STEP_NS = 1_000_000


class Watchdog:
    def __init__(self, mcu: Mcu) -> None:
        self._mcu = mcu
        self._seen_ns = mcu.clock.ns
        self._stuck_ns = 0
        self._patience = _PATIENCE_S
        self._armed = (
            hasattr(signal, "setitimer")
            and threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGVTALRM) == signal.SIG_DFL
        )
        if self._armed:
            signal.signal(signal.SIGVTALRM, self._look)
            self._look_again(_PATIENCE_S)

    def close(self) -> None:
        if self._armed:
            self._armed = False
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            signal.signal(signal.SIGVTALRM, signal.SIG_DFL)

    def _look_again(self, seconds: float) -> None:
        if self._armed:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)

    def _look(self, _signal: int, frame: FrameType | None) -> None:
        mcu = self._mcu
        if mcu.clock.ns != self._seen_ns:
            self._seen_ns, self._stuck_ns = mcu.clock.ns, 0
            self._look_again(self._patience)
            return
        try:
            if _in_program(frame):
                self._patience = _HURRY_S  # a program that spins once will spin again
                step = min(max(_FIRST_STEP_NS, self._stuck_ns // 8), _LONGEST_STEP_NS)
                self._stuck_ns += step
                mcu.sleep(step)
        finally:
            self._seen_ns = mcu.clock.ns
            self._look_again(_HURRY_S)


def _in_program(frame: FrameType | None) -> bool:
    """True if the program itself was interrupted, and not a device or listener of the bench's."""
    if frame is None or not is_program(frame.f_globals):
        return False
    while frame:
        if frame.f_globals.get("__name__") in ("issi_sim.clock", "issi_sim.bus", "issi_sim.pins"):
            return False
        frame = frame.f_back
    return True
