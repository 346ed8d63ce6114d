"""The settings of the IS32FL3240."""

from micropython import const

from ._checks import integer
from ._controls import field
from ._scaled import ScaledControls, pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

_CONTROL = const(0x00)
_SCALING_OF_SLOT_0 = const(0x4A)
_GLOBAL_CURRENT = const(0x6E)
_PHASE = const(0x70)
_THERMAL = const(0x77)
_SPREAD = const(0x78)  # and, in its top three bits, the DC groups

_GROUP = const(10)
_DC_GROUP_0 = const(0x20)
_DC_GROUPS = const(0xE0)
_OVERHEATED = const(0x10)

_CLOCKS = (16_000_000, 8_000_000, 1_000_000, 500_000, 250_000, 125_000, 62_500, 31_250)


class ChipControls(ScaledControls):
    MODE_BITS = 0x07
    FREQUENCY_FIELD = (_CONTROL, 4)
    CURRENTS = (
        (_GLOBAL_CURRENT, 1, 0xFF, 0),
        (_SCALING_OF_SLOT_0, 36, 0xFF, 0),
        (_SPREAD, 1, 0x20, 0),
        (_SPREAD, 1, 0x40, 0),
        (_SPREAD, 1, 0x80, 0),
    )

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

    def __init__(self, chip: "Any") -> None:
        self.SCALING_RUNS = [(_SCALING_OF_SLOT_0 + slot, count) for slot, count in chip._SLOTS]
        super().__init__(chip)

    @property
    def phase_invert(self) -> int:
        """The six 180-degree select bits. The datasheet does not say which outputs each one has."""
        return self.wanted[_PHASE] & 0x3F

    @phase_invert.setter
    def phase_invert(self, bits: int) -> None:
        self.set_bits(_PHASE, 0x3F, integer("phase_invert", bits, 0, 0x3F))

    @property
    def dc_groups(self) -> "tuple[int, ...]":
        """The groups of ten outputs that are fully on whatever their levels: any of 0, 1 and 2."""
        return tuple(group for group in range(3) if self.wanted[_SPREAD] & _DC_GROUP_0 << group)

    @dc_groups.setter
    def dc_groups(self, groups: "Iterable[int]") -> None:
        if not isinstance(groups, (tuple, list, set, range)):
            raise TypeError("dc_groups must be a sequence of 0, 1 and 2, not %r" % (groups,))
        bits = 0
        for group in groups:
            bits |= _DC_GROUP_0 << integer("a DC group", group, 0, 2)
        self.set_bits(_SPREAD, _DC_GROUPS, bits)

    def faults(self, only: "Any") -> "Any":
        from ._scan_3240 import faults

        return faults(self, only)

    def overheated(self) -> bool:
        pending = self.pusher.pending
        delivery = self.delivery
        delivery.forget()  # left standing by any exception
        with delivery.wire:
            setting = delivery.image[_THERMAL] = delivery.held[_THERMAL] = self.wanted[_THERMAL]
            delivery.wire.write(_THERMAL, setting)  # the flag is valid only after a write
            flags = self.read(_THERMAL, 1)[0]
        self.pusher.pending = pending
        return bool(flags & _OVERHEATED)

    def dark_settings(self) -> bytearray:
        settings = bytearray(self.wanted)
        settings[_SPREAD] &= ~_DC_GROUPS
        return settings

    def full_ma(self) -> float:
        return 76492 / self.chip.r_ext

    def frequencies(self) -> "list[int]":
        period = 1 << self.chip.pwm_bits
        return [(clock + period // 2) // period for clock in _CLOCKS if clock // period >= 122]

    def supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        led_ma = self.peak_ma(settings[_GLOBAL_CURRENT])
        weights = bytearray(self.output_weights(settings))
        always_on = 0
        for output in range(len(weights)):
            if settings[_SPREAD] & _DC_GROUP_0 << output // _GROUP:
                always_on += weights[output]
                weights[output] = 0
        return bytes(weights), led_ma, led_ma * always_on / 255
