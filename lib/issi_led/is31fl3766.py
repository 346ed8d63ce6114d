"""IS31FL3766: an 18 x 6 matrix, 8 or 12-bit PWM, up to 1 MHz. Datasheet Rev. A, March 2024."""

from micropython import const

from . import choice
from ._registers import GATE, IMMEDIATE, LATCH, LATCHED, LEVELS
from ._scaled import ScaledDriver, pair

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ._registers import Table

# All on page 1. On page 0 the same addresses are PWM, so a reset there would light an LED.
_FIRST_SCALING = const(0x49)
_CONFIG = const(0x60)
_GLOBAL_CURRENT = const(0x61)
_DEGHOST = const(0x62)
_CLOCK = const(0x63)
_SPREAD = const(0x64)
_DETECT = const(0x65)
_RESET_REGISTER = const(0xDF)
_UPDATE = const(0xFD)

_PHASE_SHIFT = const(0x80)
_HALF_CURRENT = const(0x10)
_LOW_POWER = const(0x20)

_COLUMNS = const(18)
_COLUMNS_ON_PAGE_0 = const(14)
_COLUMN_BYTES = const(9)

_VOLTS = const((None, 3.2, 2.8, 2.4, 2.0, 1.6, 1.2, 0))
_PERCENTS = const((10, 15))
_PERIODS = const((4.0, 2.2, 1.5, 1.1))


