"""The frame pusher in plain Python. It sends the same bytes as `_push_viper`.

Bytecode is slow, so C does what it can: it compares and copies whole buffers, and finds the block
in which an LED changed. Only the runs that hold a change are packed and searched.
"""

from micropython import const

from ._frame import new_levels
from ._pipeline import LEVELS, ONE, Pipeline

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_COLUMNS = const(18)
_EVERY_RUN = const(0x3FFFFFFF)
_FEW = const(6)  # with more changed LEDs than this, redoing them all is quicker than finding them


class Pusher(Pipeline):
    name = "python"

    def __init__(self, chip: "Any", bus: "Any", runs: bytes, pins: bytes, longest: int) -> None:
        super().__init__(chip, runs, pins)
        if not hasattr(bus, "device"):
            from ._bus_machine import Bus

            bus = Bus(bus, chip.address, longest)
        self.transmit = bus.write
        self.pair = bytearray(2)
        self.longest = longest
        self.width = chip._BYTES_PER_LED
        self.wide = chip.frame_bits == 16
        self.deep = chip.pwm_bits > 8
        count = len(self.last)
        self.codes = new_levels(pins[-1] + _COLUMNS if pins else count, chip.pwm_bits)
        self.fitted = self[:count]
        self.dirty = _EVERY_RUN  # a bit for each run that may differ from what the chip holds
        self.dimmed = False
        self.even = 0  # the weight of every LED, if they all have the same

        def rows(levels: "Any", starts: "Any") -> "tuple[Any, ...]":
            return tuple(memoryview(levels)[start : start + _COLUMNS] for start in starts)

        if pins:
            self.code_rows = rows(self.codes, pins)
            self.frame_rows = rows(self.frame, range(0, count, _COLUMNS))
            self.last_rows = rows(self.last, range(0, count, _COLUMNS))

    def measure(self, afresh: int) -> int:
        weights = self.weights
        if afresh:
            self.even = weights[0] if min(weights) == max(weights) else 0
        if afresh or self.dimmed or not self.pins or not self.convert_few():
            self.dirty = _EVERY_RUN
            self.snapshot()
            self.convert(0, len(weights))
        if self.even:
            return sum(self.codes) * self.even
        codes = self.codes
        load = 0
        for led in range(len(weights)):
            load += codes[led] * weights[led]
        return load

    def convert_few(self) -> bool:
        """Convert a matrix's changed LEDs one by one. False if there are too many for that."""
        frame = self.frame
        last = self.last
        last_rows = self.last_rows
        found = 0
        dirty = 0
        row = 0
        for now in self.frame_rows:
            before = last_rows[row]
            if now != before:
                for column in range(_COLUMNS):
                    if now[column] != before[column]:
                        found += 1
                        if found > _FEW:
                            return False
                        before[column] = now[column]
                        led = row * _COLUMNS + column
                        self.convert(led, led + 1)
                        dirty |= 1 << column
                        if now == before:
                            break
            row += 1
        self.dirty = dirty
        return frame == last  # not so if the buffer was resized, which leaves its views behind

    def convert(self, start: int, end: int) -> None:
        """Turn levels into codes."""
        levels = self.last
        codes = self.codes
        curve = self.curve
        gain = self.gain
        if not curve and gain == ONE and self.even:
            codes[self.fitted] = levels
            return
        weights = self.weights
        wide = self.wide
        for led in range(start, end):
            code = levels[led]
            if code and gain and weights[led]:
                if curve and wide:
                    code += code >> 15
                    below = curve[code >> 8]
                    code = below + (((curve[(code >> 8) + 1] - below) * (code & 0xFF) + 0x80) >> 8)
                    code = code or 1
                elif curve:
                    code = curve[code]
                codes[led] = (code * gain + 0x2000) >> 14 or 1
            else:
                codes[led] = 0

    def pack(self, gain: int) -> None:
        codes = self.codes
        image = self.image
        at = self.runs[2]
        self.dimmed = gain < ONE
        if gain < ONE:
            self.dirty = _EVERY_RUN
            for led in range(len(codes)):
                codes[led] = (codes[led] * gain) >> 14
        if self.width == 1:
            for code in codes:
                image[at] = code
                at += 1
        elif self.width == 2:
            for code in codes:
                image[at] = code & 0xFF
                image[at + 1] = code >> 8
                at += 2
        else:
            self.pack_matrix(image, at)

    def pack_matrix(self, image: bytearray, start: int) -> None:
        """Three bytes for each pair of SW pins: two high bytes, then both nibbles."""
        sw1, sw2, sw3, sw4, sw5, sw6 = rows = self.code_rows
        deep = self.deep
        dirty = self.dirty
        for column in range(_COLUMNS):
            if dirty >> column & 1:
                at = start + 9 * column
                if deep:
                    for pin in range(0, 6, 2):
                        first = rows[pin][column]
                        second = rows[pin + 1][column]
                        image[at] = first >> 4
                        image[at + 1] = second >> 4
                        image[at + 2] = (first & 0x0F) | (second & 0x0F) << 4
                        at += 3
                else:
                    image[at] = sw1[column]
                    image[at + 1] = sw2[column]
                    image[at + 3] = sw3[column]
                    image[at + 4] = sw4[column]
                    image[at + 6] = sw5[column]
                    image[at + 7] = sw6[column]

    def send(self, kinds: int, forced: int) -> int:
        image = self.image
        held = self.held
        runs = self.runs
        longest = self.longest
        transmit = self.transmit
        dirty = self.dirty if kinds == LEVELS else _EVERY_RUN
        sent = 0
        for run in range(0, len(runs), 5):
            kind = dirty & 1 and runs[run + 4] & kinds
            dirty >>= 1
            if not kind:
                continue
            force = kind & forced
            at = start = runs[run + 2]
            end = at + runs[run + 3]
            while at < end:
                if not force and image[at] == held[at]:
                    at += 1
                    continue
                limit = at + longest
                if limit > end:
                    limit = end
                last = limit - 1 if force else at
                probe = last + 3
                while probe > last:
                    if probe < limit and image[probe] != held[probe]:
                        last = probe
                        probe += 3
                    else:
                        probe -= 1
                if runs[run] != self.page:
                    self.select(runs[run])
                # Send in place: the byte before the burst stands in for the register address.
                before = image[at - 1]
                try:
                    if at:
                        image[at - 1] = runs[run + 1] + at - start
                        transmit(image, start=at - 1, end=last + 1)
                    else:
                        self.put(0, image[0])
                finally:
                    image[at - 1] = before
                sent |= kind
                at = last + 1
        held[self.whole] = image
        return sent

    def put(self, register: int, value: int) -> None:
        pair = self.pair
        pair[0] = register
        pair[1] = value
        self.transmit(pair, start=0, end=2)
