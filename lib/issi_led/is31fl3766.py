"""IS31FL3766: an 18 x 6 matrix, 8 or 12-bit PWM, up to 1 MHz. Datasheet Rev. A, March 2024."""

from micropython import const

from ._checks import choice
from ._driver import field
from ._frame import read_only
from ._pipeline import GATE, IMMEDIATE, LATCHED, LEVELS
from ._scaled import ScaledDriver, pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ._scan import Faults

# All on page 1. On page 0 the same addresses are PWM, so a reset there would light an LED.
_SCALING = const(0x49)
_CONFIG = const(0x60)
_GLOBAL_CURRENT = const(0x61)
_DEGHOST = const(0x62)
_FREQUENCY = const(0x63)
_SPREAD = const(0x64)
_DETECT = const(0x65)
_RESET = const(0xDF)
_UPDATE = const(0xFD)
_SETTINGS = const(0x66)

_COLUMNS = const(18)
_COLUMNS_ON_PAGE_0 = const(14)
_HALF_CURRENT = const(0x10)

_VOLTS = (None, 3.2, 2.8, 2.4, 2.0, 1.6, 1.2, 0)


class IS31FL3766(ScaledDriver):
    """LED index = SW x 18 + CS, all from 0. `gang` joins two or three SW pins into each row."""

    ADDRESSES = (0x60, 0x65, 0x6A, 0x6F)
    _DEPTHS = (8, 12)
    _BYTES_PER_LED = 0
    # The reset key is unconfirmed, so nothing relies on it: every register is written afterwards.
    _RESET_WRITES = (_GLOBAL_CURRENT, 0x00, _RESET, 0xAE)
    _LATCH = _UPDATE
    _RUN_REGISTER = _CONFIG
    _GATE = (_GLOBAL_CURRENT, 0)
    _CURRENTS = (
        (_GLOBAL_CURRENT, 1, 0xFF, 0),
        (_SCALING, _COLUMNS, 0xFF, 0),
        (_FREQUENCY, 1, _HALF_CURRENT, _HALF_CURRENT),
    )
    _FREQUENCY_FIELD = (_FREQUENCY, 0)
    _SCALING_RUNS = ((_SCALING, _COLUMNS),)
    _full_ma = 40.32

    rows = read_only("_rows")
    gang = read_only("_gang")
    dither = read_only("_dither")
    phase_shift = field("phase_shift", _DEGHOST, 7, (False, True))
    half_current = field("half_current", _FREQUENCY, 4, (False, True))
    low_power = field("low_power", _FREQUENCY, 5, (False, True))
    deghost = pair("deghost", _DEGHOST, 0, ("SW volts", 4, _VOLTS), ("CS volts", 0, _VOLTS))
    spread_spectrum = pair(
        "spread_spectrum",
        _SPREAD,
        0x10,
        ("percent", 2, (10, 15)),
        ("period_ms", 0, (4.0, 2.2, 1.5, 1.1)),
    )

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x60,
        *,
        rows: int = 6,
        gang: int = 1,
        dither: bool = True,
        **settings: "Any",
    ) -> None:
        self._gang = gang = 1 + choice("gang", gang, (1, 2, 3))
        fewer = choice("rows", rows, (6, 5 if gang == 1 else 6 // gang))
        self._rows = 6 - fewer if gang == 1 else 6 // gang
        self._dither = bool(choice("dither", dither, (False, True)))
        super().__init__(i2c, address, self._rows * _COLUMNS, **settings)

    def faults(self, only: "Iterable[int] | None" = None) -> "Faults":
        """Scan for opens and shorts now, and put everything back. `only` lists the fitted LEDs."""
        from ._scan_3766 import faults

        return faults(self, only)

    def _mode(self) -> int:
        """The PWMM code: 6+2, 8, 8+4 or 12 bits."""
        return (2 if self._pwm_bits == 12 else 0) + (0 if self._dither else 1)

    def _layout(self) -> "tuple[bytearray, bytes, bytes, int]":
        settings = bytearray(_SETTINGS)
        settings[_SCALING : _SCALING + _COLUMNS] = b"\xff" * _COLUMNS
        # The SWS code is 17 less the rows. Its reset value scans twelve, so it is always written.
        settings[_CONFIG] = (17 - self._rows) << 4 | self._mode() << 1 | 1
        settings[_GLOBAL_CURRENT] = 127  # 20 mA
        settings[_DEGHOST] = 0x11  # 3.2 V on both sides, as the datasheet advises
        runs = b""
        for column in range(_COLUMNS):
            page, place = divmod(column, _COLUMNS_ON_PAGE_0)
            runs += bytes((page, 1 + 18 * place, _SETTINGS + 9 * column, 9, LEVELS))
        # Detection goes off before any scaling can become 0 (datasheet note 10).
        runs += bytes((1, _DETECT, _DETECT, 1, IMMEDIATE))
        runs += bytes((1, _GLOBAL_CURRENT, _GLOBAL_CURRENT, 1, GATE))
        runs += bytes((1, _SCALING, _SCALING, _COLUMNS, LATCHED))
        for register in (_DEGHOST, _FREQUENCY, _SPREAD, _CONFIG):
            runs += bytes((1, register, register, 1, IMMEDIATE))
        # The datasheet does not say whose PWM a gang of pins shows, so each pin gets its row's.
        pins = bytes(pin // self._gang * _COLUMNS for pin in range(6))
        return settings, runs, pins, 9

    def _frequencies(self) -> "tuple[int, ...]":
        return (
            (288000, 144000, 72000, 36000, 18000, 9000, 4500),
            (72000, 36000, 18000, 9000, 4500, 2250),
            (72000, 36000, 18000, 0, 0, 2250),
            (4800, 2400),
        )[self._mode()]

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        # A row is on for 3.6 us of its 4.05 us slot.
        led_ma = self._peak_ma(settings[_GLOBAL_CURRENT]) * 3.6 / 4.05 / self._rows
        if settings[_FREQUENCY] & _HALF_CURRENT:
            led_ma /= 2
        return self._scales(settings) * self._rows, led_ma, 0
