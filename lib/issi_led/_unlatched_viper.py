"""The loops of `_unlatched`, in viper. Their bounds come from the tables that made the buffers."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None


@micropython.viper
def peak(at: int, new: ptr8, old: ptr8, table: ptr8, offset: int) -> int:  # type: ignore[valid-type]
    """The highest load while the first `at` bytes of `new` replace those of `old`, in order."""
    weights = ptr8(int(table) + offset)
    load = extra = most = 0  # going backwards, `extra` is what the old tail adds to the new frame
    while at:
        at -= 1
        weight = weights[at]
        fresh = new[at] * weight  # type: ignore[index]
        load += fresh
        extra += old[at] * weight - fresh  # type: ignore[index]
        if (most - extra) >> 31:
            most = extra
    return load + most


@micropython.viper
def lower(at: int, start: int, image: ptr8, held: ptr8):  # type: ignore[valid-type,no-untyped-def]
    while at - start:
        at -= 1
        if held[at] < image[at]:  # type: ignore[index]
            image[at] = held[at]  # type: ignore[index]
