"""The two loops of a frame, in Python. `_registers` describes them, and `_viper` is their twin.

Bytecode is slow, so C compares whole strips and runs, and only those that differ are worked on.
Each strip has a bit in `unpacked` while its part of the image is out of date. A frame that fails
is followed by one that is `stale`, and so by work on every strip.
"""

from micropython import const

from . import new_levels
from ._registers import ALL, LEVELS, Registers, dimming

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._registers import Table

# As in `_registers`: a look-up would cost time.
_WAITING = const(0x03)  # LEVELS and LATCHED
_SETTINGS = const(0x1E)
_LATCH = const(0x20)
_ONE = const(1 << 14)
_SHADE = const(1 << 15)
_PACK = const(1 << 16)

_NO_LIMIT = const(1_000_000_000)
_EVERY_STRIP = const(-1)
_LONG = const(30)  # bytes
_PIECE = const(18)  # LEDs


class Twin(Registers):
    def __init__(self, strips: "Table", chip: "Any", *args: "Any") -> None:
        super().__init__(chip, *args)
        self.codes = self.own_codes = new_levels(len(self.last), chip.pwm_bits)
        self.own_last = self.last
        self.picture = memoryview(self.last)  # which cannot change size
        self.wide = chip.frame_bits > 8
        self.seen: list[Any] = [None] * 5  # `shading`, as the codes were made with it
        # Every attribute is made here, since making one later could allocate.
        self.least = self.even = self.plain = self.limited = self.direct = self.unpacked = 0
        self.longest = len(self.views)
        image, held = memoryview(self.image), memoryview(self.held)
        self.divide(strips, image[2:])

        self.latch = bytes((self.runs[-1][2], 0))
        self.runs = [
            (kind, page, register - start, start, end, image[start:end], held[start:end])
            for kind, page, register, start, end in self.runs
            if kind != _LATCH
        ]
        self.level_runs = [run for run in self.runs if run[0] == LEVELS]
        if self.bus is not self:
            self.put = self.put_part = self.bus.device.write  # type: ignore[method-assign]
            del self.views[1:]
        self.parts = self.image, self.held, self.put_part, self.longest

    def divide(self, strips: "Table", target: memoryview) -> None:
        """Make the views through which C sees each strip."""
        before = memoryview(self.last[:])  # the levels that the codes were made from
        self.sources: list[Any] = []
        self.targets: list[Any] = []
        in_order = True
        for led, count, place, stride in _pieces(strips):
            bit = 1 << len(self.sources)
            codes = part(memoryview(self.own_codes), led, count)
            levels = part(self.picture, led, count)
            self.sources.append((len(self.sources), led, levels, part(before, led, count), codes))
            self.targets.append((bit, codes, part(target, place, count * stride), stride))
            in_order = in_order and stride == 1 and place == led
        self.loads = [0] * len(self.sources)
        # Where the whole frame can be copied to, if nothing alters its levels.
        self.straight: Any = part(target, 0, len(self.last)) if in_order else None

    def configure(self) -> None:
        self.seen[ALL] = self.shading
        curve, gain, weights, budget, stay_lit = self.seen
        self.least = int(stay_lit)
        self.stale = False
        self.dimmed = _ONE
        self.even = min(weights) == max(weights) and weights[0]  # the weight of them all
        self.plain = self.even and gain == _ONE and curve is None
        self.limited = budget < _NO_LIMIT or self.chain is not None
        self.direct = self.plain and not self.limited and self.straight is not None
        self.last = self.straight if self.direct else self.own_last
        self.codes = self.straight if self.direct else self.own_codes

    def render(self, steps: int) -> None:
        stale = self.stale
        if stale:
            self.configure()
        if self.direct:
            self.straight[ALL] = self.frame
            return
        if steps & _SHADE:
            self.picture[ALL] = self.frame
            self.shade(self.sources, stale)
        if steps & _PACK:
            self.dim(steps & _SHADE - 1)
            self.pack(self.targets)
            self.unpacked = 0

    def shade(self, sources: "Any", stale: bool) -> bool:
        """Make the codes of these strips. True if any had changed."""
        changed = False
        for strip, led, levels, before, codes in sources:
            if stale or levels != before:
                changed = True
                self.unpacked |= 1 << strip
                before[ALL] = levels
                if self.plain:
                    codes[ALL] = levels
                else:
                    self.convert(levels, led)
                if self.limited:
                    self.loads[strip] = self.weigh(codes, led)
        if changed and self.limited:
            self.load = sum(self.loads)
        return changed

    def dim(self, gain: int) -> None:
        if self.limited:
            gain = dimming(self.load, self.seen[3]) * gain >> 14
        if gain != self.dimmed:  # as with any change under a limit
            self.unpacked = _EVERY_STRIP
            self.dimmed = gain

    def convert(self, levels: "Any", led: int) -> None:
        codes = self.codes
        curve, gain, weights, _, _ = self.seen
        least = self.least
        wide = self.wide
        if self.even and gain and curve is not None and not wide:  # the usual case, in short
            for level in levels:
                if gain == _ONE or not level:
                    codes[led] = curve[level]
                else:
                    codes[led] = curve[level] * gain + 0x2000 >> 14 or least
                led += 1
            return
        if curve is None and gain == _ONE:  # only the scales differ, as where LEDs are not fitted
            for level in levels:
                codes[led] = weights[led] and level
                led += 1
            return
        for code in levels:
            if code and gain and weights[led]:
                if curve is not None and wide:
                    code += code >> 15
                    below = curve[code >> 8]
                    code = below + ((curve[(code >> 8) + 1] - below) * (code & 0xFF) + 0x80 >> 8)
                elif curve is not None:
                    code = curve[code]
                codes[led] = code * gain + 0x2000 >> 14 or least
            else:
                codes[led] = 0
            led += 1

    def weigh(self, codes: "Any", led: int) -> int:
        if self.even:
            return sum(codes) * self.even
        weights = self.seen[2]
        load = 0
        for code in codes:
            load += code * weights[led]
            led += 1
        return load

    def pack(self, targets: "Any") -> None:
        gain = self.dimmed
        for bit, codes, target, stride in targets:
            if not self.unpacked & bit:
                continue
            at = 0
            if stride == 2:  # larger strides, and pairs, are left to `_python_3766`
                for code in codes:
                    code = code * gain >> 14
                    target[at] = code & 0xFF
                    target[at + 1] = code >> 8
                    at += 2
            elif gain == _ONE:
                target[ALL] = codes
            else:
                for code in codes:
                    target[at] = code * gain >> 14
                    at += 1

    def send(self, kinds: int) -> None:
        image, held, write, longest = self.parts
        owed = self.owed
        for kind, page, offset, at, end, run, known in (
            self.runs if kinds & _SETTINGS else self.level_runs
        ):
            force = kind & kinds >> 8
            if not (kind & kinds and (force and run or run != known)):
                continue
            owed |= kind
            if page != self.page:
                self.select(page)
            while True:
                if not force:
                    while image[at] == held[at]:
                        at += 1
                last = final = at + longest - 1 if at + longest < end else end - 1
                if last > at and not force:
                    # Leap three bytes at a time, and step back to a change, until there is none.
                    last = at + 3
                    while last <= final and image[last] != held[last]:
                        last += 3
                    last -= 3
                    while last < final:
                        reach = last + 3 if last + 3 < final else final
                        while image[reach] == held[reach]:
                            reach -= 1
                        if reach == last:
                            break
                        last = reach
                before = at - 1
                if last + 1 == end:
                    known[ALL] = run
                else:
                    while at <= last:  # so that C can tell whether that was all
                        held[at] = image[at]
                        at += 1
                kept = image[before]  # it stands in for the register address
                try:
                    image[before] = offset + before + 1
                    write(image, start=before, end=last + 1)
                finally:
                    image[before] = kept
                if last + 1 == end or not force and run == known:
                    break
        if kinds & _LATCH and owed & _WAITING:
            if self.page != self.home:
                self.select(self.home)
            self.put(self.latch)
            owed &= ~_WAITING
        self.owed = owed

    def put_part(self, data: "Any", start: int, end: int) -> None:
        """Gives a machine.I2C the `start` and `end` that busio has."""
        burst = self.buffer
        for at in range(end - start):
            burst[at] = data[start + at]
        self.put(self.views[end - start - 2])


def _pieces(strips: "Table") -> "Table":
    """The strips, with the long ones cut, so that a change to one LED is little work."""
    pieces = []
    for led, count, place, stride, _ in strips:
        size = _PIECE if count * stride > _LONG else count
        for at in range(0, count, size):
            pieces.append((led + at, min(size, count - at), place + at * stride, stride))
    return pieces


def part(view: memoryview, start: int, length: int) -> memoryview:
    return view[start : start + length]
