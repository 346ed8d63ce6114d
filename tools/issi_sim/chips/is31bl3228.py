"""IS31BL3228A and B: a backlight set by counting pulses. Datasheet revision C, 2015-12-23."""

from issi_sim.chips._model import RECORD_LIMIT, Model, keep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.chips._model import Dice
    from issi_sim.clock import Clock
    from issi_sim.pins import Net

# Table 1: mA per channel for 1 to 14 rising edges.
_MA = (20.0, 17.0, 14.0, 12.0, 10.0, 8.6, 7.0, 6.0, 5.0, 4.2, 3.6, 3.0, 2.4, 1.8)
_SHORTEST_NS = (300, 50)  # a low phase, a high phase
_LONGEST_NS = 75_000
_TIMEOUT_NS = 500_000


class IS31BL3228A(Model):
    """Counts rising edges on EN/SET. A long high latches the count; a long low shuts down."""

    name = "IS31BL3228A"
    LEDS = 4
    # The host must wait 500 us, but the chip may act at any time after 75 us.
    DOUBTS = {"timeout_us": (500, 76)}
    _SHUTDOWN_CELSIUS = 150  # the datasheet gives no threshold; this is its junction limit
    address = None

    def __init__(
        self, clock: "Clock", address: None = None, *, pin: "Net | None" = None, **options: "Any"
    ) -> None:
        if pin is None or address is not None:
            raise ValueError("%s has no I2C address: give the pin of its EN/SET" % self.name)
        self._pin = pin
        self._timer: "Any" = None
        self._edge_at: "int | None" = None
        self._wire = 0
        pin.pull(0, by=self)
        super().__init__(clock, **options)
        pin.listen(self._edge)
        if pin.level and not self._wire:
            self._edge(1)

    @classmethod
    def pin_names(cls) -> "list[str]":
        return ["D%d" % led for led in range(cls.LEDS)]

    @property
    def running(self) -> bool:
        return self.level > 0

    @property
    def pwm_bits(self) -> int:
        """There is no PWM: an output's duty is 0 or 1."""
        return 1

    def clear_history(self) -> None:
        """Also start `levels`, `bursts` and `phases` again."""
        super().clear_history()
        self.levels = [self.level]
        self.bursts: "list[int]" = []
        self.phases: "list[tuple[int, int]]" = []

    def brown_out(self) -> None:
        if self.level:
            keep(self.levels, 0)
        super().brown_out()

    def _power_on(self) -> None:
        self.level = 0
        self._count = 0

    def _soil(self, dice: "Dice", seed: int) -> None:
        # Only a high pin keeps the chip lit, so the earlier program is taken to have left it so.
        self._pin.pull(1, by=self)
        self._wire = self._pin.level
        self.level = (1 + dice.below(14)) * self._wire

    def _edge(self, wire: int) -> None:
        now = self._clock.ns
        phase = None if self._edge_at is None else now - self._edge_at
        timeout = self.doubts["timeout_us"] * 1000
        if self._timer is not None:
            self._clock.cancel(self._timer)
            if phase is not None and phase >= timeout:
                self._time_out()
        self._timer = self._clock.call_at(now + timeout, self._time_out)
        self._edge_at, self._wire = now, wire
        self._count += wire
        if not wire:
            self._pin.pull(0, by=self)
        if phase is not None and phase < _TIMEOUT_NS:
            keep(self.phases, (1 - wire, phase), 4 * RECORD_LIMIT)
            self._check_phase(1 - wire, phase)
        if wire and self._count == len(_MA) + 1:
            self._violate("more than 14 edges in one burst, which Table 1 does not define")

    def _check_phase(self, wire: int, ns: int) -> None:
        phase = "EN/SET was %s for %g us" % ("high" if wire else "low", ns / 1000)
        if ns > _LONGEST_NS:
            self._violate(phase + ": from 75 to 500 us is undefined, neither a pulse nor a timeout")
        elif ns < _SHORTEST_NS[wire]:
            self._violate(phase + ": too short, the least is %d ns" % _SHORTEST_NS[wire])

    def _time_out(self) -> None:
        count, self._count, self._timer = self._count, 0, None
        level = 0
        if self._wire:
            if not count:
                return
            keep(self.bursts, count)
            self.latches += 1
            level = len(_MA) + 1 - count
            if level < 1:
                # A high EN/SET means on. No source tells of a wrap, so the count stops at its end.
                level = self.level if self.strict else 1
        if level != self.level:
            self.level = level
            keep(self.levels, level)
            self._relight()

    def _on_time_per_code(self) -> float:
        return 1.0

    def _output_codes(self) -> "list[int]":
        return [1] * self.LEDS

    def _output_currents(self) -> "list[float]":
        return [_MA[-self.level]] * self.LEDS


class IS31BL3228B(IS31BL3228A):
    name = "IS31BL3228B"
    LEDS = 6
