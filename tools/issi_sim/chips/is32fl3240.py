"""IS32FL3240: 30 outputs of up to 16 bits. Datasheet revision A, 2019-07-01."""

from issi_sim.chips._i2c import COMMAND, LIVE, STAGED, STATUS, I2CModel, check_resistor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.chips._i2c import Span
    from issi_sim.chips._model import Dice
    from issi_sim.clock import Clock

_CONTROL = 0x00
_UPDATE = 0x49
_GCC = 0x6E
_PHASE = 0x70
_DETECT = 0x71
_RESULTS = 0x72
_TEMPERATURE = 0x77
_SPREAD = 0x78
_RESET = 0x7F

_PWM_RUNS = ((0x03, 0x0C), (0x0F, 0x22), (0x27, 0x3A), (0x3D, 0x46))
_SCALING_RUNS = ((0x4B, 0x4F), (0x51, 0x5A), (0x5D, 0x66), (0x68, 0x6C))
# Table 6: each output's PWM_L (PWM_H follows it) and its scaling register.
_PWM_L = bytes([key for first, last in _PWM_RUNS for key in range(first, last, 2)])
_SCALING = bytes([key for first, last in _SCALING_RUNS for key in range(first, last + 1)])
# Tables 11-1 to 11-5: the output behind D0..D7 of each result register; 0 for none.
_RESULT_BITS = (
    (0, 1, 2, 3, 4, 5, 0, 6),
    (7, 8, 9, 10, 11, 12, 13, 14),
    (15, 0, 0, 16, 17, 18, 19, 20),
    (21, 22, 23, 24, 25, 0, 26, 27),
    (28, 29, 30, 0, 0, 0, 0, 0),
)
_OSCILLATOR_HZ = (16_000_000, 8_000_000, 1_000_000, 500_000, 250_000, 125_000, 62_500, 31_250)
_SLOWEST_OSC = (7, 5, 3, 1)  # by PMS: Table 4 says NA beyond these
_T_FLAG = 0x10


