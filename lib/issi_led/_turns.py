"""Sharing a bus among CPython's threads.

Blinka's lock is a flag with no queue. A thread gives way to others mostly while it writes, with
the flag set, so one that shows frames back to back would keep the bus for ever. The flag still
guards the bus; this only decides who tries it next.
"""

import threading
import time
import weakref
from collections.abc import Callable
from typing import Any

_TRIES = 500  # 1 ms apart
_LONGEST_TURN_S = 5  # far more than a fault scan takes
_HAND_OVER_S = 0.05
_PAUSE_S = 0.0001


class Queue:
    """The threads that want one bus for a driver. The first has it, or is the next to."""

    def __init__(self, bus: Any) -> None:
        self.bus = bus
        self.threads: list[int] = []
        self.moved = threading.Condition()

    def join(self) -> None:
        """Wait to be first. The wait has an end, so a thread that died in line hangs nobody."""
        me = threading.get_ident()
        with self.moved:
            self.threads.append(me)
            while me in self.threads and self.threads[0] != me:
                first = self.threads[0]
                if not self.moved.wait(_LONGEST_TURN_S) and self.threads[:1] == [first]:
                    del self.threads[0]
                    self.moved.notify_all()

    def leave(self) -> None:
        me = threading.get_ident()
        with self.moved:
            self.threads = [thread for thread in self.threads if thread != me]
            self.moved.notify_all()


_queues: "weakref.WeakValueDictionary[int, Queue]" = weakref.WeakValueDictionary()
_making = threading.Lock()


class Turn:
    """One driver's lock. `bus` has the flag: behind a TCA9548A, it is the bus above."""

    def __init__(self, bus: Any, try_lock: Callable[[], bool], unlock: Callable[[], None]) -> None:
        with _making:
            self._queue = _queues.setdefault(id(bus), Queue(bus))
        self._try_lock = try_lock
        self._unlock = unlock
        self._never = threading.Event()

    def take(self) -> bool:
        """Lock the bus. False if other code has held it for half a second."""
        taken = False
        try:
            self._queue.join()
            taken = self._try_lock() or self._wait_for_other_code()
        finally:
            if not taken:
                self._queue.leave()
        return taken

    def give_back(self) -> None:
        try:
            self._unlock()
            if threading.active_count() > 1:
                self._never.wait(_PAUSE_S)  # an I2CDevice polls the flag, so let it see it clear
        finally:
            self._queue.leave()

    def _wait_for_other_code(self) -> bool:
        """Poll the flag. Meanwhile the bus's unlock() keeps its caller from taking it back."""
        bus, me, over = self._queue.bus, threading.get_ident(), threading.Event()
        unlock = bus.unlock

        def hand_over() -> None:
            unlock()
            if threading.get_ident() != me:
                over.wait(_HAND_OVER_S)

        members = getattr(bus, "__dict__", {})
        own = "unlock" in members
        try:
            members["unlock"] = hand_over
            for _ in range(_TRIES):
                time.sleep(0.001)
                if self._try_lock():
                    return True
            return False
        finally:
            if own:
                members["unlock"] = unlock
            else:
                members.pop("unlock", None)
            over.set()
