"""The loops of `_unlatched`, in viper. Their bounds come from the tables that made the buffers."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None


@micropython.viper
def peak(at: int, new: ptr8, old: ptr8, table: ptr8, offset: int) -> int:
    """The highest load while the first `at` bytes of `new` replace those of `old`, in order."""
    weights = ptr8(int(table) + offset)
    load = extra = most = 0  # going backwards, `extra` is what the old tail adds to the new frame
    while at:
        at -= 1
        weight = weights[at]
        fresh = new[at] * weight
        load += fresh
        extra += old[at] * weight - fresh
        if (most - extra) >> 31:
            most = extra
    return load + most


@micropython.viper
def lower(at: int, start: int, image: ptr8, held: ptr8):  # type: ignore[no-untyped-def]
    while at - start:
        at -= 1
        if held[at] < image[at]:
            image[at] = held[at]
