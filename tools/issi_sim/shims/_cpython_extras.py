"""What the firmwares' `gc` and `sys` have and CPython's lack."""

import sys
import traceback
from typing import TextIO

from issi_sim.shims import active

_BLOCK = 16  # the collector counts in blocks of this many bytes


def mem_free() -> int:
    """Always about what an idle Pico has: CPython's heap says nothing of a board's."""
    return 200_000


def mem_alloc() -> int:
    return 10_000


def threshold(amount: int | None = None, /) -> int | None:
    """Only remembered."""
    state = active.mcu().state
    if amount is None:
        return state.get("gc.threshold", -1)
    state["gc.threshold"] = -1 if active.integer(amount) < 0 else amount // _BLOCK * _BLOCK
    return None


def print_exception(error: BaseException, file: TextIO | None = None, /) -> None:
    traceback.print_exception(error, file=sys.stdout if file is None else file, chain=False)
