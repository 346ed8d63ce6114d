"""Runs a program on the simulated microcontroller, through its resets, until its time is up."""

from issi_sim._runtime import ON_HOST
from issi_sim.errors import Reboot, TimeUp
from issi_sim.shims import active

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.mcu import Mcu

_BOOT_NS = 10_000_000  # so that a reset loop, too, runs out of time


def run(mcu: "Mcu", program: "Any", seconds: "float | None", reboot: bool) -> "Any":
    if not (callable(program) or hasattr(program, "send")):
        raise TypeError("run() takes a function or a coroutine, not %r" % (program,))
    if seconds is not None and not 0 <= seconds < 1e9:
        raise ValueError("seconds must be None or a time from 0 up, not %r" % (seconds,))
    if mcu.running:
        raise RuntimeError("run() cannot be called from the program that it is running")
    mcu.running = True
    mcu.deadline = None if seconds is None else mcu.clock.ns + round(seconds * 1_000_000) * 1000
    try:
        while True:
            try:
                return _boot(mcu, program)
            except Reboot as request:
                _restart(mcu, request, reboot)
                if not (reboot and callable(program)):
                    return None
    except TimeUp:
        mcu.masked = 0
        return None
    finally:
        mcu.running = False
        mcu.deadline = mcu.halt = None


def _boot(mcu: "Mcu", program: "Any") -> "Any":
    watchdog = None
    if ON_HOST:
        from issi_sim._watchdog import Watchdog

        watchdog = Watchdog(mcu)
    try:
        result = program() if callable(program) else program
        if hasattr(result, "send"):
            result = _event_loop(mcu).run(result)
    except Exception:
        if not mcu.halt:  # else it came from clean-up code that a board would never have run
            raise
    finally:
        if watchdog:
            watchdog.close()
        halt, mcu.halt = mcu.halt, mcu.halt or TimeUp()
        try:
            unheard = _event_loop(mcu).drop_tasks() if mcu is active.current else None
        finally:
            mcu.halt = None
        if unheard:  # a board only prints what a task raised, but a test must fail
            raise unheard
    if halt:
        raise halt
    return result


def _event_loop(mcu: "Mcu") -> "Any":
    if mcu is not active.current:
        raise RuntimeError("a coroutine needs the shims: call bench.install() first")
    from issi_sim.shims._install import event_loop

    return event_loop


def _restart(mcu: "Mcu", request: Reboot, reboot: bool) -> None:
    # A Pico holds its pins through deep sleep, and resets on waking.
    mcu.stop_timers()
    mcu.masked = 0
    try:
        if request.sleep_ms is not None:
            mcu.sleep(request.sleep_ms * 1_000_000)
        elif mcu.deadline is not None or (reboot and mcu.clock.next_ns is not None):
            mcu.wait(None)
        elif reboot:
            raise TimeUp  # asleep for good
    except Reboot:
        mcu.halt = None
    mcu.reset(request.cause)
    mcu.sleep(_BOOT_NS)
    mcu.boot_ns = mcu.clock.ns
