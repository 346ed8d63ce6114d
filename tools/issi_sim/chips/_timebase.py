"""The time that a breath keeps."""

TYPE_CHECKING = False
if TYPE_CHECKING:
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