class IS31FL3766(ScaledDriver):
    """LED index = SW x 18 + CS, all from 0. `gang` joins two or three SW pins into each row."""

    ADDRESSES = (0x60, 0x65, 0x6A, 0x6F)
    _DEPTHS = (8, 12)
    _PAGES = ((b"\xff\xc5", b"\xfe\x00"), (b"\xff\xc5", b"\xfe\x01"))  # one write after each unlock
    _RESET = ((_GLOBAL_CURRENT, 0), (_RESET_REGISTER, 0xAE))
    _GATE = (_GLOBAL_CURRENT, 0)
    _RUN = _CONFIG
    _MODE_BITS = 0xF7
    _FREQUENCY = (_CLOCK, 0)
    _SCALING = ((_FIRST_SCALING, _COLUMNS),)
    _CURRENTS = (
        (_GLOBAL_CURRENT, 1, 0xFF, 0),
        (_FIRST_SCALING, _COLUMNS, 0xFF, 0),
        (_CLOCK, 1, _HALF_CURRENT, _HALF_CURRENT),
    )
    _OWN = ("deghost", "phase_shift", "spread_spectrum", "low_power", "half_current")
    _FAMILY = "IS31FL3766"
    _full_ma = 40.32

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x60,
        *,
        rows: int = 6,
        gang: int = 1,
        dither: bool = True,
        sdb: "Any" = None,
        reset: bool = True,
        frame_bits: int = 8,
        pwm_bits: "int | None" = None,
        max_transfer: "int | None" = None,
        gamma: "float | Sequence[int]" = 1.0,
        brightness: float = 1.0,
        stay_lit: bool = True,
        current_ma: float = 20,
        scales: "Sequence[float]" = (1,),
        frequency: "float | None" = None,
        limit_ma: "float | None" = None,
        deghost: "Sequence[float | None] | None" = (3.2, 3.2),  # as the datasheet advises
        phase_shift: bool = False,
        spread_spectrum: "Sequence[float] | None" = None,
        low_power: bool = False,
        half_current: bool = False,
    ) -> None:
        gang = 1 + choice("gang", gang, (1, 2, 3))
        fewer = choice("rows", rows, (6, 5 if gang == 1 else 6 // gang))
        self._rows = 6 - fewer if gang == 1 else 6 // gang
        self._dither = not choice("dither", dither, (True, False))
        super().__init__(
            i2c,
            address,
            frame_bits,
            pwm_bits,
            max_transfer,
            gamma,
            brightness,
            stay_lit,
            scales,
            frequency,
        )
        self.current_ma = current_ma
        self.deghost = deghost
        self.phase_shift = phase_shift
        self.spread_spectrum = spread_spectrum
        self.low_power = low_power
        self.half_current = half_current
        self._start(sdb, reset, limit_ma)

    @property
    def rows(self) -> int:
        """The rows that are scanned."""
        return self._rows

    @property
    def gang(self) -> int:
        """The SW pins that are joined into each row."""
        return 6 // self._rows

    @property
    def dither(self) -> bool:
        """Whether the chip dithers the lowest bits, for a faster PWM."""
        return self._dither

    @property
    def deghost(self) -> "tuple[float | None, float | None]":
        """The volts on an idle SW pin, and below PVCC on an idle CS pin. None lets it float."""
        bits = self._get(_DEGHOST)
        return _VOLTS[bits >> 4 & 7], _VOLTS[bits & 7]

    @deghost.setter
    def deghost(self, value: "Sequence[float | None] | None") -> None:
        sw = cs = 0
        if value is not None:
            sw, cs = pair("deghost", value, ("SW volts", "CS volts"), _VOLTS, _VOLTS)
        self._set(_DEGHOST, 0x77, sw << 4 | cs)

    @property
    def phase_shift(self) -> bool:
        """Staggers the outputs by half a period, which lowers the supply's ripple."""
        return bool(self._get(_DEGHOST, _PHASE_SHIFT))

    @phase_shift.setter
    def phase_shift(self, value: bool) -> None:
        self._switch("phase_shift", _DEGHOST, _PHASE_SHIFT, value)

    @property
    def spread_spectrum(self) -> "tuple[float, float] | None":
        """None, or the (percent, period_ms) by which the clock wanders."""
        bits = self._get(_SPREAD)
        return (_PERCENTS[bits >> 2 & 1], _PERIODS[bits & 3]) if bits else None

    @spread_spectrum.setter
    def spread_spectrum(self, value: "Sequence[float] | None") -> None:
        bits = 0
        if value is not None:
            codes = pair("spread_spectrum", value, ("percent", "period_ms"), _PERCENTS, _PERIODS)
            bits = 0x10 | codes[0] << 2 | codes[1]
        self._set(_SPREAD, 0x1F, bits)

    @property
    def low_power(self) -> bool:
        """Lowers the chip's own supply current."""
        return bool(self._get(_CLOCK, _LOW_POWER))

    @low_power.setter
    def low_power(self, value: bool) -> None:
        self._switch("low_power", _CLOCK, _LOW_POWER, value)

    @property
    def half_current(self) -> bool:
        """Halves every output's current."""
        return bool(self._get(_CLOCK, _HALF_CURRENT))

    @half_current.setter
    def half_current(self, value: bool) -> None:
        self._switch("half_current", _CLOCK, _HALF_CURRENT, value)

    def _layout(self, bits: int) -> "tuple[int, bytearray, Table, Table, int]":
        deep = bits == 12
        settings = bytearray(_DETECT + 1)
        # The SWS code is 17 less the rows. Its reset value scans twelve, so it is always written.
        settings[_CONFIG] = (17 - self._rows) << 4 | deep << 2 | (not self._dither) << 1 | 1
        runs: list[Any] = []
        for column in range(_COLUMNS):
            page, place = divmod(column, _COLUMNS_ON_PAGE_0)
            runs.append((LEVELS, page, 1 + 18 * place, _COLUMN_BYTES))
        runs += [
            (IMMEDIATE, 1, _DETECT, 1),  # off before any scaling can become 0 (note 10)
            (GATE, 1, _GLOBAL_CURRENT, 1),
            (LATCHED, 1, _FIRST_SCALING, _COLUMNS),
            (IMMEDIATE, 1, _DEGHOST, 3),  # with the clock and the spread spectrum
            (IMMEDIATE, 1, _CONFIG, 1),
            (LATCH, 1, _UPDATE, 1, 0),
        ]
        # A column is two high bytes and their nibbles, three times. The datasheet does not say
        # whose PWM a gang shows, so all of its pins get it.
        strips = []
        for pin in range(0, self._rows * self.gang, 1 + deep):
            first = pin // self.gang * _COLUMNS
            paired = deep * ((pin + 1) // self.gang + 1) * _COLUMNS
            strips.append((first, _COLUMNS, pin + pin // 2, _COLUMN_BYTES, paired))
        return self._rows * _COLUMNS, settings, runs, strips, _COLUMN_BYTES

    def _python(self) -> "Any":
        from ._python_3766 import Twin

        return Twin

    def _frequencies(self) -> "Sequence[int]":
        return (
            (288000, 144000, 72000, 36000, 18000, 9000, 4500),  # 6+2 bits
            (72000, 36000, 18000, 9000, 4500, 2250),  # 8
            (72000, 36000, 18000, 0, 0, 2250),  # 8+4
            (4800, 2400),  # 12
        )[self._get(_CONFIG) >> 1 & 3]

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        # A row is on for 3.6 us of its 4.05 us slot.
        led_ma = self._peak_ma(settings[_GLOBAL_CURRENT]) * 3.6 / 4.05 / self._rows
        if settings[_CLOCK] & _HALF_CURRENT:
            led_ma /= 2
        return self._weights(settings) * self._rows, led_ma, 0
