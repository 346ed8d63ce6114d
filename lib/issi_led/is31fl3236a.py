"""IS31FL3236A: 36 outputs, 8-bit PWM, write-only, up to 400 kHz. Datasheet Rev. A, 2016."""

from ._driver import Driver, fixed, setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class IS31FL3236A(Driver):
    """`r_ext` is the resistor that sets the current, in ohms."""

    ADDRESSES = (0x3C, 0x3D, 0x3E, 0x3F)
    _OUTPUTS = (36, 0x01, 0x26)  # how many, and their first PWM and control registers
    _HERTZ: "tuple[int, ...]" = (3000, 22000)

    r_ext = fixed("r_ext")
    blank = setting("blank")

    def __init__(
        self, i2c: "Any", address: int = 0x3C, *, r_ext: float = 3300, **settings: "Any"
    ) -> None:
        super().__init__(i2c, settings, address=address, r_ext=r_ext)

    def _layout(self) -> "Any":
        from ._map_3236a import layout

        return layout(self)

    def _new_controls(self) -> "Any":
        from ._controls_3236a import ChipControls

        return ChipControls(self)
