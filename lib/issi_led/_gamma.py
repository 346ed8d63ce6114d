"""Builds the table that takes a level to a PWM code."""

from array import array

from ._checks import integer, number
from ._shade import BaseShader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def curve(gamma: "Any", frame_bits: int, pwm_bits: int) -> "tuple[Any, Any]":
    """Return the checked gamma and its table, which is None if every level is its own code.

    An 8-bit frame gets an entry per level. A 16-bit frame gets 257 knots to interpolate between,
    and the last one again so that the top level has a neighbour.
    """
    gamma = _checked(gamma)
    if gamma == 1 and frame_bits == pwm_bits:
        return gamma, None
    key = (gamma, frame_bits, pwm_bits)
    recent = BaseShader.recent_curve
    if recent[0] != key:
        steps = 255 if frame_bits == 8 else 256
        top = (1 << pwm_bits) - 1
        table = array("H", (top,) * (256 if frame_bits == 8 else 258))
        table[0] = 0
        for step in range(1, steps):
            code = int(_light(gamma, step / steps) * top + 0.5)
            table[step] = max(code, table[step - 1], 1)
        BaseShader.recent_curve = recent = (key, table)
    return gamma, recent[1]


def _checked(gamma: "Any") -> "Any":
    try:
        len(gamma)
    except TypeError:
        return number("gamma", gamma, 0.1, 10)
    table = tuple(integer("an entry of a gamma table", entry, 0, 255) for entry in gamma)
    if len(table) < 2 or table[0] or table[-1] != 255 or list(table) != sorted(table):
        raise ValueError("a gamma table must start at 0, end at 255 and never fall")
    return table


def _light(gamma: "Any", level: float) -> float:
    """The light, from 0 to 1, for a level from 0 to just under 1."""
    if not isinstance(gamma, tuple):
        return level**gamma
    position = level * (len(gamma) - 1)
    entry = int(position)
    return (gamma[entry] + (gamma[entry + 1] - gamma[entry]) * (position - entry)) / 255
