"""The two loops of a frame, in viper. `_registers` describes them, and `_python` is their twin.

Viper checks no bounds, so these read only tables that were made together, never the user's frame.
It compiles `a - b` to a third of the code of `a != b`, and a call costs as much as shading ten
LEDs. It cannot use another module's constants, so those that it needs are repeated.
Only the first two variables get a register, so each loop moves its argument aside for a busier one.
"""

from array import array

import micropython
from micropython import const

from . import new_levels
from ._registers import ALL, Registers

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._registers import Table

    ptr8: Any = None
    ptr16: Any = None

_WAITING = const(0x03)  # LEVELS and LATCHED
_LATCH = const(0x20)
_SHADE = const(1 << 15)
_PACK = const(1 << 16)
_EIO = const(5)


def _flat(rows: "Table") -> "array[int]":
    """The rows, which have five numbers each, and then a row of zeros."""
    return array("H", sum(rows, ()) + (0,) * 5)


class Twin(Registers):
    def __init__(self, strips: "Table", *args: "Any") -> None:
        super().__init__(*args)
        count = len(self.last)
        self.codes = new_levels(
            max(count, strips[-1][4]), 16
        )  # a pair may end on LEDs that are not there
        wide = type(self.last) is not bytearray
        last = memoryview(self.last)  # which cannot change size
        # One tuple unpacks in the time of a single attribute look-up.
        self.parts = self.shading, last, ALL, count, wide, self.codes, _flat(strips), self.image
        writing = [self.buffer, self.views, len(self.views), self.pages]
        self.runs = [self.writeto, self.address, _flat(self.runs), self.image, self.held] + writing

    @micropython.viper
    def render(self, code: int):  # type: ignore[no-untyped-def]
        steps = code
        shading, last, whole, count, is_wide, results, strips, image = self.parts
        table, brightness, shares, most, stay_lit = shading
        codes = ptr16(results)
        if steps & _SHADE:
            last[whole] = self.frame
            levels = ptr8(last)
            weights = ptr8(shares)
            curve = ptr16(0)
            if table:
                curve = ptr16(table)
            wide = int(is_wide)
            gain = int(brightness)
            least = int(stay_lit) & int(gain > 0)
            led = int(count)
            load = 0
            while led:
                led -= 1
                if wide:
                    code = ptr16(levels)[led]
                else:
                    code = levels[led]
                if code:
                    if int(curve):
                        if wide:
                            code += code >> 15
                            knot = ptr16(int(curve) + (code >> 8 << 1))
                            code = knot[0] + ((knot[1] - knot[0]) * (code & 0xFF) + 0x80 >> 8)
                        else:
                            code = curve[code]
                    code = code * gain + 0x2000 >> 14
                    if not code:
                        code = least
                    weight = weights[led]
                    if not weight:
                        code = 0
                    load += code * weight
                codes[led] = code
            if not steps & _PACK:
                self.load = load
                return
        else:
            load = int(self.load)

        gain = steps & _SHADE - 1
        budget = int(most)
        if load > budget:  # as `dimming`
            while budget >> 16:
                budget >>= 4
                load = (load >> 4) + 1
            gain = (budget << 14) // load * gain >> 14
        self.dimmed = gain
        base = int(ptr8(image)) + 2
        strip = ptr16(strips)
        while strip[1]:
            source = ptr16(int(codes) + 2 * strip[0])
            target = ptr8(base + strip[2])
            led = strip[1]
            stride = strip[3]
            paired = strip[4]
            others = ptr16(int(codes) + 2 * (paired - led))
            while led:
                led -= 1
                code = source[led] * gain >> 14
                if paired:
                    at = led * stride
                    other = others[led] * gain >> 14
                    target[at] = code >> 4
                    target[at + 1] = other >> 4
                    target[at + 2] = other << 4 | code & 0x0F
                elif stride - 2:
                    target[led * stride] = code
                else:
                    ptr16(target)[led] = code
            strip = ptr16(int(strip) + 10)

    @micropython.viper
    def send(self, at: int):  # type: ignore[no-untyped-def]
        kinds = at
        writeto, address, runs, wanted, known, scratch, views, most, pages = self.runs
        image = ptr8(wanted)
        held = ptr8(known)
        buffer = ptr8(scratch)
        run = ptr16(runs)
        longest = int(most)
        page = int(self.page)
        owed = int(self.owed)
        while run[0]:
            kind = run[0] & kinds
            if kind:
                force = kind & kinds >> 8
                if kind & _LATCH:
                    force = owed & _WAITING
                    owed ^= force
                at = run[3]
                while run[4] - at:
                    if not force | (image[at] ^ held[at]):
                        at += 1
                        continue
                    # A burst goes on to the last change that is within three bytes of another.
                    buffer[0] = run[2] + at - run[3]
                    first = last = at
                    burst = ptr8(int(buffer) + 1 - first)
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
                    missing = 0  # acknowledgements
                    if page - run[1]:
                        self.page = page = run[1]
                        for command in pages[page]:
                            if not missing:
                                missing = 2 - int(writeto(address, command))
                    if missing or int(writeto(address, views[last - first])) - 2 - last + first:
                        raise OSError(_EIO)
                    owed |= kind
                    at = last + 1
            run = ptr16(int(run) + 10)
        self.owed = owed
