"""The frame pusher in viper. `_push_python` is its twin and sends the same bytes.

Viper checks no bounds. So these methods take no buffer and no index: they touch only arrays that
the pusher made, within sizes that it worked out from those arrays, and never the user's frame.
Viper keeps the first three locals in registers, so the busiest ones are assigned first.
"""

import micropython
from micropython import const

from ._frame import new_levels
from ._pipeline import Pipeline

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None
    ptr16: Any = None

_ONE = const(1 << 14)
_HALF = const(1 << 13)
_COLUMNS = const(18)
_EIO = const(5)


class Pusher(Pipeline):
    name = "viper"

    def __init__(self, chip: "Any", bus: "Any", runs: bytes, pins: bytes, longest: int) -> None:
        super().__init__(chip, runs, pins)
        self.codes = new_levels(pins[-1] + _COLUMNS if pins else len(self.last), 16)
        self.writeto = bus.writeto
        # writeto() has no end argument, and slicing allocates: keep a view of each length.
        self.burst = bytearray(1 + longest)
        view = memoryview(self.burst)
        self.views = tuple(view[: 2 + extra] for extra in range(longest))
        self.shape = bytes(
            (
                len(self.last),
                chip.frame_bits - 8,
                chip._BYTES_PER_LED,
                runs[2],
                12 - chip.pwm_bits if pins else 0,
                chip.address,
                longest,
                len(runs) // 5,
            )
        )

    @micropython.viper
    def measure(self, afresh) -> int:  # type: ignore[no-untyped-def]
        code = 0
        led = 0
        self.snapshot()
        shape = ptr8(self.shape)
        led = shape[0]
        wide = shape[1]
        levels = ptr8(self.last)
        wide_levels = ptr16(levels)
        curved = bool(self.curve)
        curve = ptr16(self.curve if curved else self.codes)
        codes = ptr16(self.codes)
        weights = ptr8(self.weights)
        gain = int(self.gain)
        load = 0
        while led:
            led -= 1
            if wide:
                code = wide_levels[led]
                if curved and code:
                    code += code >> 15
                    knot = code >> 8
                    below = curve[knot]
                    code = below + (((curve[knot + 1] - below) * (code & 0xFF) + 0x80) >> 8)
                    if not code:
                        code = 1
            else:
                code = levels[led]
                if curved:
                    code = curve[code]
            if code:
                code = (code * gain + _HALF) >> 14
                if not code and gain:
                    code = 1
                weight = weights[led]
                if weight:
                    load += code * weight
                else:
                    code = 0
            codes[led] = code
        return load

    @micropython.viper
    def pack(self, gain: int):  # type: ignore[no-untyped-def]
        led = 0
        shape = ptr8(self.shape)
        codes = ptr16(self.codes)
        image = ptr8(self.image)
        if gain < _ONE:
            led = shape[0]
            while led:
                led -= 1
                codes[led] = (codes[led] * gain) >> 14
        width = shape[2]
        if width:
            led = shape[0]
            at = shape[3] + led * width
            while led:
                led -= 1
                at -= width
                image[at + width - 1] = codes[led] >> 8
                image[at] = codes[led]
            return
        # A matrix takes three bytes for each pair of SW pins: two high bytes, then both nibbles.
        pins = ptr8(self.pins)
        justify = shape[4]
        pair = 0
        while pair < 3:
            at = shape[3] + 3 * pair
            led = pins[2 * pair]
            apart = pins[2 * pair + 1] - led
            end = led + _COLUMNS
            while led < end:
                first = codes[led] << justify
                second = codes[led + apart] << justify
                image[at] = first >> 4
                image[at + 1] = second >> 4
                image[at + 2] = (first & 0x0F) | (second << 4)
                at += 9
                led += 1
            pair += 1

    @micropython.viper
    def send(self, kinds: int, forced: int) -> int:
        shape = ptr8(self.shape)
        image = ptr8(self.image)
        held = ptr8(self.held)
        burst = ptr8(self.burst)
        runs = ptr8(self.runs)
        views = self.views
        writeto = self.writeto
        address = shape[5]
        page = int(self.page)
        sent = 0
        run = 0
        while run < 5 * shape[7]:
            kind = runs[run + 4] & kinds
            at = runs[run + 2]
            end = at + runs[run + 3] if kind else at
            force = kind & forced
            while at < end:
                if force or image[at] != held[at]:
                    limit = at + shape[6]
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
                    if page != runs[run]:
                        page = runs[run]
                        self.select(page)
                    burst[0] = runs[run + 1] + at - runs[run + 2]
                    length = 1
                    while at <= last:
                        burst[length] = image[at]
                        length += 1
                        at += 1
                    if int(writeto(address, views[length - 2])) != length:
                        raise OSError(_EIO)  # the chip stopped acknowledging part-way
                    sent |= kind
                else:
                    at += 1
            run += 5
        self.held[self.whole] = self.image
        return sent

    def put(self, register: int, value: int) -> None:
        burst = self.burst
        burst[0] = register
        burst[1] = value
        if self.writeto(self.shape[5], self.views[0]) != 2:
            raise OSError(_EIO)
