"""The shader in viper. `_shade_python` is its twin; `_shade` describes both.

Viper checks no bounds. So `render` takes no buffer and no index, and reads the user's frame only
through a copy that cannot change size. It is one function because each call costs as much as
shading ten LEDs.
"""

from array import array

import micropython
from micropython import const

from ._shade import BaseShader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._layout import Layout

    ptr8: Any = None
    ptr16: Any = None
    ptr32: Any = None

# The numbers in `plan`.
_COUNT = const(0)
_WIDE = const(1)  # 16-bit levels
_WIDTH = const(2)  # bytes for each LED; 0 for a matrix's high bytes and nibbles
_CURVED = const(3)
_GAIN = const(4)
_BUDGET = const(5)
_SKIP = const(6)  # a step to leave out
_SHARE = const(7)
_LOAD = const(8)
_DIMMED = const(9)

_MEASURING = const(1)
_PACKING = const(2)

_ONE = const(1 << 14)
_COLUMNS = const(18)


class Shader(BaseShader):
    def __init__(self, pusher: "Any", layout: "Layout", frame_bits: int, pwm_bits: int) -> None:
        width = 0 if layout.pins and pwm_bits > 8 else layout.width
        self.plan = array("i", (layout.count, frame_bits - 8, width, 0, 0, 0, 0, _ONE, 0, _ONE))
        self.data = pusher.data
        self.pins = b"" if width else layout.pins
        super().__init__(pusher, layout, frame_bits, 16)

    def configure(self, curve: "Any", gain: int, weights: bytes, budget: int) -> None:
        plan = self.plan
        if len(weights) != plan[_COUNT] or (curve and len(curve) != 256 + plan[_WIDE] // 4):
            raise ValueError("a table does not fit the frame")
        super().configure(curve, gain, weights, budget)
        plan[_CURVED] = bool(curve)
        plan[_GAIN] = gain
        plan[_BUDGET] = budget
        # One tuple unpacks in the time of a single attribute look-up.
        self.parts = (
            plan,
            self.frame,
            memoryview(self.last),
            self.whole,
            curve or self.codes,
            weights,
            self.codes,
            self.data,
            self.pins or self.slots,
        )

    @property
    def dimmed(self) -> int:
        return self.plan[_DIMMED]

    def measure(self) -> int:
        self.plan[_SKIP] = _PACKING
        self.render()
        return self.plan[_LOAD]

    def pack(self, share: int) -> None:
        self.plan[_SKIP] = _MEASURING
        self.plan[_SHARE] = share
        self.render()

    @micropython.viper
    def render(self):  # type: ignore[no-untyped-def]
        code = 0  # the first two locals get registers
        led = 0
        numbers, frame, last, whole, table, shares, results, target, places = self.parts
        plan = ptr32(numbers)
        codes = ptr16(results)
        skip = plan[_SKIP]
        share = plan[_SHARE]
        plan[_SKIP] = 0
        plan[_SHARE] = _ONE

        if skip != _MEASURING:
            last[whole] = frame
            levels = ptr8(last)
            wide_levels = ptr16(levels)
            curve = ptr16(table)
            curve_above = ptr16(int(curve) + 2)
            weights = ptr8(shares)
            wide = plan[_WIDE]
            curved = plan[_CURVED]
            gain = plan[_GAIN]
            load = 0
            led = plan[_COUNT]
            while led:
                led -= 1
                if wide:
                    code = wide_levels[led]
                else:
                    code = levels[led]
                if code:
                    if curved:
                        if wide:
                            code += code >> 15
                            below = curve[code >> 8]
                            code = (curve_above[code >> 8] - below) * (code & 0xFF) + 0x80 >> 8
                            code += below
                        else:
                            code = curve[code]
                    code = code * gain + 0x2000 >> 14
                    if not code and gain:
                        code = 1
                    weight = weights[led]
                    if weight:
                        load += code * weight
                    else:
                        code = 0
                codes[led] = code
            plan[_LOAD] = load
            if skip:
                return

        # As `_shade.dimming`.
        load = plan[_LOAD]
        budget = plan[_BUDGET]
        gain = share
        if load > budget:
            while budget >> 16:
                budget >>= 4
                load = (load >> 4) + 1
            gain = (budget << 14) // load * share >> 14
        plan[_DIMMED] = gain

        data = ptr8(target)
        slots = ptr8(places)
        led = plan[_COUNT]
        if plan[_WIDTH] == 2:
            while led:
                led -= 1
                code = codes[led] * gain >> 14
                pair = ptr8(int(data) + slots[led])
                pair[0] = code
                pair[1] = code >> 8
        elif plan[_WIDTH]:
            data = ptr8(int(data) + slots[0])
            while led:
                led -= 1
                data[led] = codes[led] * gain >> 14
        else:
            at = 108
            pin = 0
            while pin < 6:
                led = slots[pin]
                other = slots[pin + 1]
                end = led + _COLUMNS
                while end - led:
                    code = codes[led] * gain >> 14
                    data[led] = code >> 4
                    nibble = code & 0x0F
                    code = codes[other] * gain >> 14
                    data[other] = code >> 4
                    data[at] = code << 4 | nibble
                    at += 1
                    other += 1
                    led += 1
                pin += 2
