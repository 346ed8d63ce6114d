"""Argument checks. Each error names the argument and its legal values."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

VIPER_FAILS = (ImportError, SyntaxError, ValueError, MemoryError)


def integer(name: str, value: "Any", low: int, high: int) -> int:
    """Return `value` as an int from `low` to `high`. NumPy's integers pass; a bool does not."""
    whole = type(value) is int or (hasattr(value, "__index__") and type(value) is not bool)
    if whole and low <= value <= high:
        return int(value)
    error = ValueError if whole else TypeError
    raise error("%s must be an int from %d to %d, not %r" % (name, low, high, value))


def number(name: str, value: "Any", low: float, high: float) -> float:
    """Return `value` if it is a number from `low` to `high`. NaN fails the comparison."""
    numeric = _is_number(value)
    if numeric and low <= value <= high:
        return value
    error = ValueError if numeric else TypeError
    raise error("%s must be a number from %g to %g, not %r" % (name, low, high, value))


def choice(name: str, value: "Any", legal: "Sequence[Any]", tolerance: float = 0) -> int:
    """Return the position of `value` in `legal`. A number may be off by `tolerance`, a fraction."""
    for position, option in enumerate(legal):
        if value == option or (
            _is_number(value) and _is_number(option) and abs(value - option) <= option * tolerance
        ):
            return position
    raise ValueError("%s must be one of %r, not %r" % (name, tuple(legal), value))


def _is_number(value: "Any") -> bool:
    return type(value) in (int, float) or (hasattr(value, "__float__") and type(value) is not bool)
