"""What the viper pusher and its Python twin share: their buffers and the order of their steps.

    frame -> last -> gamma -> brightness -> codes -> mA limit -> image -> compare -> bursts

`image` is what the chip should hold and `held` is what it is known to hold. Both begin with the
settings, each at its register address, and go on with the PWM bytes, without their gaps.

`runs` lists the stretches of documented registers in the order they are sent, five bytes each:
page, first register, start in the image, length and kind.
"""

from micropython import const

from ._frame import new_levels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Kinds of run, as bits.
LEVELS = const(1)  # PWM, which waits for the latch
LATCHED = const(2)  # a setting that waits for the latch, or may
IMMEDIATE = const(4)  # a setting that acts at once
GATE = const(8)  # the one setting that hides every output

# Bits of `pending`. With none set, only the frame can differ from what is on show.
UNSURE = const(1)  # the chip may hold anything
CHANGED = const(2)  # a setting changed
TAKEOVER = const(4)  # reset=False, and nothing shown yet

NO_PAGE = const(0xFF)  # the page of a chip without pages, and of one whose page is unknown
ONE = const(1 << 14)  # gains are fractions of this: times a 16-bit code, it is still a small int
NO_LIMIT = const(0x3FFFFFFF)

_UNLOCK = const(0xFF)
_UNLOCK_KEY = const(0xC5)
_PAGE_SELECT = const(0xFE)


def dimming(load: int, budget: int) -> int:
    """The gain that brings `load` within `budget`, rounded down, in small ints."""
    if load <= budget:
        return ONE
    while budget > 0xFFFF:
        budget >>= 4
        load = (load >> 4) + 1
    return budget * ONE // load


class Pipeline:
    """A subclass adds `name`, `measure`, `pack`, `send` and `put`. None of them allocates."""

    def __getitem__(self, key: slice) -> slice:
        # Writing [:] allocates, and MicroPython has no other way to make a slice to keep.
        return key

    def __init__(self, chip: "Any", runs: bytes, pins: bytes) -> None:
        """`pins` gives, for each SW pin of a matrix, the index of the first LED in its row."""
        self.frame = chip.buffer
        count = len(self.frame)
        self.last = new_levels(count, chip.frame_bits)
        self.weights = bytes(count)  # each LED's share of the current; 0 also zeroes its PWM
        self.curve: Any = None  # None when the level is the code
        self.gain = ONE
        self.budget = NO_LIMIT  # the most that the codes times their weights may add up to
        self.pending = UNSURE
        self.page = NO_PAGE
        self.latch = chip._LATCH
        self.runs = runs
        self.pins = pins
        self.image = bytearray(max(runs[at + 2] + runs[at + 3] for at in range(0, len(runs), 5)))
        self.held = bytearray(self.image)
        self.whole = self[:]

    def snapshot(self) -> None:
        """Copy the frame, so that nothing the program does to it can reach the later steps."""
        if len(self.frame) != len(self.last):
            raise ValueError("buffer must keep its %d levels" % len(self.last))
        self.last[self.whole] = self.frame

    def render(self) -> None:
        """Bring the image up to date with the frame."""
        self.pack(dimming(self.measure(False), self.budget))

    def push(self) -> None:
        """Show the frame when nothing else has changed."""
        self.pending = UNSURE  # left standing by any exception, Ctrl-C included
        self.render()
        if self.send(LEVELS, 0):
            self.write(self.latch, 0)
        self.pending &= ~UNSURE

    def write(self, register: int, value: int) -> None:
        """Write one register on the page of the settings, which is that of the last run."""
        self.select(self.runs[-5])
        self.put(register, value)

    def select(self, page: int) -> None:
        if page != self.page:
            self.put(_UNLOCK, _UNLOCK_KEY)
            self.put(_PAGE_SELECT, page)
            self.page = page

    # The pusher stands in for the lock of a bus that has none.
    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        pass

    if TYPE_CHECKING:
        name: str
        codes: Any

        def measure(self, afresh: int) -> int:
            """Turn the frame into codes, and return their sum by weight.

            `afresh` says that more than the frame has changed since the last call.
            """

        def pack(self, gain: int) -> None:
            """Dim the codes by `gain`, rounding down, and lay them out in the image."""

        def send(self, kinds: int, forced: int) -> int:
            """Send what differs in the runs of `kinds`, and all of the runs of `forced`.

            One or two unchanged bytes are sent along, since a new write costs two bytes.
            Returns the kinds that were sent.
            """

        def put(self, register: int, value: int) -> None:
            """Write one register on the current page."""
