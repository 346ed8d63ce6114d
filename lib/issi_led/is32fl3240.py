"""IS32FL3240: 30 outputs, 8 to 16-bit PWM, up to 1 MHz. Datasheet Rev. A, July 2019."""

from micropython import const

from ._driver import Driver, fixed, setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ._scan import Faults

_CONTROL = const(0x00)
_PWM_OF_SLOT_0 = const(0x01)
_UPDATE = const(0x49)
_SCALING_OF_SLOT_0 = const(0x4A)
_GLOBAL_CURRENT = const(0x6E)
_PHASE = const(0x70)
_THERMAL = const(0x77)
_SPREAD = const(0x78)
_RESET = const(0x7F)


class IS32FL3240(Driver):
    """`r_ext` is the resistor that sets the most current, in ohms."""

    ADDRESSES = (0x34, 0x35, 0x36, 0x37)
    _DEPTHS = (8, 10, 12, 16)
    _SLOTS = ((1, 5), (7, 10), (19, 10), (30, 5))  # first and count: 6 of the 36 have no output

    r_ext = fixed("r_ext")
    phase_shift = setting("phase_shift")
    phase_invert = setting("phase_invert")
    spread_spectrum = setting("spread_spectrum")
    dc_groups = setting("dc_groups")
    thermal_rolloff = setting("thermal_rolloff")

    def __init__(
        self, i2c: "Any", address: int = 0x34, *, r_ext: float = 3300, **settings: "Any"
    ) -> None:
        super().__init__(i2c, settings, address=address, r_ext=r_ext)

    def faults(self, only: "Iterable[int] | None" = None) -> "Faults":
        """Scan for opens and shorts now, and put everything back. `only` lists the fitted LEDs."""
        return self._controls().faults(only)

    def overheated(self) -> bool:
        """Whether the die is now above the temperature of `thermal_rolloff`, or else 140 C."""
        return self._controls().overheated()

    def _layout(self) -> "Any":
        from ._layout import GATE, IMMEDIATE, LATCHED, NO_PAGE, Layout

        defaults = bytearray(_SPREAD + 1)
        defaults[_CONTROL] = self._DEPTHS.index(self.pwm_bits) << 1 | 1
        defaults[_GLOBAL_CURRENT] = 0xFF
        levels = []
        settings = [(_GLOBAL_CURRENT, 1, GATE)]
        for slot, count in self._SLOTS:
            levels.append((NO_PAGE, _PWM_OF_SLOT_0 + 2 * slot, 2 * count))
            scaling = _SCALING_OF_SLOT_0 + slot
            defaults[scaling : scaling + count] = b"\xff" * count
            settings.append((scaling, count, LATCHED))  # the datasheet says both yes and no
        # The phase is followed by the detection switch, and the thermal setting by the spread.
        settings += [(_PHASE, 2, IMMEDIATE), (_THERMAL, 2, IMMEDIATE), (_CONTROL, 1, IMMEDIATE)]
        return Layout(
            count=sum(count for _, count in self._SLOTS),
            levels=levels,
            width=2,
            defaults=defaults,
            settings=settings,
            # A sibling resets only while it runs, so run it, with no current.
            reset=((_GLOBAL_CURRENT, 0), (_CONTROL, 1), (_RESET, 0)),
            latch=_UPDATE,
            gate=(_GLOBAL_CURRENT, 0),
            longest=20,
        )

    def _new_controls(self) -> "Any":
        from ._controls_3240 import ChipControls

        return ChipControls(self)
