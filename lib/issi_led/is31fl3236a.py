"""IS31FL3236A: 36 outputs, 8-bit PWM, write-only, up to 400 kHz. Datasheet Rev. A, 2016."""

from micropython import const

from ._driver import Driver, fixed, setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SHUTDOWN = const(0x00)
_UPDATE = const(0x25)
_BLANK = const(0x4A)  # 1 turns every output off
_FREQUENCY = const(0x4B)
_RESET = const(0x4F)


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
        from ._layout import GATE, IMMEDIATE, LATCHED, NO_PAGE, Layout

        count, pwm, control = self._OUTPUTS
        defaults = bytearray(_FREQUENCY + 1)
        defaults[_SHUTDOWN] = 1
        defaults[control : control + count] = b"\x01" * count
        defaults[_FREQUENCY] = selectable = len(self._HERTZ) - 1
        return Layout(
            count=count,
            levels=((NO_PAGE, pwm, count),),
            defaults=defaults,
            settings=(
                (control, count, LATCHED),
                (_BLANK, 1, GATE),
                (_FREQUENCY, selectable, IMMEDIATE),
                (_SHUTDOWN, 1, IMMEDIATE),
            ),
            reset=((_RESET, 0),),
            latch=_UPDATE,
            gate=(_BLANK, 1),
            longest=count,
        )

    def _new_controls(self) -> "Any":
        from ._controls_3236a import ChipControls

        return ChipControls(self)
