"""The register map of the IS31FL3236A and its siblings."""

from micropython import const

from ._layout import GATE, IMMEDIATE, LATCHED, NO_PAGE, Layout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SHUTDOWN = const(0x00)
_UPDATE = const(0x25)
_BLANK = const(0x4A)  # 1 turns every output off
_FREQUENCY = const(0x4B)
_RESET = const(0x4F)


def layout(chip: "Any") -> Layout:
    count, pwm, control = chip._OUTPUTS
    defaults = bytearray(_FREQUENCY + 1)
    defaults[_SHUTDOWN] = 1
    defaults[control : control + count] = b"\x01" * count
    defaults[_FREQUENCY] = selectable = len(chip._HERTZ) - 1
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
