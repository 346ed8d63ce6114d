"""The loops of `_unlatched`, in viper. Their bounds come from the tables that made the buffers."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None


@micropython.viper
def peak(most: int, load: int, new: ptr8, old: ptr8, table: ptr8) -> int:
    """The highest load while the bytes of `new` replace those of `old`, in order.

    Only the first two variables get a register, so the count of bytes arrives in `most`, and where
    their weights start in `load`. The count is a multiple of three: a turn of the loop is costly.
    """
    end = int(new) + most
    weights = ptr8(int(table) + load)
    most = load = 0  # of the LEDs so far: at the worst moment, and in the new frame
    while end - int(new):
        load += new[0] * weights[0]
        most += old[0] * weights[0]
        if (most - load) >> 31:
            most = load
        load += new[1] * weights[1]
        most += old[1] * weights[1]
        if (most - load) >> 31:
            most = load
        load += new[2] * weights[2]
        most += old[2] * weights[2]
        if (most - load) >> 31:
            most = load
        new = ptr8(int(new) + 3)
        old = ptr8(int(old) + 3)
        weights = ptr8(int(weights) + 3)
    return most


@micropython.viper
def lower(at: int, start: int, image: ptr8, held: ptr8):  # type: ignore[no-untyped-def]
    while at - start:
        at -= 1
        if held[at] < image[at]:
            image[at] = held[at]
