"""Colours as 0xRRGGBB: from hue, saturation and value, and as a mix of two others."""

import sys

from micropython import const

from . import VIPER_FAILS, integer
from ._view import split_color

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Collection
    from typing import Any

if not TYPE_CHECKING and sys.implementation.name == "micropython":
    try:
        from ._color_viper import from_hsv, mix
    except VIPER_FAILS:
        from ._color_python import from_hsv, mix
else:
    from ._color_python import from_hsv, mix


def hsv(hue: int, saturation: int = 255, value: int = 255) -> int:
    """Return a colour of the wheel. Hue 0 is red, 85 green and 171 blue, and it wraps at 256.

    A `saturation` of 0 is grey, and a `value` of 0 is black. Both go up to 255.
    """
    color = from_hsv(hue, saturation, value)
    return color if color >= 0 else _checked_hsv(hue, saturation, value)


def blend(a: "int | Collection[float]", b: "int | Collection[float]", amount: int) -> int:
    """Return a mix of two colours: all `a` at an `amount` of 0, and all `b` at 255."""
    color = mix(a, b, amount)
    return color if color >= 0 else _checked_blend(a, b, amount)


def _checked_hsv(hue: "Any", saturation: "Any", value: "Any") -> int:
    if not isinstance(hue, int) and not hasattr(hue, "__index__"):
        raise TypeError("hue must be an int, in which 256 is a full turn, not %r" % (hue,))
    saturation = integer("saturation", saturation, 0, 255)
    return from_hsv(int(hue), saturation, integer("value", value, 0, 255))


def _checked_blend(a: "Any", b: "Any", amount: "Any") -> int:
    return mix(_packed(a), _packed(b), integer("amount", amount, 0, 255))


def _packed(color: "Any") -> int:
    parts = split_color(color, ([0] * 3, [0] * 4))
    if len(parts) == 4:
        raise ValueError("0xRRGGBB has no room for the white of %r" % (color,))
    return parts[0] << 16 | parts[1] << 8 | parts[2]
