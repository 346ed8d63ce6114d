"""The registers of a chip on a bus with DMA. `_dma_viper` has the queue that sends their words.

Only levels and their latch are ever left under way. Settings go out as on a plain bus, once all
before them has arrived, so `known` is never ahead of the chip and the limit needs no repair.
"""

import micropython
from micropython import const

from . import new_levels
from ._registers import Registers
from ._viper import Twin

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._dma_viper import Queue

    ptr8: Any = None
    ptr16: Any = None

# As in `_registers`, `_driver` and `_slices`.
_LEVELS = const(0x01)
_WAITING = const(0x03)
_LATCH = const(0x20)
_CHANGED = const(1)
_REWRITE = const(2)
_FLYING = const(4)

_QUEUED = const(8)  # a bit of `pending`, which is cleared here before the driver can read it
_STOP = const(1 << 9)  # marks the word that ends a write
_EIO = const(5)


class Queued(Twin):
    """Gathers the writes of a `with` block, and hands them to the queue at its end.

    While they may not have arrived, a bit of `pending` brings the next show() here to look. After
    a loss every frame raises, until the driver forgets the page, as it does to rewrite the chip.
    """

    render: "Any" = Twin.render  # found sooner than an inherited method

    def __init__(self, queue: "Queue", passes: int, *args: "Any") -> None:
        """A frame goes over the levels up to `passes` times. With only one, it has a latch."""
        super().__init__(*args)
        self.queue = queue
        self.unseen = _LEVELS if passes == 1 else 0  # the kinds that change no light when sent
        self.errno = 0  # of a frame that was lost
        self.blocking = False  # once a block has written as on a plain bus, the rest of it does too
        self.size = self.filled = 0
        longest = len(self.views)
        head = 2 * max(map(len, self.pages)) + 1  # to select a page and name a register
        table = self.runs[2]
        for row in range(0, len(table), 5):
            if table[row] & (_LEVELS | _LATCH):
                length = table[row + 4] - table[row + 3]
                self.size += passes * (head + length + length // longest)
        self.words = new_levels(self.size + head, 16)
        self.spare = self.words[:]

    def __enter__(self) -> None:
        # Only a plain show() works ahead of the wire. In any other call SDB may move, for one.
        if self.busy[0] or self.pending & ~_QUEUED >= _REWRITE:
            self.drain()
        if self.errno:
            self.doubt()
        self.pending &= ~_QUEUED
        self.blocking = False
        self.busy[0] += 1

    @micropython.native  # so that Ctrl-C cannot cut it short
    def __exit__(self, kind: object, error: "Any", traceback: object) -> None:
        queue = self.queue
        if not kind:
            try:
                if not queue.start(self) and self.filled:
                    self.hand_over()
                # A Chain's limit counts on a chip's light having changed before the next one's.
                if queue.guests or (self.chain and not self.owed & self.unseen):
                    queue.drain()
                if self.errno and self.page >= 0 and not self.blocking:
                    raise OSError(self.errno)
            except BaseException as failure:
                kind = error = failure
        if kind:
            if self.filled:
                self.filled = 0
                self.errno = _EIO
            if queue.failed is self:
                queue.failed = None
            Registers.__exit__(self, kind, error, traceback)
            raise error
        if queue.owner is self or (self.errno and self.blocking):
            # A sliced frame would take any other bit for an interruption.
            self.pending |= _CHANGED if self.pending & _FLYING else _QUEUED
        self.busy[0] -= 1

    def doubt(self) -> None:
        """A frame was lost. Behind a latch, nothing that the rewrite relies on can be wrong."""

    def hand_over(self) -> None:
        queue = self.queue
        while not queue.start(self):
            pass

    def drain(self) -> None:
        self.hand_over()
        self.queue.drain()

    def flush(self) -> None:
        """Wait for this chip's frame, and raise its failure."""
        self.drain()
        if self.errno and not self.pending & _REWRITE:
            self.queue.failed = self
            self.queue.check()

    def block(self, needs_frame: int) -> None:
        """Make ready to write as on a plain bus. `needs_frame`: not after a frame was lost."""
        self.drain()
        if self.errno:
            if self.page < 0:
                self.errno = 0
                if self.queue.failed is self:
                    self.queue.failed = None
            elif needs_frame:
                raise OSError(self.errno)
        self.blocking = True

    def select(self, page: int) -> None:
        """Every single write and every read starts here."""
        self.block(self.owed & _LEVELS)
        Registers.select(self, page)

    @micropython.viper
    def send(self, at: int):  # type: ignore[no-untyped-def]
        """As Twin's, into `words`."""
        kinds = at
        if kinds & ~(_LEVELS | _LATCH) or self.blocking:
            self.block(True)
            Twin.send(self, kinds)
            return
        _, _, runs, wanted, known, _, _, most, pages = self.runs
        image = ptr8(wanted)
        held = ptr8(known)
        run = ptr16(runs)
        longest = int(most)
        page = int(self.page)
        owed = int(self.owed)
        size = int(self.size)
        words = ptr16(self.words)
        filled = int(self.filled)
        while run[0]:
            kind = run[0] & kinds
            if kind:
                force = 0
                if kind & _LATCH:
                    force = owed & _WAITING
                    owed ^= force
                at = run[3]
                while run[4] - at:
                    if not force | (image[at] ^ held[at]):
                        at += 1
                        continue
                    end = at + longest
                    if end > run[4]:
                        end = run[4]
                    if filled + end - at > size:
                        self.filled = filled
                        self.hand_over()
                        words = ptr16(self.words)
                        filled = 0
                    if page - run[1]:
                        self.page = page = run[1]
                        for command in pages[page]:
                            pair = ptr8(command)
                            words[filled] = pair[0]
                            words[filled + 1] = pair[1] | _STOP
                            filled += 2
                    words[filled] = run[2] + at - run[3]
                    first = last = at
                    burst = ptr16(int(words) + 2 * (filled + 1 - first))
                    while end - at:
                        byte = burst[at] = image[at]
                        if byte ^ held[at] | force:
                            held[at] = byte
                            last = at
                        elif at - last > 2:
                            break
                        at += 1
                    burst[last] = burst[last] | _STOP
                    filled += 2 + last - first
                    owed |= kind
                    at = last + 1
            run = ptr16(int(run) + 10)
        self.filled = filled
        self.owed = owed