class IS32FL3240(I2CModel):
    name = "IS32FL3240"
    LEDS = 30
    ADDRESSES = (0x34, 0x35, 0x36, 0x37)
    MAX_HZ = 1_000_000
    READABLE = True
    FINDS_FAULTS = True
    DOUBTS = {
        "reset_needs_running": (True, False),
        "scaling_latched": (False, True),
        "unused_fault_bits": (0, 1),
    }
    _SHUTDOWN_CELSIUS = 165

    def __init__(
        self, clock: "Clock", address: "int | None" = None, *, r_ext: float = 3300, **options: "Any"
    ) -> None:
        self.r_ext = check_resistor(r_ext)
        super().__init__(clock, address, **options)

    @property
    def pwm_bits(self) -> int:
        return (8, 10, 12, 16)[self._registers[_CONTROL] >> 1 & 3]

    @property
    def frequency(self) -> float:
        return _OSCILLATOR_HZ[self._registers[_CONTROL] >> 4 & 7] / (1 << self.pwm_bits)

    @property
    def phase_shift(self) -> bool:
        return bool(self._registers[_PHASE] & 0x80)

    @property
    def phase_invert(self) -> int:
        return self._registers[_PHASE] & 0x3F

    @property
    def spread_spectrum(self) -> "tuple[int, float] | None":
        """(percent either way, period in ms), or None."""
        value = self._registers[_SPREAD]
        if not value & 0x10:
            return None
        return (5, 15, 24, 34)[value >> 2 & 3], (1.98, 1.2, 0.82, 0.66)[value & 3]

    @property
    def dc_groups(self) -> "tuple[int, ...]":
        """The groups of ten outputs that are fully on whatever their PWM."""
        return tuple(group for group in range(3) if self._registers[_SPREAD] & 0x20 << group)

    @property
    def thermal_rolloff(self) -> "tuple[int, float]":
        """(celsius, the fraction of the current that is left above it)."""
        value = self._registers[_TEMPERATURE]
        return (140, 120, 100, 90)[value & 3], (1.0, 0.75, 0.55, 0.3)[value >> 6]

    @property
    def overheated(self) -> bool:
        return self.celsius > self.thermal_rolloff[0]

    @property
    def detecting(self) -> "str | None":
        return (None, None, "short", "open")[self._registers[_DETECT] & 3]

    def _map(self) -> "list[Span]":
        spans = [(first, last, STAGED, "PWM") for first, last in _PWM_RUNS]
        spans += [(first, last, LIVE, "scaling") for first, last in _SCALING_RUNS]
        return spans + [
            (_CONTROL, _CONTROL, LIVE, "control"),
            (_UPDATE, _UPDATE, COMMAND, "update"),
            (_GCC, _GCC, LIVE, "global current"),
            (_PHASE, _PHASE, LIVE, "phase"),
            (_DETECT, _DETECT, LIVE, "detect"),
            (_RESULTS, _RESULTS + 4, STATUS, "open/short result"),
            # Every write to it samples the flag, even a write of the same value.
            (_TEMPERATURE, _TEMPERATURE, COMMAND, "temperature"),
            (_SPREAD, _SPREAD, LIVE, "spread spectrum and DC"),
            (_RESET, _RESET, COMMAND, "reset"),
        ]

    def _pin_at(self, key: int) -> str:
        for led in range(self.LEDS):
            if key in (_PWM_L[led], _PWM_L[led] + 1, _SCALING[led]):
                return "OUT%d" % (led + 1)
        return ""

    def _power_on(self) -> None:
        super()._power_on()
        self._results_due: "int | None" = None

    def _soil(self, dice: "Dice", seed: int) -> None:
        registers = self._registers
        for key in _SCALING:
            registers[key] = dice.below(256)
        self._randomise(dice)
        depth = dice.below(4)
        registers[_CONTROL] = dice.below(_SLOWEST_OSC[depth] + 1) << 4 | depth << 1 | 1
        registers[_GCC] = 1 + dice.below(255)
        for key, mask in ((_PHASE, 0xBF), (_DETECT, 0x03), (_TEMPERATURE, 0xD3), (_SPREAD, 0xFF)):
            registers[key] = dice.below(256) & mask
        for key in range(_RESULTS, _RESULTS + 5):
            registers[key] = dice.below(256)

    def _changed(self, key: int, old: int) -> None:
        if key == _DETECT:
            self._results_due = None
            if self.detecting and not old & 2 and self._can_detect():
                self._results_due = self._clock.ns + int(2e9 / self.frequency)
        elif key in (_CONTROL, _SPREAD):
            self._relight()
        elif key == _GCC or (key != _PHASE and not self.doubts["scaling_latched"]):
            self._relight(codes=False)

    def _command(self, key: int, value: int) -> None:
        if key == _TEMPERATURE:
            stale = self._registers[key] & _T_FLAG
            self._registers[key] = value & ~_T_FLAG
            # The sensor is analogue, and SDB low turns every analogue circuit off.
            self._registers[key] |= _T_FLAG * self.overheated if self._sdb_high else stale
            self._relight(codes=False)
        elif not self._expect(key, value):
            return
        elif key == _UPDATE:
            if self.running:
                self._latch(currents=self.doubts["scaling_latched"])
        elif self.running or not self.doubts["reset_needs_running"]:
            self._reset()

    def _write_only(self, key: int) -> bool:
        return key in (_UPDATE, _RESET)

    def _status_written(self, register: int) -> None:
        """Table 2 marks the results R/W, so a write is allowed. It has no effect."""

    def _peek(self, key: int) -> int:
        value = self._registers[key]
        if self._kinds[key] == STATUS:
            for bit, output in enumerate(_RESULT_BITS[key - _RESULTS]):
                if not output:
                    value = value & ~(1 << bit) | self.doubts["unused_fault_bits"] << bit
        return value

    def _can_detect(self) -> bool:
        return self.running and self._registers[_GCC] == 0x01

    def _catch_up(self) -> None:
        if self._results_due is None or self._clock.ns < self._results_due:
            return
        self._results_due = None
        if not self._can_detect():
            return
        for offset, outputs in enumerate(_RESULT_BITS):
            found = 0
            for bit, output in enumerate(outputs):
                led = output - 1
                # Only an output that carries current can be measured.
                if self._faults.get(led) == self.detecting and self._codes[led]:
                    found |= bool(self._currents[led]) << bit
            self._registers[_RESULTS + offset] = found

    def _illegal_setting(self) -> "str | None":
        control = self._registers[_CONTROL]
        if control >> 4 & 7 > _SLOWEST_OSC[control >> 1 & 3]:
            return "lit with %d-bit PWM on the %d Hz oscillator, a pair that Table 4 marks NA" % (
                self.pwm_bits,
                _OSCILLATOR_HZ[control >> 4 & 7],
            )
        return None

    def _output_codes(self) -> "list[int]":
        held, top = self._latched, (1 << self.pwm_bits) - 1
        codes = [(held[key] | held[key + 1] << 8) & top for key in _PWM_L]
        for group in self.dc_groups:
            codes[10 * group : 10 * group + 10] = [top + 1] * 10
        return codes

    def _output_currents(self) -> "list[float]":
        # Formulas 6 and 1.
        step = 58.84 * 1300 / self.r_ext * self._registers[_GCC] / 256 / 256
        if self.overheated:
            step *= self.thermal_rolloff[1]
        if not step:
            return [0.0] * self.LEDS
        source = self._latched if self.doubts["scaling_latched"] else self._registers
        return [step * source[key] for key in _SCALING]
