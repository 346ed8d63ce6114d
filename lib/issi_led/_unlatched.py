"""Keeps the limit on a chip that has no latch, and so shows each PWM byte as it arrives.

Part-way through a frame such a chip shows the new head and the old tail, which together can draw
twice what either does. So the highest load on the way is worked out first. If it is too high, the
values that fall go out in a pass of their own. The pass that ends on the new frame stands in for
the latch: currents go down before it and up after it, as on any chip.
"""

from micropython import const

from . import VIPER_FAILS
from ._registers import ALL, LATCH, LEVELS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_LEVELS = const(0x01)  # as in `_registers`: a look-up would cost time
_ONLY_FRAME = const(0x21)  # LEVELS and LATCH
_FORCED = const(0x100)  # LEVELS, eight bits higher
_NO_LIMIT = const(1_000_000_000)
_FIRST = const(2)  # where the PWM bytes start in the image
_BLOCK = const(18)


class Unlatched:
    """Takes the place of the registers' `send`. `Sliced` calls its steps one by one."""

    IN_PIECES = True  # its latch sends PWM

    def __init__(self, chip: "Any", size: int, source: int, offset: int) -> None:
        """The weights of the `size` PWM bytes, a multiple of 3, are `power[source][offset:]`."""
        self.registers = registers = chip._registers
        self.gate, self.closed = chip._GATE
        self.source = source
        self.size = size
        self.offset = offset
        self.end = end = _FIRST + size
        self.falling = False  # whether this frame's falling values go first
        self.load_before = self.rise = self.most_rise = 0
        image, held = memoryview(registers.image), memoryview(registers.held)
        self.levels = image[_FIRST:end]
        self.before = held[_FIRST:end]
        self.saved = bytearray(size)
        self.viper: Any = None
        if chip.pusher == "viper":
            try:
                from . import _unlatched_viper

                self.viper = _unlatched_viper
            except VIPER_FAILS:
                pass
        step = size if self.viper else _BLOCK
        self.blocks = [
            (at, min(at + step, end), image[at:end][:step], held[at:end][:step])
            for at in range(_FIRST, end, step)
        ]
        self.transmit = registers.send
        registers.send = self.send
        registers.sequence = self

    def send(self, kinds: int) -> None:
        # Keep this small: MicroPython takes a larger call frame from the heap, which is slow.
        registers = self.registers
        if kinds != _ONLY_FRAME or registers.chain is not None:
            return self.send_in_steps(kinds)
        if registers.shading[3] != _NO_LIMIT:
            if not self.viper:
                return self.send_in_steps(kinds)
            if self.peak() > registers.shading[3]:
                self.falling = True
                self.load(_LEVELS, _FIRST, self.end)
        self.transmit(_LEVELS)

    def peak(self) -> int:
        weights = self.registers.power[self.source]
        return self.viper.peak(self.size, self.offset, self.levels, self.before, weights)

    def send_in_steps(self, kinds: int) -> None:
        registers = self.registers
        if kinds & LEVELS:
            if registers.shading[3] < _NO_LIMIT or registers.chain is not None:
                for block in self.blocks:
                    self.survey(block)
            self.load(self.plan(kinds & ~LATCH), _FIRST, self.end)
        elif kinds != LATCH:
            self.transmit(kinds & ~LATCH)
        if kinds & LATCH:
            self.transmit(LEVELS)

    def survey(self, block: "Any") -> bool:
        """Follow the load through one block, as if it were sent as it is. True if that was slow."""
        registers = self.registers
        start, _, new, old = block
        if start == _FIRST:
            self.load_before = self.rise = self.most_rise = 0
        if registers.shading[3] == _NO_LIMIT and registers.chain is None:
            return False
        weights = registers.power[self.source]
        if self.viper:
            self.most_rise = self.peak()
            return True
        even = getattr(registers, "even", 0)  # the weight of every LED, if they share one
        if even and new == old:
            self.load_before += sum(old) * even
            return False
        load, rise, most = self.load_before, self.rise, self.most_rise
        at = 0
        start += self.offset - _FIRST
        for before in old:
            weight = weights[start + at]
            load += before * weight
            rise += (new[at] - before) * weight
            if rise > most:
                most = rise
            at += 1
        self.load_before, self.rise, self.most_rise = load, rise, most
        return True

    def plan(self, kinds: int) -> int:
        """Choose the way for this frame, and return the kinds of run to send before the latch."""
        registers = self.registers
        limited = registers.shading[3] < _NO_LIMIT or registers.chain is not None
        if not kinds & _FORCED:
            self.falling = limited and self.too_high(self.load_before + self.most_rise)
            return kinds if self.falling else kinds & ~LEVELS
        if registers.known[self.gate] == self.closed:
            registers.write(self.gate, self.closed)  # the write that closed it may have failed
            self.falling = False
        else:  # unless the old frame is unknown, as in a takeover with no limit
            self.falling = limited or registers.limit_ma is not None or not registers.takeover
        return kinds

    def too_high(self, peak: int) -> bool:
        registers = self.registers
        if peak > registers.shading[3]:
            return True
        return registers.chain is not None and not _fits(registers, peak)

    def load(self, kinds: int, start: int, end: int) -> None:
        """Send the runs of `kinds`, whose PWM bytes lie between `start` and `end`."""
        if self.falling and kinds & LEVELS:
            self.saved[ALL] = self.levels
            try:
                self.lower(start, end)
                self.transmit(kinds)
            finally:
                self.levels[ALL] = self.saved
        elif kinds:
            self.transmit(kinds)

    def lower(self, start: int, end: int) -> None:
        """Keep these bytes of the image at or below those that the chip holds."""
        image, held = self.registers.image, self.registers.held
        if self.viper:
            return self.viper.lower(end, start, image, held)
        for first, last, new, old in self.blocks:
            if first < end and start < last and new != old:
                for at in range(max(first, start), min(last, end)):
                    if held[at] < image[at]:
                        image[at] = held[at]


def _fits(registers: "Any", peak: int) -> bool:
    """Whether the chip may pass through this load under its Chain's limit. If so, it is booked."""
    room = registers.chain._limit
    for member in registers.chain._members:
        if member.registers is registers:
            ours = member
        else:
            room -= max(member.most, member.next)
    draw = ours.microamps(peak)
    if ours.next < draw <= room and draw > ours.most:
        ours.most = draw
    return draw <= ours.next or draw <= ours.most
