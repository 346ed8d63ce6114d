"""IS32FL3240: 30 outputs, 8 to 16-bit PWM, up to 1 MHz. Datasheet Rev. A, July 2019."""

from micropython import const

from . import integer, number, plain
from ._read import read
from ._registers import GATE, IMMEDIATE, LATCH, LATCHED, LEVELS
from ._scaled import ScaledDriver, pair

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from ._registers import Table

_CONTROL = const(0x00)
_PWM_OF_SLOT_0 = const(0x01)
_UPDATE = const(0x49)
_SCALING_OF_SLOT_0 = const(0x4A)
_GLOBAL_CURRENT = const(0x6E)
_PHASE = const(0x70)
_THERMAL = const(0x77)
_SPREAD = const(0x78)  # and, in its top three bits, the DC groups
_RESET_REGISTER = const(0x7F)

_PHASE_SHIFT = const(0x80)
_PHASE_INVERT = const(0x3F)
_OVERHEATED = const(0x10)
_DC_GROUP_0 = const(0x20)
_DC_GROUPS = const(0xE0)
_GROUP = const(10)  # outputs

_CLOCKS = (16_000_000, 8_000_000, 1_000_000, 500_000, 250_000, 125_000, 62_500, 31_250)
_PERCENTS = const((5, 15, 24, 34))
_PERIODS = const((1.98, 1.2, 0.82, 0.66))
_CELSIUS = const((140, 120, 100, 90))
_FRACTIONS = const((1.0, 0.75, 0.55, 0.3))


