"""The register map of the IS31FL3196A and its sibling."""

from micropython import const

from ._layout import GATE, IMMEDIATE, LATCHED, NO_PAGE, TIMING, Layout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SHUTDOWN = const(0x00)
_ENABLE = const(0x01)
_MODE = const(0x03)
_CONFIG = const(0x04)
_HOLD = const(0x05)
_MARK = const(0x06)
_PWM = const(0x07)
_UPDATE = const(0x10)
_DELAY = const(0x11)
_RAMP = const(0x1A)
_OFF_TIME = const(0x1D)
_RESET = const(0xFF)


def layout(chip: "Any") -> Layout:
    groups = chip._GROUPS
    count = 3 * groups
    defaults = bytearray(_OFF_TIME + count)
    defaults[_SHUTDOWN] = 1
    for group in range(groups):  # each has a nibble
        defaults[_ENABLE + group // 2] |= 0x07 << 4 * (group % 2)
    return Layout(
        count=count,
        levels=((NO_PAGE, _PWM, count),),
        defaults=defaults,
        settings=(
            (_ENABLE, (groups + 1) // 2, LATCHED),
            (_CONFIG, 1, IMMEDIATE),
            (_MODE, 1, IMMEDIATE),
            (_HOLD, 1, TIMING),
            (_MARK, 1, IMMEDIATE),
            (_DELAY, count, TIMING),
            (_RAMP, groups, TIMING),
            (_OFF_TIME, count, TIMING),
            (_SHUTDOWN, 1, GATE),  # last: after a brown-out, the current is at its default
        ),
        reset=((_RESET, 0),),
        latch=_UPDATE,
        gate=(_SHUTDOWN, 0),  # this chip latches while it is shut down
        longest=1,  # auto-increment is not documented
    )
