"""The stopwatch that every timed case uses, and the count of what it allocates."""

import gc
import sys
import time

from .buses import CIRCUITPYTHON, null_bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

MARK_PIN = 22
NO_WIRE_PIN = 21


def _output(number: int) -> "Callable[[int], None]":
    if not CIRCUITPYTHON:
        from machine import Pin

        return Pin(number, Pin.OUT, value=0).value
    import board
    import digitalio

    pin = digitalio.DigitalInOut(getattr(board, "GP%d" % number))
    pin.switch_to_output()

    def put(level: int) -> None:
        pin.value = level

    return put


def _clock() -> "tuple[Any, Any, int]":
    """The finest clock here: its reading, the difference of two, and a tick in nanoseconds."""
    timers: "Any" = time
    if sys.implementation.name == "micropython":
        return timers.ticks_us, timers.ticks_diff, 1000
    read = timers.monotonic_ns if CIRCUITPYTHON else timers.perf_counter_ns
    return read, lambda later, earlier: later - earlier, 1


class Rig:
    """Times actions, and gathers the results in `cases`, in the order that they ran.

    On the emulator an action is framed by a pulse on a pin, which the host times to the cycle.
    Every second round, another pin asks the host for a wire that takes no time.
    """

    def __init__(self, emulated: bool, hz: int, rounds: int) -> None:
        if emulated:  # The firmware's own I2C: the models behind it cost no emulated time.
            import wiring

            self.bus = wiring.i2c(hz)
        else:
            self.bus = null_bus()
        self.cases: "list[dict[str, Any]]" = []
        self._mark = _output(MARK_PIN) if emulated else None
        self._no_wire = _output(NO_WIRE_PIN) if emulated else None
        self._fewest_frames = 2 if emulated else 20
        self._rounds = rounds
        self.time("stopwatch", None, None)

    def time(self, name: str, prepare: "Any", act: "Any", cycle: int = 2) -> "dict[str, Any]":
        """Time `act()` over whole cycles of frames, after one frame to warm up.

        `prepare(frame)` comes before each, and is not timed.
        """
        frames = -(-self._fewest_frames // cycle) * cycle
        if act:
            prepare(frames - 1)
            act()
        run = self._pulse if self._mark else self._watch
        rounds = []
        for number in range(self._rounds):
            if self._no_wire:
                self._no_wire(number & 1)
            if not (self._mark and number):  # The emulator's rounds are short, and this is slow.
                gc.collect()
            rounds.append(run(prepare, act, frames))
        self.cases.append({"name": name, "frames": frames, "rounds": rounds})
        return self.cases[-1]

    def _pulse(self, prepare: "Any", act: "Any", frames: int) -> None:
        mark: "Any" = self._mark
        for frame in range(frames):
            if act:
                prepare(frame)
                mark(1)
                act()
                mark(0)
            else:
                mark(1)
                mark(0)

    def _watch(self, prepare: "Any", act: "Any", frames: int) -> "list[tuple[int, int, int]]":
        read, between, tick_ns = _clock()
        bus = self.bus
        laps = []
        for frame in range(frames):
            bus.bytes = bus.writes = 0
            if act:
                prepare(frame)
                start = read()
                act()
                end = read()
            else:
                start = read()
                end = read()
            laps.append((between(end, start) * tick_ns, bus.bytes, bus.writes))
        return laps


def allocated(act: "Any") -> "int | None":
    """The bytes that `act()` takes from the heap. None on CPython, which cannot tell."""
    in_use = getattr(gc, "mem_alloc", None)
    if not in_use:
        return None
    gc.disable()
    try:
        before = in_use()
        act()
        return in_use() - before
    finally:
        gc.enable()
