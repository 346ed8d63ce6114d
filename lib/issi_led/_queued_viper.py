"""The registers of a chip on a bus with DMA. `_dma_viper` has the queue that sends their words.

Only levels and their latch are ever left under way. Settings go out as on a plain bus, once all
before them has arrived, so `known` is never ahead of the chip and the limit needs no repair.
"""

import micropython
from micropython import const

from ._checks import new_levels
from ._registers import Registers
from ._viper import Twin

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._dma_viper import Queue

    ptr8: Any = None
    ptr16: Any = None

# As in `_registers` and `_driver`.
_LEVELS = const(0x01)
_WAITING = const(0x03)
_LATCH = const(0x20)
_REWRITE = const(2)
_QUEUED = const(8)

_STOP = const(1 << 9)  # marks the word that ends a write
_PAGE_WORDS = const(4)  # the most that it takes to select a page

# What a `with` block has done so far.
_NOTHING = const(0)
_GATHERED = const(1)
_BLOCKED = const(2)  # it has written as on a plain bus, and the rest of it does too


class Queued(Twin):
    """Gathers the writes of a `with` block, and hands them to the queue at its end.

    While they may not have arrived, a bit of `pending` brings the next show() here to look.
    """

    render = Twin.render  # found sooner than an inherited method

    def __init__(self, queue: "Queue", *args: "Any") -> None:
        super().__init__(*args)
        self.queue = queue
        self.errno = 0  # from the loss of a frame until the chip is rewritten
        self.filled = 0
        self.mode = _NOTHING
        self.latched = 0  # LEVELS, if they wait for a latch
        longest = len(self.views)
        size = 0
        table = self.runs[2]
        for row in range(0, len(table), 5):
            if table[row] & (_LEVELS | _LATCH):
                length = table[row + 4] - table[row + 3]
                size += _PAGE_WORDS + length + (length + longest - 1) // longest
            if table[row] == _LATCH:
                self.latched = _LEVELS
        self.size = size  # past this, a buffer has room for just one more write
        self.words = new_levels(size + _PAGE_WORDS + 1 + longest, 16)
        self.spare = self.words[:]

    def __enter__(self) -> None:
        if self.filled or self.pending & _REWRITE:  # which may move SDB: that needs a quiet bus
            self.drain()
        self.pending &= ~_QUEUED
        self.mode = _NOTHING
        self.busy[0] += 1

    @micropython.native  # so that Ctrl-C cannot cut it short
    def __exit__(self, kind: object, error: "Any", traceback: object) -> None:
        queue = self.queue
        if not kind:
            try:
                if not queue.start(self) and self.filled:
                    self.hand_over()
                # A Chain's limit counts on a chip's light having changed before the next one's.
                if queue.guests or (self.chain and not self.owed & self.latched):
                    queue.drain()
                if self.errno and self.mode == _GATHERED:
                    raise OSError(self.errno)
            except BaseException as failure:
                kind = error = failure
        if kind:
            self.filled = 0
            if queue.failed is self:
                queue.failed = None
            Registers.__exit__(self, kind, error, traceback)
            raise error
        if queue.owner is self or self.errno:
            self.pending |= _QUEUED
        self.busy[0] -= 1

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

    def send_now(self, kinds: int) -> None:
        self.drain()
        if kinds >> 8 & _LEVELS:  # all of it is rewritten, so a lost frame no longer matters
            self.errno = 0
            if self.queue.failed is self:
                self.queue.failed = None
        if self.errno:
            raise OSError(self.errno)
        self.mode = _BLOCKED
        Twin.send(self, kinds)

    @micropython.viper
    def send(self, at: int):  # type: ignore[no-untyped-def]
        """As Twin's, into `words`."""
        kinds = at
        if kinds & ~(_LEVELS | _LATCH) or int(self.mode) == _BLOCKED:
            self.send_now(kinds)
            return
        self.mode = _GATHERED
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
                    if filled > size:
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
                    end = first + longest
                    if end > run[4]:
                        end = run[4]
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

    def put(self, data: "Any") -> None:
        """A write that follows gathered ones joins them. Any other waits, and goes out now."""
        filled = self.filled
        if 0 < filled <= self.size:
            words = self.words
            for byte in data:
                words[filled] = byte
                filled += 1
            words[filled - 1] |= _STOP
            self.filled = filled
            return
        self.drain()
        self.mode = _BLOCKED
        Registers.put(self, data)
