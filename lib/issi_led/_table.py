"""A gamma that is given as a table, such as a datasheet's 32 or 64 steps."""

from micropython import const

from . import integer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence


def checked(values: "Iterable[int]") -> "tuple[int, ...]":
    table = [integer("an entry of a gamma table", value, 0, 255) for value in values]
    if len(table) < 2 or table[0] or table[-1] != 255 or table != sorted(table):
        raise ValueError("a gamma table must start at 0, end at 255 and never fall")
    return tuple(table)


def light(level: float, table: "Sequence[int]") -> float:
    """The light, from 0 to 1, for a level from 0 to just under 1."""
    level *= len(table) - 1
    at = int(level)
    return (table[at] + (table[at + 1] - table[at]) * (level - at)) / 255
