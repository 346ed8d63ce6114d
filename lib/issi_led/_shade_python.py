"""The shader in plain Python. It makes the same bytes as `_shade_viper`; `_shade` describes both.

Bytecode is slow, so C compares the frame in blocks, and only those that changed are worked on.
"""

from micropython import const

from ._shade import NO_LIMIT, ONE, BaseShader, dimming

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._layout import Layout

_BLOCK = const(18)  # LEDs: a row of a matrix
_EVERY_BLOCK = const(0xFF)


class Shader(BaseShader):
    def __init__(self, pusher: "Any", layout: "Layout", frame_bits: int, pwm_bits: int) -> None:
        super().__init__(pusher, layout, frame_bits, pwm_bits)
        self.wide = frame_bits > 8
        self.width = 0 if layout.pins and pwm_bits > 8 else layout.width
        self.pins = layout.pins
        self.data = pusher.data
        if self.width == 1:
            self.data = memoryview(self.data)[self.slots[0] :][: len(self.codes)]
        self.fitted = memoryview(self.codes)[: layout.count]
        self.fresh = memoryview(self.last[:])  # the frame, while it is compared with the last
        self.blocks = tuple(
            (
                start,
                self.fresh[start : start + _BLOCK],
                memoryview(self.last)[start : start + _BLOCK],
            )
            for start in range(0, layout.count, _BLOCK)
        )
        self.load = 0
        self.dimmed = ONE

    def configure(self, curve: "Any", gain: int, weights: bytes, budget: int) -> None:
        super().configure(curve, gain, weights, budget)
        self.even = weights[0] if min(weights) == max(weights) else 0  # the weight that all have
        self.stale = _EVERY_BLOCK  # a bit for each block whose codes are out of date
        self.unpacked = _EVERY_BLOCK  # and for each whose data is

    def render(self) -> None:
        self._convert()
        self.load = self._weigh() if self.budget < NO_LIMIT else 0
        self.pack(ONE)

    def measure(self) -> int:
        self._convert()
        self.load = self._weigh()
        return self.load

    def _convert(self) -> None:
        whole = self.whole
        self.fresh[whole] = self.frame
        plain = self.even and self.gain == ONE and self.curve is None
        # The marks go up before the work and down after it, so that Ctrl-C can lose nothing.
        bit = 1
        for start, now, before in self.blocks:
            if self.stale & bit or now != before:
                self.stale |= bit
                self.unpacked |= bit
                before[whole] = now
                if not plain:
                    self._convert_block(now, start)
            bit <<= 1
        if plain:
            self.fitted[whole] = self.fresh
        self.stale = 0

    def _convert_block(self, levels: "Any", led: int) -> None:
        codes = self.codes
        curve = self.curve
        gain = self.gain
        wide = self.wide
        if self.even and gain and curve is not None and not wide:  # the usual case, in short
            for level in levels:
                if gain == ONE or not level:
                    codes[led] = curve[level]
                else:
                    codes[led] = curve[level] * gain + 0x2000 >> 14 or 1
                led += 1
            return
        weights = self.weights
        for code in levels:
            if code and gain and weights[led]:
                if curve is not None and wide:
                    code += code >> 15
                    below = curve[code >> 8]
                    code = below + ((curve[(code >> 8) + 1] - below) * (code & 0xFF) + 0x80 >> 8)
                elif curve is not None:
                    code = curve[code]
                codes[led] = code * gain + 0x2000 >> 14 or 1
            else:
                codes[led] = 0
            led += 1

    def _weigh(self) -> int:
        if self.even:
            return sum(self.codes) * self.even
        codes = self.codes
        load = led = 0
        for weight in self.weights:
            load += codes[led] * weight
            led += 1
        return load

    def pack(self, share: int) -> None:
        gain = dimming(self.load, self.budget) * share >> 14
        if gain != self.dimmed:
            self.unpacked = _EVERY_BLOCK
            self.dimmed = gain
        if not self.width:
            self._pack_nibbles(gain)
        elif self.width == 2:
            self._pack_words(gain)
        elif gain == ONE:
            self.data[self.whole] = self.codes
        else:  # under a limit, any change moves the gain, and so every byte
            data = self.data
            led = 0
            for code in self.codes:
                data[led] = code * gain >> 14
                led += 1
        self.unpacked = 0

    def _pack_words(self, gain: int) -> None:
        codes = self.codes
        data = self.data
        slots = self.slots
        for start, levels, _ in self.blocks:
            if self.unpacked >> start // _BLOCK & 1:
                for led in range(start, start + len(levels)):
                    code = codes[led] * gain >> 14
                    slot = slots[led]
                    data[slot] = code & 0xFF
                    data[slot + 1] = code >> 8

    def _pack_nibbles(self, gain: int) -> None:
        codes = self.codes
        data = self.data
        for pair in range(3):
            first = self.pins[2 * pair]
            other = self.pins[2 * pair + 1]
            if self.unpacked & (1 << first // _BLOCK | 1 << other // _BLOCK):
                at = 108 + _BLOCK * pair
                for led in range(first, first + _BLOCK):
                    code = codes[led] * gain >> 14
                    second = codes[other] * gain >> 14
                    data[led] = code >> 4
                    data[other] = second >> 4
                    data[at] = code & 0x0F | (second & 0x0F) << 4
                    other += 1
                    at += 1
