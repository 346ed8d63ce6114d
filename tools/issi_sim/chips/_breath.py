"""One output's breath, as a function of time. All times are in nanoseconds."""

_UNIT = 260_000_000
_HARD_EDGE = 100_000


class Breath:
    """Wait T0, then for ever: rise for T1, stay for T2, fall for T3, rest for T4."""

    def __init__(self, t0: int, t123: int, t4: int, hold: "str | None", start: int) -> None:
        """Decode the three time registers (Tables 10 to 12)."""
        ramp, stay = t123 & 7, t123 >> 4 & 7
        self.delay = _UNIT * (t0 & 15) << (t0 >> 4 & 3)
        self.rise = _HARD_EDGE if ramp == 7 else _UNIT << ramp
        self.stay = _UNIT << stay - 1 if stay else 0
        self.fall = self.rise << (t123 >> 7)
        self.rest = _UNIT * (t4 & 15) << (t4 >> 4 & 3)
        self._hold = hold
        self._origin = start + self.delay
        self._lit_for = self.rise + self.stay + self.fall
        self._period = self._lit_for + self.rest

    def _phase(self, ns: int) -> int:
        """Time into the cycle; negative before the first."""
        elapsed = ns - self._origin
        if self._hold:
            return min(elapsed, self.rise if self._hold == "on" else self._lit_for)
        return elapsed % self._period if elapsed > 0 else elapsed

    def code(self, top: int, ns: int) -> int:
        """The PWM code at a moment. The ramps are taken to be straight."""
        phase = self._phase(ns)
        if phase <= 0 or phase >= self._lit_for:
            return 0
        if phase < self.rise:
            return top * phase // self.rise
        return min(top, top * (self._lit_for - phase) // self.fall)

    def over(self, ns: int) -> bool:
        """Whether this was a single breath, and it has ended."""
        return self._hold == "off" and self._phase(ns) == self._lit_for

    def mark(self, ns: int) -> int:
        """The level of V_BM: low from the end of T1 to the end of T3."""
        return 0 if self.rise <= self._phase(ns) < self._lit_for else 1

    def next_corner(self, ns: int) -> "int | None":
        """When the next ramp starts or ends, after `ns`."""
        phase = self._phase(ns)
        if self._hold and phase == (self.rise if self._hold == "on" else self._lit_for):
            return None
        corners = (0, self.rise, self.rise + self.stay, self._lit_for, self._period)
        return ns + min(corner for corner in corners if corner > phase) - phase

    def cycles_back(self, ns: int, count: int) -> int:
        """The moment `count` cycles before `ns`."""
        return self._origin - self.delay if self._hold else ns - count * self._period
