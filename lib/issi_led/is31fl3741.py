"""IS31FL3741: a 39 x 9 matrix, 8-bit PWM, up to 1 MHz. The 3741A's datasheet, Rev. C, 2020."""

from micropython import const

from . import choice, integer, number
from ._registers import GATE, IMMEDIATE, LATCH, LEVELS
from ._scaled import ScaledDriver
from ._unlatched import Unlatched

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ._registers import Table

# On page 4.
_CONFIG = const(0x00)
_GLOBAL_CURRENT = const(0x01)
_RESISTORS = const(0x02)
_CLOCK = const(0x36)
_RESET_REGISTER = const(0x3F)

# Pages 0 and 1 have the PWM, and pages 2 and 3 the scaling: CS1-30 of each row, and then CS31-39.
_COUNT = const(351)
_ON_FIRST_PAGE = const(180)
_COLUMNS = const(39)
_SCALES = const(0x37)  # where the settings keep the scaling

_OHMS = const((None, 500, 1000, 2000, 4000, 8000, 16000, 32000))
_CLOCK_CODES = const(b"\x00\x03\x07\x0b")


class IS31FL3741(ScaledDriver):
    """LED index = SW x 39 + CS, all from 0. `r_ext` sets the most current, in ohms."""

    ADDRESSES = (0x30, 0x31, 0x32, 0x33)
    _PAGES = [(b"\xfe\xc5", bytes((0xFD, page))) for page in range(5)]  # one write an unlock
    _HERTZ: "tuple[int, ...]" = (29000,)
    _RESET = ((_GLOBAL_CURRENT, 0), (_CONFIG, 0), (_RESET_REGISTER, 0xAE))
    _GATE = (_GLOBAL_CURRENT, 0)
    _MODE_BITS = 0xF7
    _CURRENTS = ((_GLOBAL_CURRENT, 1, 0xFF, 0),)  # and the scaling: see `_hold_currents_down`
    _OWN = ("deghost",)
    _FAMILY = "IS31FL3741"

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x30,
        *,
        r_ext: float = 10_000,
        sdb: "Any" = None,
        reset: bool = True,
        frame_bits: int = 8,
        pwm_bits: "int | None" = None,
        max_transfer: "int | None" = None,
        gamma: "float | Sequence[int]" = 1.0,
        brightness: float = 1.0,
        stay_lit: bool = True,
        current_ma: "float | None" = None,
        scales: "Sequence[float]" = (1,),
        frequency: "float | None" = None,
        limit_ma: "float | None" = None,
        rows: int = 9,
        deghost: "float | None" = 8000,  # as the chip starts
    ) -> None:
        self._r_ext = number("r_ext", r_ext, 2000, 1_000_000)
        self._full_ma = 383_000 / self._r_ext
        self._rows = integer("rows", rows, 1, 9)
        self._SCALING = [(_SCALES + place, count) for _, count, place, _, _ in self._strips()]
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
        self.current_ma = min(20, self._full_ma) if current_ma is None else current_ma
        self.deghost = deghost
        self._scaling = self._registers.staged[_SCALES:], self._registers.known[_SCALES:]
        Unlatched(self, _COUNT, 0, _SCALES)
        self._start(sdb, reset, limit_ma)

    @property
    def r_ext(self) -> float:
        """The resistor that sets the most current, in ohms."""
        return self._r_ext

    @property
    def rows(self) -> int:
        """The rows that are scanned. With fewer, each is on for longer and so draws more."""
        return self._rows

    @property
    def deghost(self) -> "int | None":
        """The ohms of the resistors that drain idle SW and CS pins, or None for none."""
        return _OHMS[self._get(_RESISTORS, 7)]

    @deghost.setter
    def deghost(self, value: "float | None") -> None:
        # The datasheet muddles which field is for which pins, so both get the same code.
        self._set(_RESISTORS, 0xFF, 0x11 * choice("deghost", value, _OHMS, 0.02))

    @property
    def frequency(self) -> int:
        """The PWM frequency in Hz. None selects the highest."""
        return self._HERTZ[self._get(_CLOCK) + 1 >> 2]

    @frequency.setter
    def frequency(self, value: "float | None") -> None:
        position = 0 if value is None else choice("frequency", value, self._HERTZ, 0.05)
        self._set(_CLOCK, 0xFF, _CLOCK_CODES[position])

    def _strips(self) -> "Table":
        strips = []
        for row in range(self._rows):
            strips.append((_COLUMNS * row, 30, 30 * row, 1, 0))
            strips.append((_COLUMNS * row + 30, 9, 270 + 9 * row, 1, 0))
        return strips

    def _layout(self, bits: int) -> "tuple[int, bytearray, Table, Table, int]":
        settings = bytearray(_SCALES + _COUNT)
        settings[_CONFIG] = 9 - self._rows << 4 | 1
        rest = _COUNT - _ON_FIRST_PAGE
        runs = (
            (LEVELS, 0, 0, _ON_FIRST_PAGE),
            (LEVELS, 1, 0, rest),
            (GATE, 4, _GLOBAL_CURRENT, 1),
            (IMMEDIATE, 2, 0, _ON_FIRST_PAGE, _SCALES),
            (IMMEDIATE, 3, 0, rest, _SCALES + _ON_FIRST_PAGE),
            (IMMEDIATE, 4, _RESISTORS, 1),
            (IMMEDIATE, 4, _CLOCK, int(len(self._HERTZ) > 1)),
            (IMMEDIATE, 4, _CONFIG, 1),
            (LATCH, 4, 0, 0),  # it has none
        )
        return _COLUMNS * self._rows, settings, runs, self._strips(), _ON_FIRST_PAGE

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        # A row is on for eight ninths of its slot.
        led_ma = self._peak_ma(settings[_GLOBAL_CURRENT]) / 1.125 / self._rows
        return self._weights(settings), led_ma, 0

    def _hold_currents_down(self) -> None:
        ScaledDriver._hold_currents_down(self)
        staged, known = self._scaling
        if staged != known:  # which is rare, and slow
            for at in range(_COUNT):
                if known[at] < staged[at]:
                    staged[at] = known[at]

    def _read_back(self) -> "Table":
        """(page, register, start in the image, length) for what a takeover must know."""
        rest = _COUNT - _ON_FIRST_PAGE
        settings = 2 + _COUNT
        scales = settings + _SCALES
        return (
            (0, 0, 2, _ON_FIRST_PAGE),
            (1, 0, 2 + _ON_FIRST_PAGE, rest),
            (2, 0, scales, _ON_FIRST_PAGE),
            (3, 0, scales + _ON_FIRST_PAGE, rest),
            (4, _CONFIG, settings, 2),
        )
