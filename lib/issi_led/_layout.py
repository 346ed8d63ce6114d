"""How a chip's registers are described, and the flags that the parts of a driver share.

Modules on the path of every frame repeat the few flags that they need as private constants, which
cost no RAM and no look-up.
"""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

# Kinds of setting, as bits.
LATCHED = const(1)  # waits for the latch, or may
IMMEDIATE = const(2)
GATE = const(4)  # the one setting that hides every output
TIMING = const(8)  # of a breath: waits for the time update

# Bits of a pusher's `pending`. With none set, only the frame can differ from what is on show.
UNSURE = const(1)  # the chip may hold anything
CHANGED = const(2)  # a setting changed

# Bits of the argument of a pusher's `send`.
LATCH = const(1)  # latch, if anything was sent
FORCE = const(2)  # send every byte
QUIET = const(4)  # send nothing, but take it as sent

NO_PAGE = const(0xFF)  # the page of a chip without pages, and of one whose page is unknown


class Layout:
    """A chip's register map. A run is a stretch of documented registers; gaps are never written.

    count     its LEDs
    levels    (page, first register, length) for each run of PWM registers
    defaults  its settings at start-up, each at its register address
    settings  (first register, length, kind) for each run of them, in the order that they are sent
    reset     (register, value) writes that reset it from any state without a flash
    latch     the update register
    gate      the register that hides every output, and the value that does
    longest   the most data bytes worth a single write

    The settings and the latch are on the page of the last PWM run. PWM takes a byte for each LED,
    unless `width` is 2 (low byte first) or the chip is a matrix. Then `pins` has the first LED in
    the row of each SW pin, and a run is a column: two high bytes and their nibbles, three times.
    """

    width = 1
    pins = b""

    count: int
    levels: "Sequence[tuple[int, int, int]]"
    defaults: bytearray
    settings: "Sequence[tuple[int, int, int]]"
    reset: "Sequence[tuple[int, int]]"
    latch: int
    gate: "tuple[int, int]"
    longest: int

    def __init__(self, **tables: "Any") -> None:
        for name, value in tables.items():
            setattr(self, name, value)
