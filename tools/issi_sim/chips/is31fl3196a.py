"""IS31FL3196A: six outputs that breathe by themselves. Datasheet revision B, 2017-03-21."""

from issi_sim.chips._breath import Breath
from issi_sim.chips._i2c import COMMAND, LIVE, STAGED, I2CModel
from issi_sim.chips._model import RECORD_LIMIT, keep
from issi_sim.chips._timebase import TYPICAL_RATE, Timebase, rate_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.chips._i2c import Span
    from issi_sim.chips._model import Dice
    from issi_sim.clock import Clock
    from issi_sim.pins import Net

_SHUTDOWN = 0x00
_CONTROL = 0x01
_MODE = 0x03
_CURRENT = 0x04
_RAMP = 0x05
_MARK = 0x06
_PWM = 0x07
_DATA_UPDATE = 0x10
_T0 = 0x11
_T123 = 0x1A
_T4 = 0x1D
_TIME_UPDATE = 0x26
_RESET = 0xFF

# After a long wait, only this many of a breath's latest cycles are written into the history.
_CYCLES_RECORDED = min(250, RECORD_LIMIT // 4)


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


class IS31FL3196A(I2CModel):
    name = "IS31FL3196A"
    LEDS = 6
    ADDRESSES = (0x64, 0x65, 0x66, 0x67)
    MAX_HZ = 400_000
    DOUBTS = {"auto_increment": (False, True)}
    _SHUTDOWN_CELSIUS = 150  # the datasheet gives no threshold; this is its junction limit
    _MARK_SELECT = 0x07

    def __init__(
        self,
        clock: "Clock",
        address: "int | None" = None,
        *,
        mark: "Net | None" = None,
        cascade: "Cascade | None" = None,
        clock_error: float = 0.0,
        **options: "Any",
    ) -> None:
        # Unless a test says otherwise, it most likely steps on as its sibling the IS31FL3199 does.
        self._undocumented_step = 1 if options.get("auto_increment", True) else 0
        self.restarts = 0
        self._groups = range(self.LEDS // 3)
        self._mark = mark
        self._mark_timer: "Any" = None
        self._audio_volts = 0.0
        self._breaths: "dict[int, Breath]" = {}
        self._crest = 0.0
        self._own_rate = rate_of(clock_error)
        self._time = Timebase(clock)  # every moment of a breath is counted on this
        self._seen_at = self._time.now
        self._cascade = Cascade()
        self._dirty_role = None if cascade is None else 0x80 * bool(cascade.chips)
        super().__init__(clock, address, **options)
        self._join(cascade or self._cascade)

    @property
    def clock_error(self) -> float:
        """How much faster than typical the chip's own oscillator is: -0.05 is 5 % slow."""
        return (self._own_rate - TYPICAL_RATE) / TYPICAL_RATE

    def set_clock_error(self, error: float) -> None:
        """Change the oscillator's speed from now on, as warming does."""
        self._own_rate = rate_of(error)
        self._catch_up()
        self._relight()

    @property
    def current_ma(self) -> int:
        return (20, 15, 10, 5, 40, 35, 30, 25)[self._registers[_CURRENT] >> 4 & 7]

    @property
    def enabled(self) -> "list[bool]":
        bits = self._latched[_CONTROL] | self._latched[_CONTROL + 1] << 8
        return [bool(bits >> led + led // 3 & 1) for led in range(self.LEDS)]

    @property
    def breathing(self) -> "list[bool]":
        """For each group of three, whether its breath has been started and not halted."""
        return [3 * group in self._breaths for group in self._groups]

    @property
    def hold(self) -> "list[str | None]":
        """For each group, where its breath stops: "on", "off" or None."""
        ramp = self._registers[_RAMP]
        return [
            ("off" if ramp >> group & 1 else "on") if ramp & 0x10 << group else None
            for group in self._groups
        ]

    @property
    def audio_gain_db(self) -> "int | None":
        """None when audio modulation is off."""
        return 3 * (self._registers[_CURRENT] & 7) if self._registers[_MODE] & 4 else None

    @property
    def agc(self) -> "str | None":
        return ("fast", "slow", None, None)[self._registers[_MODE] & 3]

    @property
    def follower(self) -> bool:
        """Whether the chip takes its clock and audio from another, in a cascade."""
        return bool(self._registers[_CURRENT] & 0x80)

    @property
    def breathing_mark(self) -> "int | None":
        """The LED that V_BM marks. A follower has no mark."""
        value = self._registers[_MARK]
        return value & self._MARK_SELECT if value & 0x10 and not self.follower else None

    @property
    def crest_ma(self) -> float:
        return self._crest

    def breath_ms(self, led: int) -> "tuple[float, ...]":
        """The latched (delay, rise, on, fall, off) times of one LED, on a typical clock."""
        self._check_led(led)
        breath = self._breath(led, 0)
        times = (breath.delay, breath.rise, breath.stay, breath.fall, breath.rest)
        return tuple(ns // 1000 / 1000 for ns in times)

    def play(self, volts: float) -> None:
        """Put a steady tone of this many volts peak to peak on IN. It starts silent."""
        if not volts >= 0:
            raise ValueError("the audio level must be 0 V or more, not %r" % (volts,))
        self._catch_up()
        self._audio_volts = volts
        self._relight()

    def wire_to(self, other: "IS31FL3196A") -> None:
        """Move this chip's CLK and I_AUD to those of another, while both are powered."""
        left = self._cascade
        left.chips.remove(self)
        self._join(other._cascade)
        for chip in left.chips:
            chip._heed_cascade()
        self._judge()

    def _join(self, cascade: Cascade) -> None:
        self._cascade = cascade
        cascade.chips.append(self)
        for chip in cascade.chips:
            chip._heed_cascade()

    def _inputs(self) -> "tuple[int, float]":
        """The rate of the clock that the chip breathes by, and the audio level that it shows."""
        if not self.follower:
            return self._own_rate, self._own_audio()
        masters = self._cascade.masters()
        if len(masters) != 1:
            return 0, 0.0
        master = masters[0]
        return master._own_rate if master.breathing_mark is None else 0, master._own_audio()

    def _own_audio(self) -> float:
        gain = self.audio_gain_db
        if gain is None:
            return 0.0
        # The one figure given: 0.8 V at 12 dB makes 18 mA of 20. AGC lifts any tone to full.
        level = self._audio_volts / 0.8 * 0.9 * 10 ** ((gain - 12) / 20)
        return 1.0 if self.agc and level else min(1.0, level)

    def _heed_cascade(self) -> None:
        if self._inputs() != (self._time.rate, self._audio):
            self._catch_up()
            self._relight()

    def _judge(self) -> None:
        masters = self._cascade.new_clash()
        if masters:
            names = " and ".join("0x%02X" % chip.address for chip in masters)
            self._violate("%s drive one CLK wire: all but one must set CM in 04h to run" % names)
        super()._judge()

    def _map(self) -> "list[Span]":
        last = self.LEDS - 1
        return [
            (_SHUTDOWN, _SHUTDOWN, LIVE, "shutdown"),
            (_CONTROL, _CONTROL + last // 6, STAGED, "LED control"),
            (_MODE, _MODE, LIVE, "configuration 1"),
            (_CURRENT, _CURRENT, LIVE, "configuration 2"),
            (_RAMP, _RAMP, LIVE, "ramping mode"),
            (_MARK, _MARK, LIVE, "breathing mark"),
            (_PWM, _PWM + last, STAGED, "PWM"),
            (_DATA_UPDATE, _DATA_UPDATE, COMMAND, "data update"),
            (_T0, _T0 + last, STAGED, "T0"),
            (_T123, _T123 + last // 3, STAGED, "T1-T3"),
            (_T4, _T4 + last, STAGED, "T4"),
            (_TIME_UPDATE, _TIME_UPDATE, COMMAND, "time update"),
            (_RESET, _RESET, COMMAND, "reset"),
        ]

    def _pin_at(self, key: int) -> str:
        for first in (_PWM, _T0, _T4):
            if first <= key < first + self.LEDS:
                return "OUT%d" % (key - first + 1)
        return "RGB%d" % (key - _T123 + 1) if _T123 <= key < _T4 else ""

    def _pointer_step(self, count: int) -> int:
        if self.doubts.get("auto_increment", True):
            return 1
        if count > 1:
            self._violate("a burst of %d bytes, but no auto-increment is documented" % count)
        return self._undocumented_step

    def _power_on(self) -> None:
        super()._power_on()
        self._registers[_CONTROL] = 0x77
        if self.LEDS > 6:
            self._registers[_CONTROL + 1] = 0x07
        self._latched = self._times = bytes(self._registers)
        self._started: "list[int | None]" = [None for _ in self._groups]

    def _soil(self, dice: "Dice", seed: int) -> None:
        registers = self._registers
        self._randomise(dice)
        held = bytearray(self._latched)
        # One of the first two groups breathes, and the other is surely lit.
        steady = seed & 1
        held[_CONTROL] |= 1 << 4 * steady
        held[_PWM + 3 * steady] |= 0x40
        for group in self._groups:
            held[_T123 + group] &= 0xF3
        self._latched = self._times = bytes(held)
        groups = (1 << len(self._groups)) - 1
        registers[_SHUTDOWN] = 1
        registers[_MODE] = (dice.below(8) & groups & 4 | 2 >> steady) << 4 | dice.below(4)
        registers[_CURRENT] = dice.below(256) & 0xF7
        if self._dirty_role is not None:  # the earlier program had the first chip lead
            registers[_CURRENT] = registers[_CURRENT] & 0x7F | self._dirty_role
        registers[_RAMP] = dice.below(256) & groups * 0x11
        registers[_MARK] = dice.below(2) << 4 | dice.below(self.LEDS)
        self._started = [self._time.now if self.running else None for _ in self._groups]

    def _changed(self, key: int, old: int) -> None:
        for group in self._groups:
            if not self.running:
                self._started[group] = None
            elif key == _MODE and self._registers[_MODE] & ~old & 0x10 << group:
                self._started[group] = self._time.now
        self._relight()

    def _command(self, key: int, value: int) -> None:
        if not self._expect(key, value):
            return
        if key == _RESET:
            self._reset()
        elif key == _DATA_UPDATE:
            self._latch(currents=True)
        else:
            self._times = bytes(self._registers)
            if self.running:
                self._started = [self._time.now for _ in self._groups]
            self._relight()
            self.restarts += bool(self._breaths)

    def _illegal_setting(self) -> "str | None":
        led = self.breathing_mark
        if led is not None and led >= self.LEDS:
            return "the breathing mark is on undefined channel code %d in 06h" % led
        return None

    def _breath(self, led: int, start: int) -> Breath:
        times, group = self._times, led // 3
        return Breath(
            times[_T0 + led], times[_T123 + group], times[_T4 + led], self.hold[group], start
        )

    def _one_shot(self, group: int) -> bool:
        # Ramp codes 5 and 6 disable breathing. The output is then taken to follow its PWM.
        disabled = self._times[_T123 + group] & 7 in (5, 6)
        return bool(self._registers[_MODE] & 0x10 << group) and not disabled

    def _output_codes(self) -> "list[int]":
        """Each LED's code at the top of its breath."""
        codes = list(self._latched[_PWM : _PWM + self.LEDS])
        self._breaths = {}
        for led in range(self.LEDS):
            start = self._started[led // 3]
            if not self._one_shot(led // 3):
                continue
            if start is None:
                codes[led] = 0
            else:
                self._breaths[led] = self._breath(led, start)
        return codes

    def _output_currents(self) -> "list[float]":
        ma = self.current_ma * (1.0 if self.audio_gain_db is None else self._audio)
        return [ma if on else 0.0 for on in self.enabled]

    def _codes_at(self, ns: int) -> "list[int]":
        codes = list(self._codes)
        for led, breath in self._breaths.items():
            codes[led] = breath.code(codes[led], ns)
        return codes

    def _shine(self, codes: "list[int]") -> None:
        self._seen_at = now = self._time.now
        super()._shine(self._codes_at(now))
        breaths = self._breaths
        self._crest = self._supply_ma(
            [
                0 if led in breaths and breaths[led].over(now) else top
                for led, top in enumerate(codes)
            ]
        )

    def _relight(self, codes: bool = True, currents: bool = True) -> None:
        rate, self._audio = self._inputs()
        self._time.set_rate(rate)
        super()._relight(codes, currents)
        for chip in self._cascade.chips:
            if chip is not self:
                chip._heed_cascade()
        if self._mark_timer is not None:
            self._clock.cancel(self._mark_timer)
        self._drive_mark()

    def _catch_up(self) -> None:
        now, breaths = self._time.now, self._breaths.values()
        if not self._breaths or now == self._seen_at:
            return
        corners = set()
        for breath in breaths:
            since = max(self._seen_at, breath.cycles_back(now, _CYCLES_RECORDED))
            corner = breath.next_corner(since)
            while corner is not None and corner <= now:
                corners.add(corner)
                corner = breath.next_corner(corner)
        for corner in sorted(corners):
            super()._shine(self._codes_at(corner))
            if self._crest:
                ns = self._time.real(corner)
                keep(self._history, (ns, self._duty, self._currents, self._unit))
        self._shine(self._codes)

    def _drive_mark(self) -> None:
        self._mark_timer = None
        if self._mark is None:
            return
        led, now = self.breathing_mark, self._time.now
        breath = None if led is None else self._breaths.get(led)
        if breath is None:
            # Without the mark the pin carries the cascade clock, whose edges are not modelled.
            self._mark.drive(None if led is None else 1, by=self)
            return
        corner = breath.next_corner(now)
        if corner is not None:
            self._mark_timer = self._clock.call_at(self._time.real(corner), self._drive_mark)
        # Last, because a pin handler may write to this chip at once.
        self._mark.drive(breath.mark(now), by=self)
