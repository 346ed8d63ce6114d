"""The register map of the IS32FL3240."""

from micropython import const

from ._layout import GATE, IMMEDIATE, LATCHED, NO_PAGE, Layout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CONTROL = const(0x00)
_PWM_OF_SLOT_0 = const(0x01)
_UPDATE = const(0x49)
_SCALING_OF_SLOT_0 = const(0x4A)
_GLOBAL_CURRENT = const(0x6E)
_PHASE = const(0x70)
_THERMAL = const(0x77)
_SPREAD = const(0x78)
_RESET = const(0x7F)


def layout(chip: "Any") -> Layout:
    defaults = bytearray(_SPREAD + 1)
    defaults[_CONTROL] = chip._DEPTHS.index(chip.pwm_bits) << 1 | 1
    defaults[_GLOBAL_CURRENT] = 0xFF
    levels = []
    settings = [(_GLOBAL_CURRENT, 1, GATE)]
    for slot, count in chip._SLOTS:
        levels.append((NO_PAGE, _PWM_OF_SLOT_0 + 2 * slot, 2 * count))
        scaling = _SCALING_OF_SLOT_0 + slot
        defaults[scaling : scaling + count] = b"\xff" * count
        settings.append((scaling, count, LATCHED))  # the datasheet says both yes and no
    # The phase is followed by the detection switch, and the thermal setting by the spread.
    settings += [(_PHASE, 2, IMMEDIATE), (_THERMAL, 2, IMMEDIATE), (_CONTROL, 1, IMMEDIATE)]
    return Layout(
        count=sum(count for _, count in chip._SLOTS),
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
