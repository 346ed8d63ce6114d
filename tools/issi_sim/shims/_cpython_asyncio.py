"""CPython's asyncio on the virtual clock, with MicroPython's additions.

As on a board there is one event loop, and it is there before `run()`. It also outlives each
bench, so an Event or a Lock made at import time stays usable.
"""

import asyncio
import math
import sys
import traceback
from collections.abc import Awaitable, Coroutine
from typing import Any

from issi_sim.errors import Reboot, TimeUp
from issi_sim.shims import active
from issi_sim.shims._patches import Patches
from issi_sim.shims.callers import ByCaller

_UNWIND_ROUNDS = 20  # for tasks that await in their `finally` blocks


class _Loop(asyncio.BaseEventLoop):
    """A loop with no sockets, that waits by moving the clock."""

    def __init__(self) -> None:
        super().__init__()
        self._selector = self
        self.unwinding = False
        self.failed: list[asyncio.Task[Any]] = []

    def create_task(self, coro: Any, **options: Any) -> asyncio.Task[Any]:
        task = super().create_task(coro, **options)
        # A turn late, so that whoever awaits the task has its exception first.
        task.add_done_callback(lambda _: self.call_soon(self._report, task))
        return task

    def _report(self, task: asyncio.Task[Any]) -> None:
        error = _unheard(task)
        if error and not self.unwinding:
            self.failed.append(task)
            print("Task exception wasn't retrieved", file=sys.stderr)
            traceback.print_exception(error)

    def time(self) -> float:
        return active.current.clock.ns / 1e9 if active.current else 0.0

    def select(self, timeout: float | None) -> list[object]:
        if self.unwinding:
            return []
        if timeout == 0:
            active.mcu().read()
        else:
            active.mcu().check()
            active.mcu().wait(None if timeout is None else math.ceil(timeout * 1e9))
        return []

    def default_exception_handler(self, context: dict[str, Any]) -> None:
        stopped = isinstance(context.get("exception"), (TimeUp, Reboot))
        if not (stopped or self.unwinding or "future" in context):  # tasks go to _report
            super().default_exception_handler(context)

    def close(self) -> None:
        """Stays open, as MicroPython's does."""

    def _process_events(self, events: object) -> None:
        """There are no sockets."""

    def _write_to_self(self) -> None:
        """The loop never blocks, so it needs no waking."""

    def __del__(self) -> None:
        """It holds nothing that needs closing."""


def _unheard(task: Any) -> Exception | None:
    """What a task raised, if nobody has asked. `task.exception()` would count as asking."""
    error = task._exception if task._log_traceback else None
    return error if isinstance(error, Exception) else None


_loop = _Loop()


class ThreadSafeFlag:
    """An event that an interrupt handler may set, and that `wait` clears."""

    def __init__(self) -> None:
        self._event = asyncio.Event()
        self.set = self._event.set
        self.clear = self._event.clear

    async def wait(self) -> None:
        await self._event.wait()
        self._event.clear()


def sleep_ms(ms: int, /) -> Coroutine[Any, Any, None]:
    return asyncio.sleep(max(0, active.integer(ms)) / 1000)


def wait_for_ms(awaitable: Awaitable[Any], timeout: int | None) -> Coroutine[Any, Any, Any]:
    return asyncio.wait_for(awaitable, None if timeout is None else timeout / 1000)


def run(main: Awaitable[Any], **_: object) -> Any:
    try:
        return _loop.run_until_complete(main)
    finally:
        if active.mcu().halt:  # whatever the tasks made of it
            active.mcu().check()


def _get_loop() -> asyncio.AbstractEventLoop:
    return asyncio._get_running_loop() or _loop


def _create_task(coroutine: Coroutine[Any, Any, Any], **options: Any) -> asyncio.Task[Any]:
    return _get_loop().create_task(coroutine, **options)


def _gather(*awaitables: Awaitable[Any], return_exceptions: bool = False) -> Awaitable[Any]:
    futures = [asyncio.ensure_future(each, loop=_get_loop()) for each in awaitables]
    return asyncio.tasks.gather(*futures, return_exceptions=return_exceptions)


def drop_tasks() -> Exception | None:
    """End every task, as a reset does. Returns the first exception that nobody awaited."""
    if _loop.is_running():
        return None
    errors = [error for error in map(_unheard, _loop.failed) if error]
    _loop.failed.clear()
    _loop.unwinding = True
    try:
        for _ in range(_UNWIND_ROUNDS):
            tasks = asyncio.all_tasks(_loop)
            if not tasks:
                break
            for task in tasks:
                task.cancel()
            _loop.call_soon(_loop.stop)
            _loop.run_forever()
    finally:
        _loop.unwinding = False
        for queue in ("_ready", "_scheduled"):
            getattr(_loop, queue).clear()
        _loop.set_exception_handler(None)
    return errors[0] if errors else None


_STAND_INS = {
    "run": ByCaller(asyncio.run, run),
    "create_task": ByCaller(asyncio.create_task, _create_task),
    "gather": ByCaller(asyncio.gather, _gather),
    "get_event_loop": ByCaller(asyncio.get_event_loop, _get_loop),
    "new_event_loop": ByCaller(asyncio.new_event_loop, lambda: _loop),
}


def add(patches: Patches, platform: str | None) -> None:
    names: dict[str, object] = dict(_STAND_INS)
    if platform != "blinka":
        names.update(sleep_ms=sleep_ms, wait_for_ms=wait_for_ms)
    if platform in (None, "micropython"):
        names.update(ThreadSafeFlag=ThreadSafeFlag)
    for name, value in names.items():
        patches.set(vars(asyncio), name, value)
