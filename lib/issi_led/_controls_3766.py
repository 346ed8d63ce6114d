"""The settings of the IS31FL3766. Its registers are on page 1."""

from micropython import const

from ._controls import field
from ._scaled import ScaledControls, pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SCALING = const(0x49)
_CONFIG = const(0x60)
_GLOBAL_CURRENT = const(0x61)
_DEGHOST = const(0x62)
_FREQUENCY = const(0x63)
_SPREAD = const(0x64)

_COLUMNS = const(18)
_HALF_CURRENT = const(0x10)

_VOLTS = (None, 3.2, 2.8, 2.4, 2.0, 1.6, 1.2, 0)
_HERTZ = (
    (288000, 144000, 72000, 36000, 18000, 9000, 4500),  # 6+2 bits
    (72000, 36000, 18000, 9000, 4500, 2250),  # 8
    (72000, 36000, 18000, 0, 0, 2250),  # 8+4
    (4800, 2400),  # 12
)


class ChipControls(ScaledControls):
    RUN_REGISTER = _CONFIG
    MODE_BITS = 0xF7
    FREQUENCY_FIELD = (_FREQUENCY, 0)
    SCALING_RUNS = ((_SCALING, _COLUMNS),)
    CURRENTS = (
        (_GLOBAL_CURRENT, 1, 0xFF, 0),
        (_SCALING, _COLUMNS, 0xFF, 0),
        (_FREQUENCY, 1, _HALF_CURRENT, _HALF_CURRENT),
    )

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

    def faults(self, only: "Any") -> "Any":
        from ._scan_3766 import faults

        return faults(self, only)

    def full_ma(self) -> float:
        return 40.32

    def frequencies(self) -> "tuple[int, ...]":
        return _HERTZ[self.wanted[_CONFIG] >> 1 & 3]

    def supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        rows = self.chip.rows
        # A row is on for 3.6 us of its 4.05 us slot.
        led_ma = self.peak_ma(settings[_GLOBAL_CURRENT]) * 3.6 / 4.05 / rows
        if settings[_FREQUENCY] & _HALF_CURRENT:
            led_ma /= 2
        return self.output_weights(settings) * rows, led_ma, 0
