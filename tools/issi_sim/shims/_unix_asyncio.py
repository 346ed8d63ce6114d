"""MicroPython's own asyncio on the virtual clock.

Its C task queue reads the real clock, so the queue and the task are replaced, and nothing else.
"""

import sys

from issi_sim.shims import active, time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.shims._patches import Patches

asyncio: "Any" = __import__("asyncio")
core = asyncio.core
_failed: "list[tuple[Task, Exception]]" = []


def _ticks() -> int:
    """`ticks_ms` at no cost: the loop is charged once a turn."""
    mcu = active.mcu()
    return ((mcu.clock.ns - mcu.boot_ns) // 1_000_000 + mcu.tick_offsets[1]) & 0x3FFFFFFF


class TaskQueue:
    def __init__(self) -> None:
        self._tasks: "list[Task]" = []  # soonest first

    def peek(self) -> "Task | None":
        return self._tasks[0] if self._tasks else None

    def push(self, task: "Task", key: "int | None" = None) -> None:
        task.data = None
        task.ph_key = _ticks() if key is None else key
        at = len(self._tasks)
        while at and time.ticks_diff(self._tasks[at - 1].ph_key, task.ph_key) > 0:
            at -= 1
        self._tasks.insert(at, task)

    def pop(self) -> "Task":
        return self._tasks.pop(0)

    def remove(self, task: "Task") -> None:
        if task in self._tasks:
            self._tasks.remove(task)


class Task:
    """The attributes are those that `asyncio.core` works on.

    `state` is true while it runs (a queue, once awaited), then None, or False when awaited.
    `data` is what it waits on, or the exception to resume it with, or the one that ended it.
    """

    def __init__(self, coro: "Any", _globals: object = None) -> None:
        self.coro = coro
        self.data: "Any" = None
        self.state: "Any" = True
        self.ph_key = 0

    def __iter__(self) -> "Task":
        if self.done():
            self.state = False
        elif self.state is True:
            self.state = TaskQueue()
        elif not isinstance(self.state, TaskQueue):
            raise RuntimeError("can't wait")
        return self

    def __next__(self) -> None:
        if self.done():
            raise self.data
        self.state.push(core.cur_task)
        core.cur_task.data = self

    def done(self) -> bool:
        return not self.state

    def cancel(self) -> bool:
        if self.done():
            return False
        if self is core.cur_task:
            raise RuntimeError("can't cancel self")
        task = self
        while isinstance(task.data, Task):  # the one that it awaits is cancelled in its place
            task = task.data
        if hasattr(task.data, "remove"):
            task.data.remove(task)
            core._task_queue.push(task)
        elif time.ticks_diff(task.ph_key, _ticks()) > 0:
            core._task_queue.remove(task)
            core._task_queue.push(task)
        task.data = core.CancelledError
        return True


_RealIOQueue: "Any" = core.IOQueue


class _IOQueue(_RealIOQueue):
    def wait_io_event(self, ms: int) -> None:
        waiting = len(self.map)
        super().wait_io_event(0)
        if ms == 0 or len(self.map) < waiting:
            active.mcu().read()
        else:
            active.mcu().check()
            active.mcu().wait(None if ms < 0 else ms * 1_000_000)
            super().wait_io_event(0)


def _task_failed(loop: "Any", context: "dict[str, Any]") -> None:
    if active.current:
        _failed.append((context["future"], context["exception"]))
    loop.default_exception_handler(loop, context)


def run(main: "Any") -> "Any":
    return asyncio.run(main)


def drop_tasks() -> "Exception | None":
    """Forget every task, as a reset does. Returns the first exception that nobody awaited."""
    errors = [error for task, error in _failed if task.state is None]
    _failed.clear()
    core.new_event_loop()
    core.cur_task = None
    core.Loop.set_exception_handler(_task_failed)
    return errors[0] if errors else None


def add(patches: "Patches", platform: "str | None") -> None:
    names = {
        "ticks": _ticks,
        "ticks_add": time.ticks_add,
        "ticks_diff": time.ticks_diff,
        "Task": Task,
        "TaskQueue": TaskQueue,
        "IOQueue": _IOQueue,
        "_task_queue": TaskQueue(),
        "_io_queue": _IOQueue(),
    }
    for name, value in names.items():
        patches.set(core.__dict__, name, value)
    patches.set(asyncio.__dict__, "Task", Task)
    patches.set(sys.modules, "uasyncio", asyncio)
    core.Loop.set_exception_handler(_task_failed)
