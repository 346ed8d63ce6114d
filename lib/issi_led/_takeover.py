"""Taking over a chip that is already lit: reset=False, and assume_shown()."""

from micropython import const

from ._read import read
from ._registers import ALL, GATE, ONE, PACK, REWRITE, SHADE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


_LONGEST_READ = const(18)
_CHANGED = const(1)  # as in `_driver`


class Takeover:
    """The first frame after reset=False, when the chip may be showing anything."""

    def __init__(self, chip: "Any") -> None:
        """Makes the buffers now, so that show() need not allocate."""
        self.chip = chip
        self.reads = []
        if hasattr(chip, "_MODE_BITS"):  # its currents can be read
            held = memoryview(chip._registers.held)
            for page, register, start, length in _to_read(chip):
                for at in range(0, length, _LONGEST_READ):
                    data = held[start + at : start + min(at + _LONGEST_READ, length)]
                    self.reads.append((bytes((register + at,)), data, page))

    def stage(self, kinds: int) -> int:
        """Adjust the staged settings, and return the kinds of run that go before the latch."""
        chip = self.chip
        registers = chip._registers
        gate, closed = chip._GATE
        if self.reads and hasattr(chip, "_FREQUENCY") and chip._FREQUENCY[0] != chip._RUN:
            # The PWM mode is in the other register, and not every pair is legal. Code 0 suits
            # every mode, so it goes first, and the real one after the latch.
            registers.staged[chip._FREQUENCY[0]] &= ~(7 << chip._FREQUENCY[1])
        limited = registers.chain is not None or registers.limit_ma is not None
        if limited and hasattr(chip, "faults"):  # it has a global current
            # Neither frame may be shown at the other's currents. If the old ones cannot be read,
            # or mean something else in another mode, the chip goes dark for a moment.
            for register, data, page in self.reads:
                read(chip, register, data, page)
            run = chip._RUN
            if not self.reads or (registers.known[run] ^ registers.staged[run]) & chip._MODE_BITS:
                registers.known[gate] = closed
            chip._hold_currents_down()
        elif registers.staged[gate] != closed:
            kinds ^= GATE  # a lit chip must not blink, and a sleeping one must stay dark
        return kinds


def _to_read(chip: "Any") -> "Any":
    """(page, register, start in the image, length) for the registers that decide the current."""
    if hasattr(chip, "_read_back"):
        return chip._read_back()
    registers = chip._registers
    start = len(registers.held) - len(registers.known)
    runs = [(chip._RUN, 1)]
    for first, count, _, _ in chip._CURRENTS:
        if count == 1 and (first, 1) not in runs:
            runs.append((first, 1))
    return [(registers.home, at, start + at, count) for at, count in runs + list(chip._SCALING)]


def assume(chips: "Any", chain: "Any") -> None:
    """Work out each chip's frame, as `chain` or the chip alone would, and take it as sent."""
    awake = [chip._registers for chip in chips if not chip.asleep]
    busy = chips[0]._registers.busy
    try:
        busy[0] += 1
        for registers in awake:
            registers.check()
            registers.pending = REWRITE  # left standing by Ctrl-C
            registers.power = registers.wanted
            settings, registers.shading[2], registers.shading[3], _, _, _ = registers.power
            registers.staged[ALL] = settings
            registers.stale = True
            registers.render(SHADE)
        share = ONE
        if chain and chain.limit_ma is not None:
            for member in chain._members:
                member.state = 0
            share = chain._share()
            for member in chain._members:
                member.most = member.next
        for registers in awake:
            registers.render(PACK | share)
            if hasattr(registers, "assume"):  # it keeps the PWM bytes in its own way
                registers.assume()
            registers.held[ALL] = registers.image
            registers.page = -1
            registers.owed = 0
            registers.down = False
            registers.takeover = None
            registers.pending = _CHANGED  # a Chain has yet to learn its load
    finally:
        busy[0] -= 1
