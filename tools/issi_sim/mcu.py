"""The simulated microcontroller: where a program's time goes, its interrupts, its pads."""

from issi_sim import _heap
from issi_sim._board_time import Gaps
from issi_sim._runtime import ON_BOARD
from issi_sim.analog import AnalogInputs
from issi_sim.errors import TimeUp
from issi_sim.gpio import Gpio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from issi_sim.bus import Bus
    from issi_sim.clock import Clock
    from issi_sim.pins import Net

PIN_COUNT = 30
BUS_PINS = ((4, 5), (2, 3))  # SDA and SCL of each bus
_QUEUE_DEPTH = 8  # of MicroPython's scheduler on the Pico
_GRACE_NS = 50_000_000  # for a frame or a burst that is under way when time is up
_LONGEST_READ_NS = 1_000_000


class Mcu:
    """What the shims share. Handlers run only between a program's calls, never inside a model."""

    def __init__(
        self, clock: "Clock", net: "Callable[[int], Net]", bus: "Callable[[int], Bus]"
    ) -> None:
        self.clock = clock
        self.bus = bus
        self.analog = AnalogInputs(clock)
        self.gaps = Gaps(clock) if ON_BOARD else None
        self.shimmed = False  # has been behind the importable shims
        self.platform: "str | None" = None
        self.written_for: "str | None" = None  # the firmware that the program's source points to
        self.warned: "set[str]" = set()  # of names that the program uses and its board lacks
        self.checked: "set[tuple[str, str, int]]" = set()  # such a name, and who called it
        self.pin_write_ns = 2000
        self.read_ns = 1000
        self.pin_writes = 0
        self.stalls: "dict[int, tuple[int, bool]]" = {}  # pin write: ns, maskable
        self.running = False  # inside Bench.run
        self.deadline: "int | None" = None
        self.halt: "BaseException | None" = None  # raised by every call while a program unwinds
        self.boots = 0
        self.gpios: "dict[int, Gpio]" = {}
        self._net = net
        self.timers: "list[Any]" = []  # those that are running, each with a _cancel(mcu)
        self._on_reset: "list[Callable[[], object]]" = []
        self.reset("power")

    def reset(self, cause: str) -> None:
        """Start afresh. Only the pads' release is seen from outside."""
        self.stop_timers()
        for fn in self._on_reset:
            fn()
        self._on_reset = []
        for gpio in self.gpios.values():
            gpio.reset()
        self.boots += 1
        self.reset_cause = cause
        self.boot_ns = self.clock.ns
        self.tick_offsets = [0, 0, -65_000]  # ticks_us, ticks_ms, supervisor.ticks_ms
        self.freq = 125_000_000
        self.masked = 0
        self.state: "dict[Any, Any]" = {}  # the peripherals', each under a key of its own
        self._claimed: "set[int]" = set()
        self._pending: "list[tuple[Callable[[Any], object], object]]" = []
        self._in_handler = False
        self._held_ns = 0
        self._polled_ns = 0

    def copy(self, other: "Mcu") -> None:
        """Take on the pins, interrupts and timers that imports have set up on another bench."""
        for number, gpio in other.gpios.items():
            self.gpio(number).copy(gpio)
        for timer in other.timers:
            timer._start(self)

    def stop_timers(self) -> None:
        while self.timers:
            self.timers.pop()._cancel(self)

    def on_reset(self, fn: "Callable[[], object]") -> None:
        """Call `fn()` at the next reset."""
        self._on_reset.append(fn)

    def gpio(self, number: int) -> Gpio:
        if number not in self.gpios:
            self.gpios[number] = Gpio(self._net(number))
        return self.gpios[number]

    def check_free(self, number: int) -> None:
        if number in self._claimed:
            raise ValueError("GP%d in use" % number)

    def claim(self, number: int) -> None:
        """CircuitPython's rule: a pin has one owner."""
        self.check_free(number)
        self._claimed.add(number)

    def release(self, number: int) -> None:
        self._claimed.discard(number)
        if not self.halt:
            self.gpio(number).reset()

    def stop(self, reason: BaseException) -> None:
        """Unwind the program. Its `finally` blocks must not reach the chips: a board runs none."""
        if self.running and not self.halt:
            self.halt = reason
        raise self.halt or reason

    def check(self, busy: bool = False) -> None:
        """Stop the program if it is over. One that is `busy` with output may finish that first."""
        if self.halt:
            raise self.halt
        if self.deadline is not None:
            grace = _GRACE_NS if busy or self.masked else 0
            if self.clock.ns >= self.deadline + grace:
                depth = _heap.unlock()
                reason = TimeUp()
                _heap.relock(depth)
                self.stop(reason)

    def spend(self, ns: int) -> None:
        """The program works for `ns`."""
        self.check(True)
        self._polled_ns = 0
        self._advance(ns)
        self.run_handlers()

    def read(self) -> None:
        """The program reads a clock or a pin.

        A long run of reads is a busy wait. Each then costs 1/64 of the wait so far, which ends
        it under 2 % late and makes a minute of polling cheap.
        """
        self.check()
        ns = max(self.read_ns, min(self._polled_ns >> 6, _LONGEST_READ_NS))
        self._polled_ns += ns
        self._advance(ns)
        self.run_handlers()

    def read_analog(self, number: int) -> int:
        self.read()
        depth = _heap.unlock()
        try:
            return self.analog.read(number)
        finally:
            _heap.relock(depth)

    def before_pin_write(self) -> None:
        ns = self.pin_write_ns
        if self.pin_writes in self.stalls:
            stall_ns, maskable = self.stalls.pop(self.pin_writes)
            if maskable and self.masked:
                self._held_ns += stall_ns
            else:
                ns += stall_ns
        self.pin_writes += 1
        self.spend(ns)

    def write_pin(self, gpio: Gpio, level: int) -> None:
        self.before_pin_write()
        depth = _heap.unlock()
        try:
            gpio.put(level)
        finally:
            _heap.relock(depth)
        self.run_handlers()

    def sleep(self, ns: int) -> None:
        """The program waits for `ns`, while handlers run on time."""
        if ns <= 0:
            self.read()
            return
        end = self.clock.ns + ns
        while self.clock.ns < end:
            self.wait(end - self.clock.ns)

    def wait(self, ns: "int | None") -> None:
        """The program waits for `ns` (None: for ever), or until a handler has run."""
        clock = self.clock
        end = None if ns is None else clock.ns + ns
        self._polled_ns = 0
        while not self.run_handlers() and (end is None or clock.ns < end):
            self.check()
            until = _earlier(end, clock.next_ns)
            if self.deadline is not None and self.deadline > clock.ns:
                until = _earlier(until, self.deadline)
            if until is None:
                raise RuntimeError(
                    "the program waits for ever and nothing can wake it: give run() some seconds"
                )
            self._advance(max(0, until - clock.ns))

    def mask(self, depth: int) -> None:
        """Turn interrupts off (depth above 0) or on. What they missed happens now."""
        self.masked = depth
        if not depth and not self.halt:
            held, self._held_ns = self._held_ns, 0
            self._advance(held)
            self.run_handlers()

    def interrupt(self, handler: "Callable[[Any], object]", argument: object) -> bool:
        """Queue a handler. False if the queue is full, and the call lost."""
        call = (handler, argument)
        if self.masked and call in self._pending:
            return True  # a masked interrupt is one flag, however often it is raised
        if len(self._pending) >= _QUEUE_DEPTH:
            return False
        self._pending.append(call)
        return True

    def run_handlers(self) -> bool:
        """Run what is queued, if interrupts allow. True if anything ran."""
        if not self._pending or self.masked or self._in_handler or self.halt:
            return False
        self._in_handler = True
        try:
            # Only those queued so far: handlers that outrun their timer must not trap the program.
            for _ in range(len(self._pending)):
                handler, argument = self._pending.pop(0)
                handler(argument)
        finally:
            self._in_handler = False
        return True

    def _advance(self, ns: int) -> None:
        depth = _heap.unlock()
        try:
            self.clock.advance(ns)
        finally:
            _heap.relock(depth)


def _earlier(a: "int | None", b: "int | None") -> "int | None":
    return b if a is None else a if b is None else min(a, b)
