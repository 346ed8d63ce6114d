"""The register map of the IS31FL3766."""

from micropython import const

from ._checks import choice
from ._layout import GATE, IMMEDIATE, LATCHED, Layout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# All on page 1. On page 0 the same addresses are PWM, so a reset there would light an LED.
_SCALING = const(0x49)
_CONFIG = const(0x60)
_GLOBAL_CURRENT = const(0x61)
_DEGHOST = const(0x62)
_DETECT = const(0x65)
_RESET = const(0xDF)
_UPDATE = const(0xFD)

_COLUMNS = const(18)
_COLUMNS_ON_PAGE_0 = const(14)


def layout(chip: "Any") -> Layout:
    gang = 1 + choice("gang", chip.gang, (1, 2, 3))
    fewer = choice("rows", chip.rows, (6, 5 if gang == 1 else 6 // gang))
    chip._fixed["rows"] = rows = 6 - fewer if gang == 1 else 6 // gang
    mode = choice("dither", chip.dither, (True, False)) + (2 if chip.pwm_bits == 12 else 0)
    defaults = bytearray(_DETECT + 1)
    defaults[_SCALING : _SCALING + _COLUMNS] = b"\xff" * _COLUMNS
    # The SWS code is 17 less the rows. Its reset value scans twelve, so it is always written.
    defaults[_CONFIG] = (17 - rows) << 4 | mode << 1 | 1
    defaults[_GLOBAL_CURRENT] = 127  # 20 mA
    defaults[_DEGHOST] = 0x11  # 3.2 V on both sides, as the datasheet advises
    levels = []
    for column in range(_COLUMNS):
        levels.append((column // _COLUMNS_ON_PAGE_0, 1 + column % _COLUMNS_ON_PAGE_0 * 18, 9))
    pins = bytearray(6)
    for pin in range(6):  # the datasheet does not say whose PWM a gang shows, so all get it
        pins[pin] = pin // gang * _COLUMNS
    return Layout(
        count=rows * _COLUMNS,
        levels=levels,
        pins=pins,
        defaults=defaults,
        settings=(
            (_DETECT, 1, IMMEDIATE),  # off before any scaling can become 0 (note 10)
            (_GLOBAL_CURRENT, 1, GATE),
            (_SCALING, _COLUMNS, LATCHED),
            (_DEGHOST, 3, IMMEDIATE),  # with the frequency and the spread spectrum
            (_CONFIG, 1, IMMEDIATE),
        ),
        reset=((_GLOBAL_CURRENT, 0), (_RESET, 0xAE)),
        latch=_UPDATE,
        gate=(_GLOBAL_CURRENT, 0),
        longest=9,
    )
