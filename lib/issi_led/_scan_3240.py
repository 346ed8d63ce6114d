"""The IS32FL3240's open and short detection."""

import time

from micropython import const

from ._scan import Faults, scan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_GLOBAL_CURRENT = const(0x6E)
_DETECT = const(0x71)
_RESULTS = const(0x72)  # a bit for each of the 36 slots; those with no output may read anything
_SPREAD = const(0x78)

_DC_GROUPS = const(0xE0)
_OPEN = const(0x03)
_SHORT = const(0x02)


def faults(controls: "Any", only: "Any") -> Faults:
    settings = bytearray(controls.wanted)
    settings[_GLOBAL_CURRENT] = 0x01  # as the datasheet asks for detection
    settings[_SPREAD] &= ~_DC_GROUPS
    return scan(controls, only, settings, _detect)


def _detect(controls: "Any", shorts: bool) -> "set[int]":
    write = controls.delivery.wire.write
    write(_DETECT, 0)
    write(_DETECT, _SHORT if shorts else _OPEN)
    time.sleep(0.002 + 2 / controls.frequency)  # two PWM periods, and to spare
    results = controls.read(_RESULTS, 5)
    write(_DETECT, 0)
    slots = [first + slot for first, count in controls.chip._SLOTS for slot in range(count)]
    return {led for led, slot in enumerate(slots) if results[slot // 8] >> slot % 8 & 1}
