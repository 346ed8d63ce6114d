"""Dither's two loops in viper. `_dither_python` is their twin, and has the comments.

Viper checks no bounds, so each first checks the one buffer that a program could have resized.
"""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None
    ptr16: Any = None

_len = len  # a global is found faster than a builtin


@micropython.viper
def shade(shares, levels, curve, bits: int, least: int):  # type: ignore[no-untyped-def]
    led = int(_len(shares))
    if int(_len(levels)) - led:
        raise ValueError("the buffer has changed its length")
    results = ptr16(shares)
    source = ptr16(levels)
    knots = ptr16(curve)
    shift = 16 - bits
    half = 1 << shift - 1
    while led:
        led -= 1
        level = source[led]
        if level:
            level += level >> 15
            knot = knots[level >> 8]
            level = (knot << 8) + (knots[(level >> 8) + 1] - knot) * (level & 255) + half >> shift
            if not level:
                level = least
        results[led] = level


@micropython.viper
def spread(frame, shares, offsets, turn: int, bits: int, unit: int):  # type: ignore[no-untyped-def]
    led = int(_len(shares))
    if int(_len(frame)) - led:
        raise ValueError("the buffer has changed its length")
    levels = ptr8(frame)
    source = ptr16(shares)
    flips = ptr8(offsets)
    while led:
        led -= 1
        code = source[led] + (turn ^ flips[led]) >> bits
        if unit - 1:
            ptr16(levels)[led] = code * unit
        else:
            levels[led] = code
