"""IS32FL3240: 30 outputs, 8 to 16-bit PWM, up to 1 MHz. Datasheet Rev. A, July 2019."""

from micropython import const

from ._checks import integer, number
from ._driver import field
from ._frame import read_only
from ._pipeline import GATE, IMMEDIATE, LATCHED, LEVELS, NO_PAGE
from ._scaled import ScaledDriver, pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ._scan import Faults

_CONTROL = const(0x00)
_UPDATE = const(0x49)
_SCALING_OF_SLOT_0 = const(0x4A)
_GLOBAL_CURRENT = const(0x6E)
_PHASE = const(0x70)
_DETECT = const(0x71)
_THERMAL = const(0x77)
_SPREAD = const(0x78)  # and, in its top three bits, the DC groups
_RESET = const(0x7F)
_SETTINGS = const(0x79)

_OUTPUTS = const(30)
_GROUP = const(10)
_DC_GROUP_0 = const(0x20)
_DC_GROUPS = const(0xE0)
_OVERHEATED = const(0x10)


class IS32FL3240(ScaledDriver):
    """`r_ext` is the resistor that sets the most current, in ohms."""

    ADDRESSES = (0x34, 0x35, 0x36, 0x37)
    _DEPTHS = (8, 10, 12, 16)
    _BYTES_PER_LED = 2
    # A sibling resets only while running, so run it, with no current.
    _RESET_WRITES = (_GLOBAL_CURRENT, 0x00, _CONTROL, 0x01, _RESET, 0x00)
    _LATCH = _UPDATE
    _GATE = (_GLOBAL_CURRENT, 0)
    _CURRENTS = (
        (_GLOBAL_CURRENT, 1, 0xFF, 0),
        (_SCALING_OF_SLOT_0, 36, 0xFF, 0),
        (_SPREAD, 1, 0x20, 0),
        (_SPREAD, 1, 0x40, 0),
        (_SPREAD, 1, 0x80, 0),
    )
    _FREQUENCY_FIELD = (_CONTROL, 4)
    # The map has 36 slots, of which six have no output. The PWM registers have the same gaps.
    _SCALING_RUNS = ((0x4B, 5), (0x51, 10), (0x5D, 10), (0x68, 5))

    r_ext = read_only("_r_ext")
    phase_shift = field("phase_shift", _PHASE, 7, (False, True))
    spread_spectrum = pair(
        "spread_spectrum",
        _SPREAD,
        0x10,
        ("percent", 2, (5, 15, 24, 34)),
        ("period_ms", 0, (1.98, 1.2, 0.82, 0.66)),
    )
    thermal_rolloff = pair(
        "thermal_rolloff",
        _THERMAL,
        0,
        ("celsius", 0, (140, 120, 100, 90)),
        ("fraction", 6, (1.0, 0.75, 0.55, 0.3)),
    )

    def __init__(
        self, i2c: "Any", address: int = 0x34, *, r_ext: float = 3300, **settings: "Any"
    ) -> None:
        self._r_ext = number("r_ext", r_ext, 2000, 1_000_000)
        self._full_ma = 76492 / r_ext
        super().__init__(i2c, address, _OUTPUTS, **settings)

    @property
    def phase_invert(self) -> int:
        """The six 180-degree select bits. The datasheet does not say which outputs each one has."""
        return self._wanted[_PHASE] & 0x3F

    @phase_invert.setter
    def phase_invert(self, bits: int) -> None:
        self._set(_PHASE, 0x3F, integer("phase_invert", bits, 0, 0x3F))

    @property
    def dc_groups(self) -> "tuple[int, ...]":
        """The groups of ten outputs that are fully on whatever their levels: any of 0, 1 and 2."""
        return tuple(group for group in range(3) if self._wanted[_SPREAD] & _DC_GROUP_0 << group)

    @dc_groups.setter
    def dc_groups(self, groups: "Iterable[int]") -> None:
        if not isinstance(groups, (tuple, list, set, range)):
            raise TypeError("dc_groups must be a sequence of 0, 1 and 2, not %r" % (groups,))
        bits = 0
        for group in groups:
            bits |= _DC_GROUP_0 << integer("a DC group", group, 0, 2)
        self._set(_SPREAD, _DC_GROUPS, bits)

    def faults(self, only: "Iterable[int] | None" = None) -> "Faults":
        """Scan for opens and shorts now, and put everything back. `only` lists the fitted LEDs."""
        from ._scan_3240 import faults

        return faults(self, only)

    def overheated(self) -> bool:
        """Whether the die is now above the temperature of `thermal_rolloff`, or else 140 C."""
        from ._readback import read

        pusher = self._pusher
        setting = self._wanted[_THERMAL]
        with self._lock:
            pusher.write(_THERMAL, setting)  # the flag is valid only after a write
            pusher.image[_THERMAL] = pusher.held[_THERMAL] = setting
            return bool(read(self, _THERMAL, 1)[0] & _OVERHEATED)

    def _start(self) -> None:
        # The constructor leaves the chip dark, so DC groups wait for the first show().
        groups = self.dc_groups
        self.dc_groups = ()
        super()._start()
        if groups:
            self.dc_groups = groups

    def _layout(self) -> "tuple[bytearray, bytes, bytes, int]":
        settings = bytearray(_SETTINGS)
        settings[_CONTROL] = self._DEPTHS.index(self._pwm_bits) << 1 | 1
        settings[_GLOBAL_CURRENT] = 0xFF
        levels = scaling = b""
        start = _SETTINGS
        for first, count in self._SCALING_RUNS:
            settings[first : first + count] = b"\xff" * count
            slot = first - _SCALING_OF_SLOT_0
            levels += bytes((NO_PAGE, 1 + 2 * slot, start, 2 * count, LEVELS))
            # The datasheet says both that scaling acts at once and that it waits for the latch.
            scaling += bytes((NO_PAGE, first, first, count, LATCHED))
            start += 2 * count
        runs = levels + bytes((NO_PAGE, _GLOBAL_CURRENT, _GLOBAL_CURRENT, 1, GATE)) + scaling
        for register in (_DETECT, _PHASE, _THERMAL, _SPREAD, _CONTROL):
            runs += bytes((NO_PAGE, register, register, 1, IMMEDIATE))
        return settings, runs, b"", 2 * _GROUP

    def _frequencies(self) -> "list[int]":
        clocks = (16_000_000, 8_000_000, 1_000_000, 500_000, 250_000, 125_000, 62_500, 31_250)
        period = 1 << self._pwm_bits
        return [(clock + period // 2) // period for clock in clocks if clock // period >= 122]

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        led_ma = self._peak_ma(settings[_GLOBAL_CURRENT])
        weights = bytearray(self._scales(settings))
        always_on = 0
        for output in range(_OUTPUTS):
            if settings[_SPREAD] & _DC_GROUP_0 << output // _GROUP:
                always_on += weights[output]
                weights[output] = 0
        return bytes(weights), led_ma, led_ma * always_on / 255
