"""What an action takes from the heap, on MicroPython and CircuitPython."""

import gc
import sys


def _taken(action):
    gc.collect()
    gc.disable()
    try:
        before = gc.mem_alloc()
        action()
        return gc.mem_alloc() - before
    finally:
        gc.enable()


def allocated(action):
    """The bytes that `action` allocates, the second time that it runs."""
    action()
    return _taken(action)


def check_allocates_nothing(action):
    """A locked heap also catches a block that is freed at once, but CircuitPython has no lock."""
    if sys.implementation.name != "micropython":
        assert _taken(action) == 0
        return
    import micropython

    micropython.heap_lock()
    try:
        action()
    finally:
        micropython.heap_unlock()
