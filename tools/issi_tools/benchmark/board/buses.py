"""Buses that take no time, for targets where a real one or a model would."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CIRCUITPYTHON = sys.implementation.name == "circuitpython"
_EIO = 5


class _Counter:
    def __init__(self) -> None:
        self.bytes = 0
        self.writes = 0
        self.refuse_next = False

    def _refuse(self) -> None:
        self.refuse_next = False
        raise OSError(_EIO)


class NullBus(_Counter):
    """Passes for `machine.I2C`: takes every write in no time, and only counts it."""

    def writeto(self, address: int, data: "Any", stop: bool = True) -> int:
        if self.refuse_next:
            self._refuse()
        count = len(data)
        self.bytes += count + 1
        self.writes += 1
        return count


class NullBusio(_Counter):
    """The same for `busio.I2C`. A read gives the doubled address, which is an IS31FL3741's ID."""

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def writeto(
        self, address: int, data: "Any", *, start: int = 0, end: "int | None" = None
    ) -> None:
        if self.refuse_next:
            self._refuse()
        self.bytes += (len(data) if end is None else end) - start + 1
        self.writes += 1

    def writeto_then_readfrom(self, address: int, data: "Any", answer: "Any", **spans: int) -> None:
        answer[spans.get("in_start", 0)] = 2 * address


def null_bus() -> "Any":
    return NullBusio() if CIRCUITPYTHON else NullBus()
