"""Lets the simulator allocate while the program under test holds `micropython.heap_lock()`.

Real hardware needs no heap, so a MemoryError under the lock must be the program's own.
"""

import sys

_LOCKABLE = sys.implementation.name == "micropython"
if _LOCKABLE:
    from micropython import heap_lock, heap_unlock  # type: ignore[attr-defined]


def unlock() -> int:
    """Open the heap, and return the depth to hand to `relock`."""
    if not _LOCKABLE:
        return 0
    heap_lock()
    depth = heap_unlock()  # the only way to read the depth on every build
    for _ in range(depth):
        heap_unlock()
    return depth


def relock(depth: int) -> None:
    for _ in range(depth):
        heap_lock()
