"""Ends a run: gently at the next frame, and by force if no frame comes."""

import _thread
import signal
import sys
import threading
import time
from types import FrameType
from typing import Any

from issi_tools.runner.board.script import run_script

_LOOK_SECONDS = 0.1
_ASKING_SECONDS = 0.5  # between a Ctrl-C and force, and between one use of force and the next
_STALL_SECONDS = 5.0  # with no frame, beyond the time that the script has left


class Stopper:
    """Takes over Ctrl-C for a `with` block.

    A script that neither sleeps nor uses the bus stops the virtual clock, so `seconds` would never
    come. Wall time stands in while that lasts; then KeyboardInterrupt is raised in the main thread.
    """

    def __init__(self, seconds: float | None) -> None:
        self.interrupted = False
        self.forced = False
        self._seconds = seconds
        self._due: float | None = None  # the wall time at which to use force
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> "Stopper":
        if threading.current_thread() is threading.main_thread():
            self._previous = signal.signal(signal.SIGINT, self._on_signal)
            self._tracer = sys.gettrace()
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._thread.ident:
            self._thread.join()
            sys.settrace(self._tracer)
            signal.signal(signal.SIGINT, self._previous)

    def alive(self, seconds: float) -> None:
        """The script's clock has got this far."""
        if self._seconds is not None and not self.interrupted:
            self._due = time.monotonic() + max(self._seconds - seconds, 0) + _STALL_SECONDS

    def start_wall_clock(self) -> None:
        """For a real board, whose seconds are ours."""
        if self._seconds is not None:
            self._due = time.monotonic() + self._seconds

    def _on_signal(self, _number: int, frame: FrameType | None) -> None:
        if self._done.is_set():
            return
        if self._due is None or time.monotonic() < self._due:
            # A first Ctrl-C asks, and a second one insists.
            delay = 0 if self.interrupted else _ASKING_SECONDS
            self.interrupted, self._due = True, time.monotonic() + delay
            return
        if self.forced:
            _raise_in_except_clause(frame)
        self.forced = True
        raise KeyboardInterrupt

    def _watch(self) -> None:
        pause = _LOOK_SECONDS
        while not self._done.wait(pause):
            if self._due is not None and time.monotonic() >= self._due:
                pause = _ASKING_SECONDS
                if hasattr(signal, "pthread_kill"):  # which also ends a wait for input
                    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
                else:
                    _thread.interrupt_main()


def _raise_in_except_clause(frame: FrameType | None) -> None:
    """A loop round a bare `except:` survives any exception, but for one from that clause itself."""

    def again(_frame: FrameType, event: str, _argument: object) -> Any:
        if event == "line":
            raise KeyboardInterrupt
        return again

    inside = []
    while frame and frame.f_code is not run_script.__code__:
        inside.append(frame)
        frame = frame.f_back
    if frame:  # else the script is not in this process
        sys.settrace(lambda *_: None)
        for frame in inside:
            frame.f_trace = again
