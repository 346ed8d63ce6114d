"""What a chip with no latch adds to `_queued_viper`, which this cannot load without.

Its `sequence` keeps the limit by what it knows of the chip, and a queue runs ahead of that.
"""

from time import ticks_add, ticks_diff, ticks_us  # type: ignore[attr-defined]

from micropython import const

from ._queued_viper import Queued

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_STOP = const(1 << 9)  # as in `_queued_viper`
_FIRST = const(2)  # where the PWM bytes start in the image
_CLOCKS_PER_WORD = const(16)  # 9, and room for the addresses of the shortest writes


class QueuedUnlatched(Queued):
    sequence: "Any"
    flipping = 0  # the words that are under way, if they end with the IS31FL3731's flip

    def __enter__(self) -> None:
        if self.flipping:
            self.date_flip()
        Queued.__enter__(self)

    def doubt(self) -> None:
        if self.sequence.IN_PIECES:
            # The rewrite first lowers each byte to what is held, and any of those may be too high.
            held = self.held
            for at in range(_FIRST, self.sequence.end):
                held[at] = 0
        else:
            self.sequence.lost = True  # so the chip is asked which frame it shows

    def write(self, register: int, value: int) -> None:
        """A write that follows gathered levels is the flip, and joins them."""
        filled = self.filled
        if not 0 < filled <= self.size - 4:
            return Queued.write(self, register, value)
        self.page = self.home
        words = self.words
        words[filled], page = self.pages[self.home][0]
        words[filled + 1] = page | _STOP
        words[filled + 2] = register
        words[filled + 3] = value | _STOP
        self.flipping = self.filled = filled + 4
        self.hand_over()  # now, since the caller notes the time next

    def date_flip(self) -> None:
        """The next frame must leave the chip a scan after the flip, so say when that really was."""
        flip = self.sequence
        under_way: bool = self.queue.poll() and self.queue.owner is self
        if under_way:
            self.drain()
        now = ticks_us()
        if flip.flipped is not None:
            word_us = _CLOCKS_PER_WORD * 1_000_000 // self.queue.settings[3] + 1
            latest = ticks_add(flip.flipped, self.flipping * word_us)
            flip.flipped = now if under_way or ticks_diff(latest, now) > 0 else latest
        self.flipping = 0
