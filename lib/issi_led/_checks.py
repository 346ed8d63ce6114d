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


def plain(value: "Any") -> "Any":
    """NumPy's number or array as Python's own, which neither overflows nor loses precision."""
    return value.tolist() if hasattr(value, "tolist") else value


def integer(name: str, value: "Any", low: int, high: int, error: "Any" = ValueError) -> int:
    """Return `value` as an int from `low` to `high`. A bool does not pass."""
    if type(value) is not int:
        value = plain(value)
        if type(value) is not bool and hasattr(value, "__index__"):
            value = int(value)
    if type(value) is not int:
        error = TypeError
    elif low <= value <= high:
        return value
    raise error("%s must be an int from %d to %d, not %r" % (name, low, high, value))


def number(name: str, value: "Any", low: float, high: float) -> float:
    """Return `value` as an int or a float from `low` to `high`. NaN fails the comparison."""
    found = _as_number(value)
    if found is not None and low <= found <= high:
        return found
    error = TypeError if found is None else ValueError
    raise error("%s must be a number from %g to %g, not %r" % (name, low, high, value))


def choice(name: str, value: "Any", values: "Sequence[Any]", error: float = 0) -> int:
    """Return the position of `value` in `values`. A number may be off by the fraction `error`."""
    value = plain(value)
    found = error and _as_number(value)
    for position, option in enumerate(values):
        if value == option or (found and option and abs(found - option) <= option * error):
            return position
    raise ValueError("%s must be one of %r, not %r" % (name, tuple(values), value))


def _as_number(value: "Any") -> "float | None":
    if type(value) is not float:
        value = plain(value)
    if type(value) is float or type(value) is int:
        return value
    return float(value) if hasattr(value, "__float__") and type(value) is not bool else None
