"""The RP2040's I2C controller (datasheet section 4.3), as a master paced at wire speed.

It replaces rp2040py's, which answers in no time and never reports an empty FIFO after a NACK.
"""

from collections import deque
from collections.abc import Callable
from typing import Any

from rp2040py.peripherals.peripheral import BasePeripheral

from issi_tools.emulator.mcu import CYCLE_NS
from issi_tools.emulator.peripherals import skip_time
from issi_tools.emulator.transfer import Transfer
from issi_tools.emulator.wires import Wires

_TAR = 0x04
_DATA_CMD = 0x10
_FS_SCL_HCNT = 0x1C
_FS_SCL_LCNT = 0x20
_RAW_INTR_STAT = 0x34
_CLR_INTR = 0x40
_CLR_TX_ABRT = 0x54
_CLR_STOP_DET = 0x60
_ENABLE = 0x6C
_STATUS = 0x70
_TXFLR = 0x74
_RXFLR = 0x78
_TX_ABRT_SOURCE = 0x80
_DMA_CR = 0x88
_ENABLE_STATUS = 0x9C

_READ, _STOP, _RESTART = 1 << 8, 1 << 9, 1 << 10  # DATA_CMD
_TX_EMPTY, _TX_ABRT, _STOP_DET = 1 << 4, 1 << 6, 1 << 9  # RAW_INTR_STAT
_ACTIVITY = 1 << 0 | 1 << 5  # STATUS: the block's, and its master's
_ADDRESS_NACK, _DATA_NACK = 1 << 0, 1 << 3  # TX_ABRT_SOURCE
_CLEARS = {_CLR_INTR: _TX_ABRT | _STOP_DET, _CLR_TX_ABRT: _TX_ABRT, _CLR_STOP_DET: _STOP_DET}
_TDMAE = 1 << 1  # DMA_CR
_TX_REQUESTS = (32, 34)  # Each block's line to the DMA.

_FIFO_DEPTH = 16
_LONGEST_SKIP_NS = 1_000_000


