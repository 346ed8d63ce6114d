"""IS32FL3240: 30 outputs, 8 to 16-bit PWM, up to 1 MHz. Datasheet Rev. A, July 2019."""

from ._driver import Driver, fixed, setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ._scan import Faults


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
        from ._map_3240 import layout

        return layout(self)

    def _new_controls(self) -> "Any":
        from ._controls_3240 import ChipControls

        return ChipControls(self)
