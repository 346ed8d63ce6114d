"""Taking over a chip that is already lit: reset=False, and assume_shown()."""

from micropython import const

from ._read import read
from ._registers import ALL, GATE, ONE, PACK, REWRITE, SHADE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


_CHANGED = const(1)  # as in `_driver`


class Takeover:
    """The first frame after reset=False, when the chip may be showing anything."""

    def __init__(self, chip: "Any") -> None:
        """Makes the buffers now, so that show() need not allocate."""
        self.chip = chip
        self.reads = []
        if hasattr(chip, "faults"):  # it can be read
            single = {(first, 1) for first, count, _, _ in chip._CURRENTS if count == 1}
            known = chip._registers.known
            for first, count in [(chip._RUN, 1)] + sorted(single) + list(chip._SCALING):
                self.reads.append((bytes((first,)), known[first : first + count]))

    def stage(self, kinds: int) -> int:
        """Adjust the staged settings, and return the kinds of run that go before the latch."""
        chip = self.chip
        registers = chip._registers
        gate, closed = chip._GATE
        if self.reads:
            register, shift = chip._FREQUENCY
            if register != chip._RUN:
                # The PWM mode is in the other register, and not every pair is legal. Code 0 suits
                # every mode, so it goes first, and the real one after the latch.
                registers.staged[register] &= ~(7 << shift)
            if registers.chain or registers.limit_ma is not None:
                self._keep_within_limit()
                return kinds
        if registers.staged[gate] != closed:
            kinds ^= GATE  # a lit chip must not blink, and a sleeping one must stay dark
        return kinds

    def _keep_within_limit(self) -> None:
        """Read the currents, so that neither frame is ever shown at the other's."""
        chip = self.chip
        registers = chip._registers
        for register, data in self.reads:
            read(chip, register, data)
        # The old frame means something else in another mode, and nothing if the chip is shut down.
        if (registers.known[chip._RUN] ^ registers.staged[chip._RUN]) & chip._MODE_BITS:
            registers.known[chip._GATE[0]] = chip._GATE[1]
        chip._hold_currents_down()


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
