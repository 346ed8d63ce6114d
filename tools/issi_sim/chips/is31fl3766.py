"""IS31FL3766: an 18 x 6 matrix on two register pages. Datasheet revision A, 2024-03-18."""

from issi_sim.chips._i2c import COMMAND, LIVE, STAGED, STATUS, I2CModel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from issi_sim.chips._i2c import Span
    from issi_sim.chips._model import Dice

# On page 1.
_SCALING = 0x149
_CONFIG = 0x160
_GCC = 0x161
_PULL = 0x162
_PFS = 0x163
_SPREAD = 0x164
_DETECT = 0x165
_RESULTS = 0x166
_RESET = 0x1DF
# On either page.
_UPDATE = 0xFD
_PAGE = 0xFE
_LOCK = 0xFF
_UNLOCKED = 0xC5

# Figure 8: where the nine PWM bytes of CS1..CS18 start.
_COLUMNS = (
    0x01, 0x13, 0x25, 0x37, 0x49, 0x5B, 0x6D, 0x7F, 0x91, 0xA3, 0xB5, 0xC7, 0xD9, 0xEB,
    0x101, 0x113, 0x125, 0x137,
)  # fmt: skip
# Figure 8: within those nine, the high byte, the nibble's byte and its shift, for SW1..SW6.
_SLOTS = ((0, 2, 0), (1, 2, 4), (3, 5, 0), (4, 5, 4), (6, 8, 0), (7, 8, 4))
# Table 6, by SWS: rows scanned, and SW pins to a row.
_SCANS = {0b1011: (6, 1), 0b1100: (5, 1), 0b1110: (3, 2), 0b1111: (2, 3)}
_MODES = ("6+2-bit", "8-bit", "8+4-bit", "12-bit")
# Table 9, by PWMM and then PFS; 0 where it lists none.
_HZ = (
    (288_000, 144_000, 72_000, 36_000, 18_000, 9_000, 4_500, 0),
    (72_000, 36_000, 18_000, 9_000, 4_500, 2_250, 0, 0),
    (72_000, 36_000, 18_000, 0, 0, 2_250, 0, 0),
    (4_800, 2_400, 0, 0, 0, 0, 0, 0),
)
_PULL_VOLTS = (None, 3.2, 2.8, 2.4, 2.0, 1.6, 1.2, 0.0)
# Notes 8 and 10 say that scaling 0 alone is not "off", but give no current. This much of one
# scaling step makes the mistake visible without upsetting a current budget.
_GLOW = 0.25


