"""What every module needs: buffers of levels, and checks whose errors name the legal values."""

from array import array

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

VIPER_FAILS = (ImportError, SyntaxError, ValueError, MemoryError)


def new_levels(count: int, bits: int) -> "Any":
    """`count` zeros, each wide enough for `bits`."""
    return bytearray(count) if bits == 8 else array("H", bytearray(2 * count))


def integer(name: str, value: "Any", low: int, high: int, error: "Any" = ValueError) -> int:
    """Return `value` as an int from `low` to `high`. NumPy's integers pass; a bool does not."""
    if type(value) is not int and (type(value) is bool or not hasattr(value, "__index__")):
        error = TypeError
    elif low <= value <= high:
        return int(value)
    raise error("%s must be an int from %d to %d, not %r" % (name, low, high, value))


def number(name: str, value: "Any", low: float, high: float) -> float:
    """Return `value` if it is a number from `low` to `high`. NaN fails the comparison."""
    numeric = _is_number(value)
    if numeric and low <= value <= high:
        return value
    error = ValueError if numeric else TypeError
    raise error("%s must be a number from %g to %g, not %r" % (name, low, high, value))


def choice(name: str, value: "Any", values: "Sequence[Any]", error: float = 0) -> int:
    """Return the position of `value` in `values`. A number may be off by the fraction `error`."""
    for position, option in enumerate(values):
        if value == option or (
            error and option and _is_number(value) and abs(value - option) <= option * error
        ):
            return position
    raise ValueError("%s must be one of %r, not %r" % (name, tuple(values), value))


def _is_number(value: "Any") -> bool:
    return type(value) in (int, float) or (hasattr(value, "__float__") and type(value) is not bool)
