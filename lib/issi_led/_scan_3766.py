"""The IS31FL3766's open and short detection, one row at a time."""

import time

from micropython import const

from ._scan import Faults, scan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_GLOBAL_CURRENT = const(0x61)
_DEGHOST = const(0x62)
_FREQUENCY = const(0x63)
_DETECT = const(0x65)
_RESULTS = const(0x66)  # three registers of six bits

_SMALL_CURRENT_MODES = const(0x30)
_OPEN = const(0x80)
_SHORT = const(0xC0)
_COLUMNS = const(18)


def faults(controls: "Any", only: "Any") -> Faults:
    settings = bytearray(controls.wanted)
    settings[_GLOBAL_CURRENT] = 0x0F  # the least that the datasheet allows for detection
    settings[_DEGHOST] = 0
    settings[_FREQUENCY] &= ~_SMALL_CURRENT_MODES
    return scan(controls, only, settings, _detect)


def _detect(controls: "Any", shorts: bool) -> "set[int]":
    write = controls.delivery.wire.write
    found = set()
    for row in range(controls.chip.rows):
        write(_DETECT, 0)  # detection may be one-shot, so arm it afresh
        write(_DETECT, (_SHORT if shorts else _OPEN) | row * controls.chip.gang)
        time.sleep(0.002 + 3 * controls.chip.rows / controls.frequency)  # two scans, and to spare
        results = controls.read(_RESULTS, 3)
        for column in range(_COLUMNS):
            if results[column // 6] >> column % 6 & 1:
                found.add(row * _COLUMNS + column)
    write(_DETECT, 0)
    return found