class I2CBlock(BasePeripheral):
    """A START or a STOP takes one bit time and a byte nine, at the rate that the firmware set.

    TX_EMPTY rises when a byte's eight bits are out, so firmware that refills within the ACK bit
    keeps the wire busy, and slower firmware leaves a gap. The block asks the DMA for a word
    whenever its TX FIFO has room. It has no interrupt, and no request line for reading.
    """

    def __init__(self, chip: Any, number: int, wires: Wires) -> None:
        super().__init__(chip, f"I2C{number}")
        self.paced = True
        self._number = number
        self._wires = wires
        self._clock = chip.clock
        self._alarm = chip.clock.create_alarm(self._on_alarm)
        self._next_step: Callable[[], None] = self._start_command
        self._commands: deque[int] = deque()
        self._received: deque[int] = deque()
        self._transfer: Transfer | None = None
        self._bit_ns = 0
        self._command = 0
        self._reading = False
        self._request = _TX_REQUESTS[number]
        self.reset()

    def reset(self) -> None:
        self._registers = {_TAR: 0x55, _FS_SCL_HCNT: 6, _FS_SCL_LCNT: 13}
        self._flags = _TX_EMPTY
        self._abort_source = 0
        self._polled_ns = 0.0
        self._free_ns = 0.0  # When the wire finishes the last ACK bit.
        self._abandon()
        self._update_request()

    def read_uint32(self, offset: int) -> int:
        if offset == _RAW_INTR_STAT:
            self._skip_polls()
            return self._flags
        if offset == _TX_ABRT_SOURCE:
            return self._abort_source
        if offset in _CLEARS:
            self._flags &= ~_CLEARS[offset]
            if offset != _CLR_STOP_DET:
                self._abort_source = 0
            return 0
        if offset == _DATA_CMD:
            return self._received.popleft() if self._received else 0
        if offset == _TXFLR:
            return len(self._commands)
        if offset == _RXFLR:
            return len(self._received)
        if offset == _STATUS:
            room = len(self._commands) < _FIFO_DEPTH
            active = self._busy or self._transfer is not None  # With no STOP, it holds the bus.
            fifos = room << 1 | (not self._commands) << 2 | bool(self._received) << 3
            return fifos | _ACTIVITY * active
        return self._registers.get(_ENABLE if offset == _ENABLE_STATUS else offset, 0)

    def write_uint32(self, offset: int, value: int) -> None:
        self._polled_ns = 0
        if offset == _DATA_CMD:
            self._push(value)
        elif offset != _TAR or not self._enabled():  # The address changes only while disabled.
            self._registers[offset] = value
        if offset == _ENABLE and not value & 1:
            self._commands.clear()
            self._received.clear()
            if self._busy and self._next_step != self._stop:  # Timed out, or cut short.
                self._abandon()
        self._update_request()

    def _enabled(self) -> bool:
        return bool(self._registers.get(_ENABLE, 0) & 1)

    def _push(self, command: int) -> None:
        """The FIFO stays flushed while the block is disabled, and until an abort is cleared."""
        if self._enabled() and not self._flags & _TX_ABRT and len(self._commands) < _FIFO_DEPTH:
            self._commands.append(command)
            self._flags &= ~_TX_EMPTY
            if not self._busy:
                self._start_command()

    def _update_request(self) -> None:
        if self._registers.get(_DMA_CR, 0) & _TDMAE and len(self._commands) < _FIFO_DEPTH:
            self.rp2040.dma.set_dreq(self._request)
        else:
            self.rp2040.dma.clear_dreq(self._request)

    def _skip_polls(self) -> None:
        """Skip whole turns of the firmware's polling loop, which leaves its timing as it was."""
        now = self._clock.nanos
        # The firmware queues one command at a time. With more, the DMA feeds it and the CPU works.
        if self._polled_ns and self._busy and not (self._commands or self._commands_wanted()):
            skip_time(self.rp2040, _LONGEST_SKIP_NS, now - self._polled_ns)
            now = self._clock.nanos
        self._polled_ns = now

    def _commands_wanted(self) -> bool:
        return bool(self._received or self._flags & _TX_ABRT)

    def _after(self, bits: int, step: Callable[[], None]) -> None:
        self._next_step = step
        wait = self._free_ns - self._clock.nanos
        self._alarm.schedule(max(wait, 0) + bits * self._bit_ns)

    def _on_alarm(self) -> None:
        self._polled_ns = 0
        self._next_step()
        self._update_request()

    def _start_command(self) -> None:
        self._busy = bool(self._commands)
        if not self._busy:
            return
        self._command = command = self._commands.popleft()
        reading = bool(command & _READ)
        if self._transfer and not command & _RESTART and reading == self._reading:
            self._after(8, self._byte_done)
            return
        self._end_transfer(stop=False)
        self._reading = reading
        period_ns = (self._registers[_FS_SCL_HCNT] + self._registers[_FS_SCL_LCNT]) * CYCLE_NS
        self._bit_ns = period_ns if self.paced else 0
        self._next_step = self._address_done
        address = self._registers.get(_TAR, 0) & 0x7F
        self._transfer = self._wires.begin(self._number, address, reading, 10**9 // period_ns)
        if not self._transfer.stuck:  # On a line that is held low, the controller waits for ever.
            self._after(10, self._address_done)

    def _address_done(self) -> None:
        if self._transfer and self._transfer.acked:
            self._after(8, self._byte_done)
        else:
            self._abort(_ADDRESS_NACK)

    def _byte_done(self) -> None:
        transfer = self._transfer
        assert transfer is not None
        self._free_ns = self._clock.nanos + self._bit_ns
        if self._reading:
            value = transfer.read()
        elif not transfer.write(self._command & 0xFF, last=bool(self._command & _STOP)):
            self._abort(_DATA_NACK)
            return
        if self._command & _STOP and transfer.failure == "timeout":
            self._end_transfer()
            return
        if self._reading:
            self._received.append(value)
        if not self._commands:
            self._flags |= _TX_EMPTY
        if self._command & _STOP:
            self._after(1, self._stop)
        else:
            self._start_command()

    def _abort(self, reason: int) -> None:
        self._commands.clear()
        self._abort_source = reason
        self._flags |= _TX_ABRT | _TX_EMPTY
        self._after(1, self._stop)

    def _stop(self) -> None:
        self._end_transfer()
        self._flags |= _STOP_DET
        self._start_command()

    def _end_transfer(self, stop: bool = True) -> None:
        transfer, self._transfer = self._transfer, None
        if transfer:
            transfer.end(stop)

    def _abandon(self) -> None:
        self._alarm.cancel()
        self._commands.clear()
        self._received.clear()
        self._flags |= _TX_EMPTY
        self._busy = False
        self._end_transfer()
