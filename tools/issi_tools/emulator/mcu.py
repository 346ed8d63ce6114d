"""The RP2040 itself, and the loop that runs it.

rp2040py's own device classes need an event loop and can fetch images, so they are not used: the
chip is built here from a local image, and runs only inside `Mcu.run`.
"""

import math
import operator
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, cast

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.execute_batch import execute_batch
from rp2040py.rp2040 import RP2040

from issi_tools.emulator.errors import EmulatorError
from issi_tools.emulator.peripherals import NEVER_DUE, Resets, Timer, WatchedPio
from issi_tools.emulator.usb import UsbSerial

CYCLE_NS = 8  # rp2040py's CPU is always at 125 MHz.
_BOOT_HURRY_NS = 50_000
_MEMORY_ACCESS = [f"{way}_uint{bits}" for way in ("read", "write") for bits in (8, 16, 32)]


class _Batch:
    """What `execute_batch` is given. It reads `stopped` before every instruction.

    The class is switched rather than a flag tested, so that no Python code runs in that loop.
    """

    __slots__ = ("rp2040", "clock", "core", "pio")
    stopped: Any = False

    def __init__(self, chip: Any) -> None:
        self.rp2040, self.clock, self.core, self.pio = chip, chip.clock, chip.core, chip.pio

    def execute(self, running_pios: list[Any]) -> None:
        """Run for 5 ms of wall time at most."""
        # The loop takes its list of PIO blocks once and visits each after every instruction, which
        # is a third of its time. So it is shown only those that run.
        self.rp2040.pio = tuple(running_pios)
        self.__class__ = _StartingBatch
        execute_batch(cast(Any, self), 1)


class _StartingBatch(_Batch):
    __slots__ = ()

    @property
    def stopped(self) -> bool:
        self.__class__ = _BatchUntilAsleep if self.rp2040.pio else _Batch  # type: ignore[assignment]
        self.rp2040.pio = self.pio
        return False


class _BatchUntilAsleep(_Batch):
    __slots__ = ()
    stopped = property(operator.attrgetter("core.waiting"))


class _StoppedBatch(_Batch):
    __slots__ = ()
    stopped = True


class _SilentLog:
    """Both firmwares touch many registers that rp2040py lacks and warns about."""

    debug = info = warning = error = staticmethod(operator.is_)


class Mcu:
    """An RP2040 with `image` in its flash and a host on its USB port."""

    def __init__(self, image: bytes) -> None:
        chip: Any = RP2040()
        self.chip = chip
        self.clock = chip.clock
        self._batch = _Batch(chip)
        self._crash: str | None = None
        chip.logger = _SilentLog()
        chip.simulator = self  # With no owner, the PIO blocks start asyncio tasks of their own.
        chip.core.bl_taken = operator.is_  # A hook on every call: the default is a slow lambda.
        # The core looks these up for every access to memory; kept here, they are bound only once.
        for name in _MEMORY_ACCESS:
            setattr(chip, name, getattr(chip, name))
        chip.on_break = self._on_break
        chip.timer = chip.peripherals[0x40054] = Timer(chip)
        chip.resets = chip.peripherals[0x4000C] = Resets(chip, "RESETS")
        for page, pio in zip((0x50200, 0x50300), chip.pio):
            chip.peripherals[page] = WatchedPio(pio, self.pause)
        chip.load_bootrom(BOOTROM_B1)
        chip.flash[: len(image)] = image
        self.usb = UsbSerial(chip.usb_ctrl, self.pause)
        self.on_reset: Callable[[], object] = lambda: None
        self._reset_usb = chip.usb_ctrl.on_reset
        chip.usb_ctrl.on_reset = self._on_reset
        chip.leave_reset()

    def reset(self) -> None:
        """Press the reset button."""
        self.chip.enter_reset()
        self.chip.watchdog.reset()
        self.chip.leave_reset()
        self._crash = None

    def pause(self) -> None:
        """End the present batch of instructions, so that `run` looks at its condition."""
        self._batch.__class__ = _StoppedBatch

    def run(self, done: Callable[[], object], wall_seconds: float | None) -> bool:
        """Run until `done()`. False if time ran out, or the CPU sleeps with nothing to wake it."""
        deadline = math.inf if wall_seconds is None else time.monotonic() + wall_seconds
        chip = self.chip
        with _interrupts_deferred() as interrupted:
            while not done():
                if self._crash:
                    raise EmulatorError(self._crash)
                self.usb.deliver()
                chip.timer.hurry_ns = 0 if self.usb.connected else _BOOT_HURRY_NS
                pios = [pio for pio in chip.pio if not pio.stopped]
                if not chip.core.waiting:
                    self._batch.execute(pios)
                elif not self._sleep(pios):
                    return bool(done())
                if interrupted or time.monotonic() > deadline:
                    return bool(done())
        return True

    def _sleep(self, pios: list[Any]) -> bool:
        """Go to the next event while the CPU sleeps; false if there is none.

        rp2040py would jump to the next alarm, and give a state machine one step for all of it.
        """
        clock = self.clock
        due = [pio.next_due_fp - pio.cycle_fp for pio in pios if pio.next_due_fp < NEVER_DUE]
        waits = [max(1, -(-fraction // 256)) for fraction in due]  # They count 256ths of a cycle.
        if clock.has_scheduled_alarm:
            waits.append(math.ceil(clock.nanos_to_next_alarm / CYCLE_NS))
        if not waits:
            return False
        cycles = min(waits)
        clock.tick(cycles * CYCLE_NS)
        for pio in pios:
            pio.advance(cycles)
        return True

    def _on_reset(self) -> None:
        self._reset_usb()
        self.on_reset()

    def _on_break(self, _code: int) -> None:
        self._crash = f"the firmware crashed at address 0x{self.chip.core.pc:08X}"
        self.pause()


@contextmanager
def _interrupts_deferred() -> Iterator[list[int]]:
    """Hold Ctrl-C back: raised inside a peripheral, it would leave an instruction half done."""
    caught: list[int] = []
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield caught
        return
    signal.signal(signal.SIGINT, lambda number, _frame: caught.append(number))
    try:
        yield caught
    finally:
        signal.signal(signal.SIGINT, handler)
        if caught:
            handler(signal.SIGINT, None)
