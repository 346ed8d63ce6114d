"""The RP2040's and RP2350's DMA feeding an I2C block.

A word for the block is a byte and a STOP bit, so one transfer carries many writes to one address.
The addresses and bits are those of pico-sdk's hardware_regs.

No callback or Ctrl-C breaks into viper code, so each change of state is in it. The waits are not.
"""

import sys
from array import array
from time import sleep_us, ticks_diff, ticks_ms  # type: ignore[attr-defined]

import machine
import micropython
from micropython import const

from ._registers import REWRITE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    ptr16: Any = None
    ptr32: Any = None

# The I2C block's registers, as offsets in bytes. Both chips have the same block.
_TAR = const(0x04)
_DATA_CMD = const(0x10)
_CLR_TX_ABRT = const(0x54)
_CLR_STOP_DET = const(0x60)
_ENABLE = const(0x6C)
_STATUS = const(0x70)
_TXFLR = const(0x74)
_TX_ABRT_SOURCE = const(0x80)
_RESTART = const(1 << 10)  # DATA_CMD
_ACTIVITY = const(1)  # STATUS

# A DMA channel's.
_WRITE_ADDR = const(0x04)
_TRANS_COUNT = const(0x08)
_CTRL_TRIG = const(0x0C)
_EN = const(1)  # CTRL

_STUCK_MS = const(50)  # as machine.I2C's timeout
_EIO = const(5)
_ETIMEDOUT = const(110)

_QUEUED = const(8)  # as in `_queued_viper`

# One for each I2C block, kept for good: so the words outlive a bus that is dropped in mid-frame.
# A soft reset closes the channel, which stops it, before the heap is used again.
_queues: "dict[int, Queue]" = {}


def claim(number: int, sda: "Any", scl: "Any", freq: int) -> "Queue | None":
    """The idle queue of an I2C block, or None if it can have no DMA."""
    queue = _queues.get(number)
    if queue:
        queue.drain()
    machine.I2C(number, sda=sda, scl=scl, freq=freq)  # bad arguments stop here
    if not queue:
        chip = sys.implementation._machine.split()[-1][:6]
        if chip == "RP2040":
            base, request = 0x40044000 + 0x4000 * number, 32 + 2 * number
        elif chip == "RP2350":
            base, request = 0x40090000 + 0x8000 * number, 44 + 2 * number
        else:
            return None
        try:
            from rp2 import DMA

            queue = _queues[number] = Queue(DMA(), base, request)
        except (ImportError, OSError):  # every channel is taken
            return None
    queue.settings = number, sda, scl, freq
    return queue


class Queue:
    """One transfer at a time. `with` waits for it, and leaves none under way until its end."""

    settings: "tuple[int, Any, Any, int]"

    def __init__(self, channel: "Any", base: int, request: int) -> None:
        self.channel = channel
        control = channel.pack_ctrl(size=1, inc_write=False, treq_sel=request)
        self.registers = channel.registers
        self.hardware = array("I", (base, control))
        self.owner: Any = None  # the chip whose words are under way
        self.failed: Any = None  # the last chip whose failure has yet to be raised
        self.guests = 0  # the calls that are using the block themselves
        self.left = 0  # 0 when idle, or else 1 + the words still to go when last seen
        self.since = 0  # and since when

    def __enter__(self) -> None:
        self.guests += 1
        try:
            self.drain()
        except BaseException:
            self.guests -= 1
            raise

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.guests -= 1

    def drain(self) -> None:
        while self.poll():
            pass

    def check(self) -> None:
        chip = self.failed
        if chip:
            self.failed = None
            chip.pending |= REWRITE
            raise chip.blame(OSError(chip.errno))

    @micropython.viper
    def poll(self) -> bool:
        """Whether a transfer is under way. One that has ended is wound up."""
        if not self.left:
            return False
        owner = self.owner
        block = ptr32(ptr32(self.hardware)[0])
        # In the order that a word travels, so that none is missed. The DMA ends before the wire.
        left = ptr32(self.registers)[_TRANS_COUNT >> 2]
        left += block[_TXFLR >> 2]
        active = block[_STATUS >> 2] & _ACTIVITY
        aborted = block[_TX_ABRT_SOURCE >> 2]
        if active or (left and not aborted):
            now = ticks_ms()
            if left + 1 - int(self.left):
                self.left = left + 1
                self.since = now
            if int(ticks_diff(now, self.since)) < _STUCK_MS:
                return True
            self.drop(_ETIMEDOUT)
        elif aborted:
            self.drop(_EIO)
        else:
            _ = block[_CLR_STOP_DET >> 2]  # or machine.I2C would not wait for its own STOP
            if not owner.errno:
                owner.pending = int(owner.pending) & ~_QUEUED
        self.owner = None
        self.left = 0
        return False

    @micropython.viper
    def drop(self, errno):  # type: ignore[no-untyped-def]
        """After an abort the block has discarded every word. Stop the DMA, and only then reset."""
        owner = self.failed = self.owner
        owner.errno = errno
        channel = self.channel
        channel.ctrl = ptr32(self.hardware)[1] ^ _EN  # first, for erratum RP2350-E5
        channel.active(False)
        number, sda, scl, freq = self.settings
        machine.I2C(number, sda=sda, scl=scl, freq=freq)
        if not machine.Pin(sda).value():
            # A device that was cut off in its ACK holds SDA until the clock moves on.
            clock = machine.Pin(scl, machine.Pin.OPEN_DRAIN, value=1)
            for _ in range(9):
                if not machine.Pin(sda).value():
                    for level in (0, 1):
                        clock.value(level)
                        sleep_us(5)
            machine.I2C(number, sda=sda, scl=scl, freq=freq)

    @micropython.viper
    def start(self, chip) -> bool:  # type: ignore[no-untyped-def]
        """Send the words that a chip has gathered, and give it its other buffer. False if busy."""
        # As little as possible comes between the end of one transfer and the start of the next.
        count = int(chip.filled)
        words = chip.words
        first = ptr16(words)
        address = int(chip.address)
        hardware = ptr32(self.hardware)
        channel = int(ptr32(self.registers))
        if self.poll():
            return False
        if count and not chip.errno:  # nothing may follow a frame that was lost
            first[0] = first[0] | _RESTART  # in case another device was left without a STOP
            block = hardware[0]
            ptr32(block + _ENABLE)[0] = 0
            ptr32(block + _TAR)[0] = address
            ptr32(block + _ENABLE)[0] = 1
            _ = ptr32(block + _CLR_TX_ABRT)[0]  # reading clears it
            ptr32(channel)[0] = int(first)
            ptr32(channel + _WRITE_ADDR)[0] = block + _DATA_CMD
            ptr32(channel + _TRANS_COUNT)[0] = count
            ptr32(channel + _CTRL_TRIG)[0] = hardware[1]
            chip.words = chip.spare
            chip.spare = words
            self.owner = chip
            self.left = -1
        chip.filled = 0
        return True
