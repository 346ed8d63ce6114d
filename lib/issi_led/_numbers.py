"""Linux only: NumPy's numbers, fractions and the like."""

from typing import Any


def plain(value: Any) -> Any:
    """A number or an array as Python's own, which neither overflows nor loses precision."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if type(value) is not bool:
        if hasattr(value, "__index__"):
            return int(value)
        if hasattr(value, "__float__"):
            return float(value)
    return value
