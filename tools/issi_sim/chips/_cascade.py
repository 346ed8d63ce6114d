"""The time that a breath keeps, and the two wires by which chips share it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from issi_sim.chips.is31fl3196a import IS31FL3196A
    from issi_sim.clock import Clock

TYPICAL_RATE = 1_000_000


def rate_of(error: float) -> int:
    if not isinstance(error, (int, float)) or not -0.5 <= error <= 0.5:
        raise ValueError("clock_error must be a fraction from -0.5 to 0.5, not %r" % (error,))
    return TYPICAL_RATE + round(error * TYPICAL_RATE)


class Timebase:
    """A chip's own count of nanoseconds. It goes at `rate` / TYPICAL_RATE of real time."""

    def __init__(self, clock: "Clock") -> None:
        self.rate = TYPICAL_RATE
        self._clock = clock
        self._real = self._counted = clock.ns  # when the rate last changed

    @property
    def now(self) -> int:
        return self._counted + (self._clock.ns - self._real) * self.rate // TYPICAL_RATE

    def set_rate(self, rate: int) -> None:
        if rate != self.rate:
            self._counted, self._real, self.rate = self.now, self._clock.ns, rate

    def real(self, counted: int) -> int:
        """The first real moment at which the count has reached `counted`. The rate is not 0."""
        return self._real - (self._counted - counted) * TYPICAL_RATE // self.rate


class Cascade:
    """Chips whose CLK pins are joined, and whose I_AUD pins are."""

    def __init__(self) -> None:
        self.chips: "list[IS31FL3196A]" = []
        self._clashing = False

    def masters(self) -> "list[IS31FL3196A]":
        """The chips that drive the wires. Every chip powers up as a master, but shut down."""
        return [chip for chip in self.chips if chip.running and not chip.follower]

    def new_clash(self) -> "list[IS31FL3196A]":
        """The masters, if there are several now and there were not at the last call."""
        masters, known = self.masters(), self._clashing
        self._clashing = len(masters) > 1
        return masters if self._clashing and not known else []