class IS32FL3240(ScaledDriver):
    """`r_ext` is the resistor that sets the most current, in ohms."""

    ADDRESSES = (0x34, 0x35, 0x36, 0x37)
    _DEPTHS = (8, 10, 12, 16)
    # A sibling resets only while it runs, so run it, with no current.
    _RESET = ((_GLOBAL_CURRENT, 0), (_CONTROL, 1), (_RESET_REGISTER, 0))
    _GATE = (_GLOBAL_CURRENT, 0)
    _MODE_BITS = 0x07
    _FREQUENCY = (_CONTROL, 4)
    _OWN = ("phase_shift", "phase_invert", "spread_spectrum", "dc_groups", "thermal_rolloff")
    _FAMILY = "IS32FL3240"
    _SLOTS = ((1, 5), (7, 10), (19, 10), (30, 5))  # first and count: 6 of the 36 have no output
    _SCALING = [(_SCALING_OF_SLOT_0 + slot, count) for slot, count in _SLOTS]
    _CURRENTS = (
        (_GLOBAL_CURRENT, 1, 0xFF, 0),
        (_SCALING_OF_SLOT_0, 36, 0xFF, 0),
        (_SPREAD, 1, _DC_GROUP_0, 0),
        (_SPREAD, 1, _DC_GROUP_0 << 1, 0),
        (_SPREAD, 1, _DC_GROUP_0 << 2, 0),
    )

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x34,
        *,
        r_ext: float = 3300,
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
        phase_shift: bool = False,
        phase_invert: int = 0,
        spread_spectrum: "Sequence[float] | None" = None,
        dc_groups: "Iterable[int]" = (),
        thermal_rolloff: "Sequence[float] | None" = None,
    ) -> None:
        self._r_ext = number("r_ext", r_ext, 2000, 1_000_000)
        self._full_ma = 76492 / self._r_ext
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
        self.current_ma = self._full_ma if current_ma is None else current_ma
        self.phase_shift = phase_shift
        self.phase_invert = phase_invert
        self.spread_spectrum = spread_spectrum
        self.thermal_rolloff = thermal_rolloff
        # A DC group lights LEDs whose level is 0. So it is checked now, and waits for show().
        self.dc_groups = dc_groups
        self.limit_ma = limit_ma
        self.dc_groups = ()
        self._start(sdb, reset, limit_ma)
        self.dc_groups = dc_groups

    @property
    def r_ext(self) -> float:
        """The resistor that sets the most current, in ohms."""
        return self._r_ext

    @property
    def phase_shift(self) -> bool:
        """Staggers the outputs in six phases, which lowers the supply's ripple."""
        return bool(self._get(_PHASE, _PHASE_SHIFT))

    @phase_shift.setter
    def phase_shift(self, value: bool) -> None:
        self._switch("phase_shift", _PHASE, _PHASE_SHIFT, value)

    @property
    def phase_invert(self) -> int:
        """The six 180-degree select bits. The datasheet does not say which outputs each one has."""
        return self._get(_PHASE, _PHASE_INVERT)

    @phase_invert.setter
    def phase_invert(self, value: int) -> None:
        self._set(_PHASE, _PHASE_INVERT, integer("phase_invert", value, 0, _PHASE_INVERT))

    @property
    def spread_spectrum(self) -> "tuple[float, float] | None":
        """None, or the (percent, period_ms) by which the clock wanders."""
        bits = self._get(_SPREAD, 0x1F)
        return (_PERCENTS[bits >> 2 & 3], _PERIODS[bits & 3]) if bits else None

    @spread_spectrum.setter
    def spread_spectrum(self, value: "Sequence[float] | None") -> None:
        bits = 0
        if value is not None:
            codes = pair("spread_spectrum", value, ("percent", "period_ms"), _PERCENTS, _PERIODS)
            bits = 0x10 | codes[0] << 2 | codes[1]
        self._set(_SPREAD, 0x1F, bits)

    @property
    def thermal_rolloff(self) -> "tuple[float, float] | None":
        """None, or (celsius, fraction): above that heat, the current falls to that fraction."""
        bits = self._get(_THERMAL)
        return (_CELSIUS[bits & 3], _FRACTIONS[bits >> 6]) if bits else None

    @thermal_rolloff.setter
    def thermal_rolloff(self, value: "Sequence[float] | None") -> None:
        heat = fall = 0
        if value is not None:
            keys = "celsius", "fraction"
            heat, fall = pair("thermal_rolloff", value, keys, _CELSIUS, _FRACTIONS)
        self._set(_THERMAL, 0xFF, fall << 6 | heat)

    @property
    def dc_groups(self) -> "tuple[int, ...]":
        """The groups of ten outputs that are fully on whatever their levels: any of 0, 1 and 2."""
        return tuple([group for group in range(3) if self._get(_SPREAD, _DC_GROUP_0 << group)])

    @dc_groups.setter
    def dc_groups(self, value: "Iterable[int]") -> None:
        if not isinstance(plain(value), (tuple, list, set, range)):
            raise TypeError("dc_groups must be a sequence of 0, 1 and 2, not %r" % (value,))
        bits = 0
        for group in value:
            bits |= _DC_GROUP_0 << integer("a DC group", group, 0, 2)
        self._set(_SPREAD, _DC_GROUPS, bits)

    def overheated(self) -> bool:
        """Whether the die is now above the temperature of `thermal_rolloff`, or else 140 C."""
        registers = self._registers
        with registers.bus:
            registers.known[_THERMAL] = setting = self._get(_THERMAL)
            registers.write(_THERMAL, setting)  # the flag is valid only after a write
            return bool(read(self, bytes((_THERMAL,)), bytearray(1))[0] & _OVERHEATED)

    def _layout(self, bits: int) -> "tuple[int, bytearray, Table, Table, int]":
        settings = bytearray(_SPREAD + 1)
        settings[_CONTROL] = self._DEPTHS.index(bits) << 1 | 1
        runs = [(LEVELS, 0, _PWM_OF_SLOT_0 + 2 * slot, 2 * count) for slot, count in self._SLOTS]
        runs.append((GATE, 0, _GLOBAL_CURRENT, 1))
        # The datasheet says both that scaling waits for the latch, and that it does not.
        runs += [(LATCHED, 0, first, count) for first, count in self._SCALING]
        runs += [
            (IMMEDIATE, 0, _PHASE, 2),  # with the detection switch
            (IMMEDIATE, 0, _THERMAL, 2),  # with the spread spectrum
            (IMMEDIATE, 0, _CONTROL, 1),
            (LATCH, 0, _UPDATE, 1),
        ]
        return 30, settings, runs, ((0, 30, 0, 2, 0),), 20

    def _frequencies(self) -> "Sequence[int]":
        period = 1 << self.pwm_bits
        return [(clock + period // 2) // period for clock in _CLOCKS if clock // period >= 122]

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        led_ma = self._peak_ma(settings[_GLOBAL_CURRENT])
        weights = bytearray(self._weights(settings))
        always_on = 0
        for group in range(3):
            if settings[_SPREAD] & _DC_GROUP_0 << group:
                first = group * _GROUP
                always_on += sum(weights[first : first + _GROUP])
                weights[first : first + _GROUP] = bytes(_GROUP)
        return bytes(weights), led_ma, led_ma * always_on / 255
