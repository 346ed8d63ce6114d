"""From levels to PWM bytes: what the viper shader and its Python twin share.

    frame -> last -> gamma -> brightness -> codes -> mA limit -> data

A subclass adds the steps, none of which allocates:

    measure()    makes the codes, and returns their load: their sum by weight
    pack(share)  dims them to the budget, and then by `share`, rounding down, and makes the data
    render()     does both, with a whole share
    dimmed       the gain by which `pack` last dimmed
"""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._layout import Layout

ONE = const(1 << 14)  # gains are fractions of this: times a 16-bit code, it is still a small int
NO_LIMIT = const(1_000_000_000)


def new_levels(count: int, bits: int) -> "Any":
    """`count` zeros, each wide enough for `bits`."""
    if bits == 8:
        return bytearray(count)
    from array import array

    return array("H", (0,) * count)


def new_shader(chip: "Any", layout: "Layout") -> "BaseShader":
    """The twin that goes with the chip's pusher."""
    if chip.pusher == "viper":
        from ._shade_viper import Shader
    else:
        from ._shade_python import Shader  # type: ignore[assignment]
    return Shader(chip._pusher, layout, chip.frame_bits, chip.pwm_bits)


def dimming(load: int, budget: int) -> int:
    """The gain that brings `load` within `budget`, rounded down, in small ints."""
    if load <= budget:
        return ONE
    while budget > 0xFFFF:
        budget >>= 4
        load = (load >> 4) + 1
    return budget * ONE // load


class BaseShader:
    # What the last gamma table was built for, and the table. Like chips share it.
    recent_curve: "tuple[Any, Any]" = (None, None)

    def __init__(self, pusher: "Any", layout: "Layout", frame_bits: int, code_bits: int) -> None:
        count = layout.count
        self.frame = pusher.frame
        self.whole = pusher.whole
        self.last = new_levels(count, frame_bits)
        # With five rows, the sixth SW pin gets a row of zeros.
        self.codes = new_levels(108 if layout.pins else count, code_bits)
        for led in range(count):  # until now, the levels were the codes
            self.last[led] = self.codes[led] = pusher.last[led] if layout.width == 1 else 0
        # Where the first LED's byte is in the data or, if they take two, each LED's low byte.
        self.slots = b"\x00" if layout.pins else b"\x01"
        if layout.width == 2:
            self.slots = b""
            start = 1
            for _, _, length in layout.levels:
                self.slots += bytes(range(start, start + length, 2))
                start += length + 1
        self.configure(None, ONE, bytes(count), NO_LIMIT)

    def configure(self, curve: "Any", gain: int, weights: bytes, budget: int) -> None:
        """`curve` is None or a table from `_gamma`. An LED of weight 0 gets code 0."""
        self.curve = curve
        self.gain = gain
        self.weights = weights
        self.budget = budget
