"""Keeps a script's threads on the one virtual clock, and ends them with the script.

Threads take turns: time passes only for the one that is due first, once all the others wait for
time too. One that stays away is taken to wait on a lock or a queue, and time goes on without it.
"""

import _thread
import sys
import time  # before the shims, so it is real

from issi_tools.runner.board.script import run_script

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from issi_sim.mcu import Mcu

_POLL_SECONDS = 0.0002
_PATIENCE_NS = 250_000_000  # of real time, with a thread that stays away
_SHORT_PATIENCE_NS = 5_000_000  # if it has done so before
_LINGER_NS = 10_000_000


class Threads:
    """The threads of one boot. With `timed`, the run has an end, and so waits for any thread."""

    def __init__(self, mcu: "Mcu", timed: bool) -> None:
        self._mcu = mcu
        self._timed = timed
        self._main = _thread.get_ident()
        self.alive = {self._main: False}  # whether the run waits for it, by thread
        self._lock = _thread.allocate_lock()
        self._due: "dict[int, tuple[int, int]]" = {}  # the time, and a place in the queue
        self._serial = 0
        self._away: "dict[int, bool]" = {}  # has stayed away; true if it still does
        self._ringing: "int | None" = None  # the thread that is inside the clock
        self._advance = mcu.clock.advance
        self._over = False

    def run(self, code: "Any", argv: "list[str]") -> "int | str":
        """As `run_script`."""
        sys.modules["_thread"] = _ThreadModule(self._start_new_thread)  # type: ignore[assignment]
        try:
            status = run_script(code, argv)
            while status == 0 and self._is_awaited():
                self._mcu.sleep(_LINGER_NS)
            return status
        finally:
            sys.modules["_thread"] = _thread
            self._end()

    def start(
        self, launch: "Callable[[Any], Any]", work: "Callable[[], object]", awaited: bool
    ) -> "Any":
        """Have `launch(function)` start a thread that does `work`."""
        self._mcu.clock.advance = self._take_turn  # type: ignore[method-assign]
        started = _thread.allocate_lock()
        started.acquire()

        def live() -> None:
            me = _thread.get_ident()
            self.alive[me] = awaited
            started.release()
            try:
                self._take_turn(0)
                work()
            except SystemExit:
                pass
            except Exception:
                if not (self._over or self._mcu.halt):
                    raise
            except BaseException as reason:  # time is up, or the like: that is for all threads
                if not self._over:
                    self._mcu.halt = self._mcu.halt or reason
            finally:
                del self.alive[me]

        result = launch(live)
        started.acquire()
        return result

    def cut_short(self, thread: int) -> None:
        """End a thread that does not wait for time, if this interpreter can."""

    def _start_new_thread(self, function: "Any", args: "Any", kwargs: "Any" = None) -> "Any":
        return self.start(
            lambda live: _thread.start_new_thread(live, ()),
            lambda: function(*args, **(kwargs or {})),
            self._timed,
        )

    def _is_awaited(self) -> bool:
        return any(awaited and not self._away.get(t) for t, awaited in self.alive.copy().items())

    def _take_turn(self, ns: int) -> None:
        me, clock = _thread.get_ident(), self._mcu.clock
        if me == self._ringing:
            return self._advance(ns)
        with self._lock:
            self._serial += 1
            self._due[me] = clock.ns + ns, self._serial
            if me in self._away:
                self._away[me] = False
        since = 0  # when this thread came first in the queue
        try:
            while True:
                with self._lock:
                    if self._over and me != self._main:
                        raise SystemExit
                    if self._due[me] == min(self._due.values()):
                        since = since or time.time_ns()
                        if self._all_wait(time.time_ns() - since):
                            self._ringing = me
                            try:
                                return self._advance(max(0, self._due.pop(me)[0] - clock.ns))
                            finally:
                                self._ringing = None
                time.sleep(_POLL_SECONDS)
        finally:
            with self._lock:
                self._due.pop(me, None)

    def _all_wait(self, waited_ns: int) -> bool:
        for thread in self.alive.copy():
            if thread not in self._due and not self._away.get(thread):
                if waited_ns < (_SHORT_PATIENCE_NS if thread in self._away else _PATIENCE_NS):
                    return False
                self._away[thread] = True
        return True

    def _end(self) -> None:
        mcu, halt = self._mcu, self._mcu.halt
        mcu.halt = halt or SystemExit()  # so that no thread's clean-up reaches the chips
        try:
            with self._lock:
                self._over = True
                for thread in self.alive.copy():
                    if thread != self._main and thread not in self._due:
                        self.cut_short(thread)
            until = time.time_ns() + _PATIENCE_NS
            while len(self.alive) > 1 and time.time_ns() < until:
                time.sleep(_POLL_SECONDS)
        finally:
            mcu.halt = halt
            mcu.clock.advance = self._advance  # type: ignore[method-assign]


class _ThreadModule:
    """What the script gets for `import _thread`."""

    def __init__(self, start_new_thread: "Callable[..., Any]") -> None:
        self.start_new_thread = start_new_thread

    def __getattr__(self, name: str) -> "Any":
        return getattr(_thread, name)


def refuse() -> None:
    """For the emulator, where the firmware would wait for ever for the second core."""

    def start_new_thread(*_: object) -> None:
        raise RuntimeError("the emulated Pico has no second core: use --target micropython")

    sys.modules["_thread"] = _ThreadModule(start_new_thread)  # type: ignore[assignment]
