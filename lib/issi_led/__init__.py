"""Drivers for ISSI/Lumissil LED chips. Import the module of your chip.

What is here is private, and shared by every module: buffers of levels, and checks whose errors name
the legal values. It is not a module of its own because each one costs a board heap and time.
"""

import sys
from array import array

from micropython import const

__version__ = "0.1.0"

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

VIPER_FAILS = (ImportError, SyntaxError, ValueError, MemoryError)


if sys.implementation.name == "cpython":
    from ._numbers import plain
else:

    def plain(value: "Any") -> "Any":
        return value


def new_levels(count: int, bits: int) -> "Any":
    """`count` zeros, each wide enough for `bits`."""
    return bytearray(count) if bits == 8 else array("H", bytearray(2 * count))


def integer(name: str, value: "Any", low: int, high: int, error: "Any" = ValueError) -> int:
    """Return `value` as an int from `low` to `high`. A bool does not pass."""
    value = plain(value)
    if type(value) is not int:
        error = TypeError
    elif low <= value <= high:
        return value
    raise error("%s must be an int from %d to %d, not %r" % (name, low, high, value))


def number(name: str, value: "Any", low: float, high: float) -> float:
    """Return `value` as an int or a float from `low` to `high`. NaN fails the comparison."""
    found = plain(value)
    error: Any = TypeError
    if type(found) in (int, float):
        if low <= found <= high:
            return found
        error = ValueError
    raise error("%s must be a number from %g to %g, not %r" % (name, low, high, value))


def choice(name: str, value: "Any", values: "Sequence[Any]", error: float = 0) -> int:
    """Return the position of `value` in `values`. A number may be off by the fraction `error`."""
    value = plain(value)
    if type(value) not in (int, float):
        error = 0
    for position, option in enumerate(values):
        if value == option or (error and option and abs(value - option) <= option * error):
            return position
    raise ValueError("%s must be one of %r, not %r" % (name, tuple(values), value))
