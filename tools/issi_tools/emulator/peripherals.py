"""Stand-ins for the rp2040py blocks that are too slow, or lack what firmware relies on."""

from collections.abc import Callable
from typing import Any

from rp2040py.peripherals.reset import RESET, RESET_I2C0, RESET_I2C1, RPReset
from rp2040py.peripherals.timer import TIMERAWH, TIMERAWL, RPTimer
from rp2040py.utils.fifo import FIFO

NEVER_DUE = 1 << 62  # A PIO block's `next_due_fp` while all its state machines wait.

_SHIFTCTRL = {0xD0 + 0x18 * number: number for number in range(4)}
_FIFO_DEPTHS = ((4, 4), (8, 0), (0, 8), (0, 0))  # TX and RX, by SHIFTCTRL's two FJOIN bits.


class Timer(RPTimer):
    """Answers the two registers that every busy-wait reads without further ado."""

    def __init__(self, mcu: Any) -> None:
        super().__init__(mcu, "TIMER")
        self.hurry_ns = 0  # Time to skip at each reading, to get through the delays of a boot.
        self._clock = mcu.clock

    def read_uint32(self, offset: int) -> int:
        if offset == TIMERAWH:
            return int(self._clock.nanos - self._epoch_nanos) // 1000 >> 32
        if offset == TIMERAWL:
            if self.hurry_ns:
                skip_time(self.rp2040, self.hurry_ns)
            return int(self._clock.nanos - self._epoch_nanos) // 1000 & 0xFFFF_FFFF
        return super().read_uint32(offset)


class Resets(RPReset):
    """Really resets the I2C blocks: CircuitPython finds one "in use" until that happens."""

    def write_uint32(self, offset: int, value: int) -> None:
        super().write_uint32(offset, value)
        if offset == RESET:
            for bit, block in zip((RESET_I2C0, RESET_I2C1), self.rp2040.i2c):
                if value & bit:
                    block.reset()


class WatchedPio:
    """Passes register access on to a PIO block, joins its FIFOs, and reports a start or a stop."""

    def __init__(self, pio: Any, on_change: Callable[[], None]) -> None:
        self._pio = pio
        self._on_change = on_change
        self.read_uint32 = pio.read_uint32

    def write_uint32_atomic(self, offset: int, value: int, atomic_type: int) -> None:
        was_stopped = self._pio.stopped
        self._pio.write_uint32_atomic(offset, value, atomic_type)
        # An `out` that this write releases runs inside it, and rp2040py forgets to move the pin.
        self._pio.check_changed_pins()
        if offset in _SHIFTCTRL:
            self._join_fifos(self._pio.machines[_SHIFTCTRL[offset]])
        if self._pio.stopped != was_stopped:
            self._on_change()

    @staticmethod
    def _join_fifos(machine: Any) -> None:
        """A change of joining also empties the FIFOs, which is how the SDK clears them."""
        tx, rx = _FIFO_DEPTHS[machine.shift_ctrl >> 30]
        if (machine.tx_fifo.size, machine.rx_fifo.size) != (tx, rx):
            machine.tx_fifo, machine.rx_fifo = FIFO(tx), FIFO(rx)


def skip_time(mcu: Any, most_ns: float, step_ns: float = 1000) -> None:
    """Move the clock on in whole steps, stopping short of anything that is due to happen.

    For use while the CPU only polls, so that the firmware cannot tell.
    """
    for pio in mcu.pio:
        if not pio.stopped and pio.next_due_fp < NEVER_DUE:
            return
    clock = mcu.clock
    if clock.has_scheduled_alarm:
        most_ns = min(most_ns, clock.nanos_to_next_alarm - 1)
    if most_ns >= step_ns:
        clock.tick(most_ns // step_ns * step_ns)
