"""IS31FL3766: an 18 x 6 matrix, 8 or 12-bit PWM, up to 1 MHz. Datasheet Rev. A, March 2024."""

from ._driver import Driver, fixed, setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ._scan import Faults


class IS31FL3766(Driver):
    """LED index = SW x 18 + CS, all from 0. `gang` joins two or three SW pins into each row."""

    ADDRESSES = (0x60, 0x65, 0x6A, 0x6F)
    _DEPTHS = (8, 12)

    rows = fixed("rows")
    gang = fixed("gang")
    dither = fixed("dither")
    deghost = setting("deghost")
    phase_shift = setting("phase_shift")
    spread_spectrum = setting("spread_spectrum")
    low_power = setting("low_power")
    half_current = setting("half_current")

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
        super().__init__(i2c, settings, address=address, rows=rows, gang=gang, dither=dither)

    def faults(self, only: "Iterable[int] | None" = None) -> "Faults":
        """Scan for opens and shorts now, and put everything back. `only` lists the fitted LEDs."""
        return self._controls().faults(only)

    def _layout(self) -> "Any":
        from ._map_3766 import layout

        return layout(self)

    def _new_controls(self) -> "Any":
        from ._controls_3766 import ChipControls

        return ChipControls(self)