class IS31FL3766(I2CModel):
    name = "IS31FL3766"
    LEDS = 108
    ADDRESSES = (0x60, 0x65, 0x6A, 0x6F)
    MAX_HZ = 1_000_000
    READABLE = True
    FINDS_FAULTS = True
    DOUBTS = {
        "pwmm_shift": (1, 2),
        "reset_works": (True, False),
        "update_on_any_page": (False, True),
        "continuous_detection": (True, False),
        "gang_slot": ("first", "last"),
    }
    _PAGES = 2
    _SSD = _CONFIG

    @classmethod
    def pin_names(cls, rows: int = 6, gang: int = 1) -> "list[str]":
        """The pins of each LED, for `rows` SW pins in use and `gang` of them to a row."""
        return [
            "SW%s/CS%d" % ("+".join(str(first + pin + 1) for pin in range(gang)), column + 1)
            for first in range(0, rows, gang)
            for column in range(18)
        ]

    @property
    def page(self) -> int:
        return self._base >> 8

    @property
    def rows(self) -> int:
        """Rows scanned: 6 or 5, or 3 or 2 when ganged."""
        return _SCANS.get(self._registers[_CONFIG] >> 4, (6, 1))[0]

    @property
    def gang(self) -> int:
        """SW pins to a row."""
        return _SCANS.get(self._registers[_CONFIG] >> 4, (6, 1))[1]

    @property
    def pwm_bits(self) -> int:
        return 12 if self._mode() & 2 else 8

    @property
    def dither(self) -> bool:
        return not self._mode() & 1

    @property
    def frequency(self) -> "int | None":
        return _HZ[self._mode()][self._registers[_PFS] & 7] or None

    @property
    def refresh_hz(self) -> "float | None":
        """How often the whole matrix is scanned."""
        return self.frequency / self.rows if self.frequency else None

    @property
    def deghost(self) -> "tuple[float | None, float | None]":
        """(volts on an idle SW, volts below PVCC on an idle CS); None for floating."""
        value = self._registers[_PULL]
        return _PULL_VOLTS[value >> 4 & 7], _PULL_VOLTS[value & 7]

    @property
    def phase_shift(self) -> bool:
        return bool(self._registers[_PULL] & 0x80)

    @property
    def spread_spectrum(self) -> "tuple[int | None, float] | None":
        """(percent either way, period in ms), or None."""
        value = self._registers[_SPREAD]
        if not value & 0x10:
            return None
        return (10, 15, None, None)[value >> 2 & 3], (4.0, 2.2, 1.5, 1.1)[value & 3]

    @property
    def spreading(self) -> bool:
        """Whether spread spectrum has any effect: it needs a PWM clock of 2.5 MHz."""
        clock_hz = (self.frequency or 0) << (6, 8, 8, 12)[self._mode()]
        return self.spread_spectrum is not None and clock_hz >= 2_500_000

    @property
    def half_current(self) -> bool:
        return bool(self._registers[_PFS] & 0x10)

    @property
    def low_power(self) -> bool:
        return bool(self._registers[_PFS] & 0x20)

    @property
    def detecting(self) -> "str | None":
        return (None, None, "open", "short")[self._registers[_DETECT] >> 6]

    @property
    def glowing(self) -> "list[int]":
        """The LEDs that are off by scaling alone, against notes 8 and 10."""
        scaling = self._registers[_SCALING : _SCALING + 18]
        return [led for led, code in enumerate(self._duty) if code and not scaling[led % 18]]

    def brown_out(self) -> None:
        super().brown_out()
        # The host cannot know that the page has changed under it.
        self._page_lost = True

    def _mode(self) -> int:
        return self._registers[_CONFIG] >> self.doubts["pwmm_shift"] & 3

    def _map(self) -> "list[Span]":
        spans = [(first, first + 8, STAGED, "PWM") for first in _COLUMNS]
        for base in (0, 0x100):
            if base or self.doubts["update_on_any_page"]:
                spans.append((base + _UPDATE, base + _UPDATE, COMMAND, "update"))
            spans.append((base + _PAGE, base + _PAGE, COMMAND, "page select"))
            spans.append((base + _LOCK, base + _LOCK, COMMAND, "unlock"))
        return spans + [
            (_SCALING, _SCALING + 17, LIVE, "scaling"),
            (_CONFIG, _CONFIG, LIVE, "configuration"),
            (_GCC, _GCC, LIVE, "global current"),
            (_PULL, _PULL, LIVE, "de-ghost and phase"),
            (_PFS, _PFS, LIVE, "frequency"),
            (_SPREAD, _SPREAD, LIVE, "spread spectrum"),
            (_DETECT, _DETECT, LIVE, "detect"),
            (_RESULTS, _RESULTS + 2, STATUS, "open/short result"),
            (_RESET, _RESET, COMMAND, "reset"),
        ]

    def _pin_at(self, key: int) -> str:
        for column, first in enumerate(_COLUMNS):
            if first <= key < first + 9 or key == _SCALING + column:
                return "CS%d" % (column + 1)
        return ""

    def _power_on(self) -> None:
        super()._power_on()
        self._lock = 0
        self._page_lost = False
        self._armed = False
        self._steady_since = 0

    def _soil(self, dice: "Dice", seed: int) -> None:
        registers = self._registers
        self._randomise(dice)
        for key in range(_SCALING, _SCALING + 18):
            registers[key] = 1 + dice.below(255)
        mode = dice.below(4)
        registers[_CONFIG] = dice.pick(sorted(_SCANS)) << 4 | mode << self.doubts["pwmm_shift"] | 1
        registers[_GCC] = 1 + dice.below(255)
        registers[_PULL] = dice.below(256) & 0xF7
        listed = [pfs for pfs in range(8) if _HZ[mode][pfs]]
        registers[_PFS] = dice.below(4) << 4 | dice.pick(listed)
        registers[_SPREAD] = dice.below(32) & 0x17
        registers[_DETECT] = dice.below(4) << 6 | dice.below(6)
        for key in range(_RESULTS, _RESULTS + 3):
            registers[key] = dice.below(64)
        self._lock = dice.pick((0, _UNLOCKED))
        self._base = (seed & 1) << 8

    def _changed(self, key: int, old: int) -> None:
        self._steady_since = self._clock.ns
        if key == _DETECT:
            if not self.detecting:
                self._armed = False
            elif not old & 0x80:
                self._armed = self._can_detect()
        elif key == _CONFIG:
            self._relight()
        elif key not in (_PULL, _SPREAD) and (key == _GCC or self._registers[_GCC]):
            self._relight(codes=False)

    def _command(self, key: int, value: int) -> None:
        register = key & 0xFF
        if register == _LOCK:
            if value and value != _UNLOCKED:
                self._violate("register FFh takes only 00h or C5h, not %02Xh" % value)
            self._lock = value
        elif register == _PAGE:
            if self._lock == _UNLOCKED:
                self._lock = 0
                if value > 1:
                    self._violate("there is no page %d: FEh takes 0 or 1" % value)
                else:
                    self._base, self._page_lost = value << 8, False
        elif register == _UPDATE:
            if self._expect(register, value) and self.running:
                self._steady_since = self._clock.ns
                self._latch(currents=False)
        elif self._expect(register, value, 0xAE) and self.doubts["reset_works"]:
            self._reset()

    def _undocumented(self, access: str, register: int) -> None:
        if not self._page_lost:
            self._violate(
                "%s undocumented register %02Xh on page %d" % (access, register, self.page)
            )

    def _write_only(self, key: int) -> bool:
        return self._kinds[key] == COMMAND and key & 0xFF != _LOCK

    def _peek(self, key: int) -> int:
        if key & 0xFF == _PAGE:
            return self.page
        return self._lock if key & 0xFF == _LOCK else self._registers[key]

    def _can_detect(self) -> bool:
        registers = self._registers
        return self.running and 0x0F <= registers[_GCC] <= 0x40 and not registers[_PULL]

    def _catch_up(self) -> None:
        if not self._armed:
            return
        refresh_hz = self.refresh_hz
        if not refresh_hz or self._clock.ns - self._steady_since < 2e9 / refresh_hz:
            return
        self._armed = self.doubts["continuous_detection"]
        registers = self._registers
        row = (registers[_DETECT] & 0x0F) // self.gang
        if row >= self.rows or not self._can_detect():
            return
        for column in range(18):
            led = 18 * row + column
            # An LED that carries no current is not measured, and keeps its old bit.
            if registers[_SCALING + column] and self._codes[led]:
                key, bit = _RESULTS + column // 6, 1 << column % 6
                found = self._faults.get(led) == self.detecting
                registers[key] = registers[key] | bit if found else registers[key] & ~bit

    def _illegal_setting(self) -> "str | None":
        registers = self._registers
        if registers[_CONFIG] >> 4 not in _SCANS:
            return "lit with undefined SWS code %Xh in 60h: Table 6 has B, C, E and F" % (
                registers[_CONFIG] >> 4
            )
        if not self.frequency:
            return "lit in %s mode with PFS %d, a pair that Table 9 does not list" % (
                _MODES[self._mode()],
                registers[_PFS] & 7,
            )
        if registers[_SPREAD] & 0x18 == 0x18:
            return "lit with an undefined spread spectrum range in 64h: Table 10 has 0 and 1"
        if self.detecting and registers[_DETECT] & 0x0F > 5:
            return "detection on an undefined SW in 65h: Table 11 has 0 to 5"
        return None

    def _on_time_per_code(self) -> float:
        # Formula 2: each row is on for 3.6 us and blanked for 0.45 us.
        return 3.6 / 4.05 / self.rows / (1 << self.pwm_bits)

    def _output_codes(self) -> "list[int]":
        held, gang = self._latched, self.gang
        pin = gang - 1 if self.doubts["gang_slot"] == "last" else 0
        codes = []
        for row in range(self.rows):
            high, low, shift = _SLOTS[row * gang + pin]
            if self.pwm_bits == 8:
                codes += [held[at + high] for at in _COLUMNS]
            else:
                codes += [held[at + high] << 4 | held[at + low] >> shift & 15 for at in _COLUMNS]
        return codes

    def _output_currents(self) -> "list[float]":
        # Formula 3.
        step = 40.32 * self._registers[_GCC] / 256 / (512 if self.half_current else 256)
        scaling = self._registers[_SCALING : _SCALING + 18]
        return [step * (code or _GLOW) for code in scaling] * self.rows
