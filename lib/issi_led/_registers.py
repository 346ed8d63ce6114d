"""A chip's registers, PWM and settings alike: what it should hold, what it holds, and the bus.

A chip describes itself in two tables.

A *run* is a stretch of documented registers: (kind, page, first register, length). Runs are sent
in the order given, the LEVELS first, and gaps are never written. The last run is on the page of
the settings. In the image, the LEVELS runs follow one another, and then come the settings, each at
its register address, or else at the place that a fifth number gives. That of the latch holds 0.

A *strip* says where the codes of neighbouring LEDs go: (first LED, count, place, stride,
pair). The place counts from the first byte of the LEVELS runs. With a stride of 2, a code takes
both bytes, the low one first. If `pair` is not 0, it is the end of a second stretch of LEDs, and
two 12-bit codes take three bytes: their high eight bits, and then their nibbles, the first's lower.

A subclass adds the two loops of a frame, in viper or in Python. Both kinds send the same bytes.
Neither allocates, and no int in them passes 30 bits.

    render(steps)  SHADE takes the frame through gamma and brightness to `codes`; alone, it also
                   leaves their sum by weight in `load`. PACK dims them to the budget, and then by
                   the gain in the low bits of `steps`, and puts them in the image.
    send(kinds)    sends what the chip does not hold in the runs of these kinds, and all of those
                   whose kind is also given 8 bits higher. One or two unchanged bytes between
                   changes are sent along, since a new write costs two.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Table = Sequence[tuple[int, ...]]
    # The settings' registers, each LED's weight, the most load that the limit allows, the mA for
    # each unit of load, the mA that no PWM can dim, and a place for a Chain's form of those two.
    Power = list[Any]

# Kinds of run. A chip may use 0x10 for one of its own.
LEVELS = const(0x01)  # PWM, which waits for the latch
LATCHED = const(0x02)  # a setting that waits for the latch, or may
IMMEDIATE = const(0x04)
GATE = const(0x08)  # the one setting that hides every output
LATCH = const(0x20)  # is sent only after something that waits for it

ONE = const(1 << 14)  # gains are fractions of this: times a 16-bit code, it is still a small int
SHADE = const(1 << 15)
PACK = const(1 << 16)

REWRITE = const(2)  # a bit of `pending`: the chip may hold anything. So does any higher bit
_EIO = const(5)


class _Slicer:
    def __getitem__(self, index: slice) -> slice:
        return index


ALL = _Slicer()[:]  # the slice [:], kept because writing one allocates
del _Slicer


def bus_error(error: OSError, text: str) -> OSError:
    """An OSError that says `text` and keeps the class and errno of `error`, or else `error`."""
    errno = error.args and error.args[0]
    if errno in (22, 95):  # how Linux adapters refuse a long write
        text += ": try a lower max_transfer"
    args = errno if isinstance(errno, int) else _EIO, text
    try:
        named = type(error)(*args)
    except TypeError:
        return error
    return named if named.args == args else error


def dimming(load: int, limit: int) -> int:
    """The gain that brings `load` within `limit`, rounded down, in small ints."""
    if load <= limit:
        return ONE
    while limit > 0xFFFF:
        limit >>= 4
        load = (load >> 4) + 1
    return limit * ONE // load


class Registers:
    """All that a frame reads and writes. A property here would make each store ten times slower.

    Every use of the bus is inside `with registers.bus`. That holds the bus's lock, and keeps out a
    show() from a callback. After any exception, Ctrl-C included, the next frame rewrites the chip.
    """

    if TYPE_CHECKING:  # the driver's, and the subclass's
        wanted: Power  # as the setters left it
        power: Power  # for the frame that is on show, or under way
        gamma: Any
        brightness: float
        limit_ma: float | None
        codes: Any

        def render(self, steps: int) -> None: ...

        def send(self, kinds: int) -> None: ...

    def __init__(
        self, chip: "Any", i2c: "Any", settings: bytearray, runs: "Table", size: int
    ) -> None:
        """`size` is that of the longest write, less its register byte."""
        self.name = "%s at 0x%02X" % (type(chip).__qualname__, chip.address)
        self.i2c = i2c
        self.address = chip.address
        self.bus: Any = self
        if hasattr(i2c, "try_lock"):
            from ._busio import Lock

            self.bus = i2c = Lock(self)
        self.writeto = i2c.writeto
        self.pages = chip._PAGES
        self.page = -1  # unknown
        self.home = runs[-1][1]

        self.busy = [0]  # the calls that are under way. The chips of a Chain share it
        self.pending = REWRITE  # with no bit set, only the frame can differ from what is on show
        self.owed = 0  # the kinds that were sent, less those that have since been latched
        self.asleep = False  # as wanted
        self.down = False  # as known: the gate is closed, and the chip shut down
        self.chain: Any = None  # while one has a limit over this chip
        self.takeover: Any = None  # from reset=False to the first frame

        self.frame = chip.buffer
        self.last = self.frame[:]  # the levels that were last shaded
        # The gamma table or None, the gain, the weights, the budget, and whether to stay lit.
        self.shading: list[Any] = [None] * 5
        self.stale = True  # whether `shading` may have changed since the codes were made
        self.load = self.dimmed = 0  # `dimmed` is the gain with which the codes were last packed

        self.runs: Any = []  # as (kind, page, first register, start, end) in the image
        start = 2  # words stay aligned, and the Python twin can borrow the byte before a run
        for run in runs:
            kind, page, register, length = run[:4]
            place = start if kind == LEVELS else start + run[4 if run[4:] else 2]
            start += length * (kind == LEVELS)
            self.runs.append((kind, page, register, place, place + length))
        self.image = bytearray(start) + settings
        self.held = self.image[:]
        self.staged = memoryview(self.image)[start:]  # the settings in the image
        self.known = memoryview(self.held)[start:]  # and those that the chip holds

        # writeto() has no end argument and slicing allocates, so keep a view of each length from 2.
        self.buffer = bytearray(1 + size)
        self.views: Any = [None] * size
        for extra in range(size):
            self.views[extra] = memoryview(self.buffer)[: 2 + extra]

    def __enter__(self) -> None:
        self.busy[0] += 1

    def __exit__(self, type: object, value: "Any", trace: object) -> None:
        if type:
            self.pending |= REWRITE
        self.busy[0] -= 1
        if type:
            self.check()
            if isinstance(value, OSError):
                raise self.blame(value)

    def blame(self, error: OSError) -> OSError:
        try:
            return bus_error(error, "bus error on the %s (%s)" % (self.name, error))
        except MemoryError:  # then it goes without the name
            return error

    def check(self) -> None:
        if len(self.frame) != len(self.last):
            raise ValueError("buffer must keep its %d levels" % len(self.last))

    def put(self, data: "Any") -> None:
        if self.writeto(self.address, data) != len(data):
            raise OSError(_EIO)  # the chip stopped acknowledging part-way

    def select(self, page: int) -> None:
        if page != self.page:
            self.page = page
            for command in self.pages[page]:
                self.put(command)

    def write(self, register: int, value: int) -> None:
        """Write one register on the page of the settings, whatever the image says."""
        self.select(self.home)
        self.buffer[0] = register
        self.buffer[1] = value
        self.put(self.views[0])
