"""The sums of `color` where there is no viper. `_color_viper` is its twin.

Each takes only Python's own ints, in range, and returns -1 for anything else.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_int, _type = int, type  # globals are found faster than builtins


def from_hsv(hue: "Any", saturation: "Any", value: "Any") -> int:
    if not (_type(hue) is _type(saturation) is _type(value) is _int) or (saturation | value) >> 8:
        return -1
    # The wheel has six sectors. In each, one component is highest, one lowest and one on its way.
    chroma = (value * saturation * 257 + 32896) >> 16  # the product over 255, rounded
    low = value - chroma
    turn = (hue & 255) * 6
    sector = turn >> 8
    moved = (chroma * (turn & 255) + 128) >> 8
    if sector < 3:
        if sector == 0:
            return value << 16 | (low + moved) << 8 | low
        if sector == 1:
            return (value - moved) << 16 | value << 8 | low
        return low << 16 | value << 8 | (low + moved)
    if sector == 3:
        return low << 16 | (value - moved) << 8 | value
    if sector == 4:
        return (low + moved) << 16 | low << 8 | value
    return value << 16 | low << 8 | (value - moved)


def mix(a: "Any", b: "Any", amount: "Any") -> int:
    if not (_type(a) is _type(b) is _type(amount) is _int) or (a | b) >> 24 or amount >> 8:
        return -1
    of_b = amount * 257
    of_a = 65535 - of_b
    red = ((a >> 16) * of_a + (b >> 16) * of_b + 32896) >> 16
    green = ((a >> 8 & 255) * of_a + (b >> 8 & 255) * of_b + 32896) >> 16
    blue = ((a & 255) * of_a + (b & 255) * of_b + 32896) >> 16
    return red << 16 | green << 8 | blue
