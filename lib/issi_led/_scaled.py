"""What the chips with a global current and a scaling byte per output share.

Their gate is the global current register. Beyond a Driver's tables, such a chip supplies:

    _SCALING_RUNS  (first register, count) for each stretch of scaling registers
    _full_ma       the current that the datasheet's formula multiplies by GCC/256 and SL/256
"""

from ._checks import choice, number
from ._driver import Driver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Part = tuple[str, int, Sequence[Any]]


def pair(name: str, register: int, enable: int, first: "Part", second: "Part") -> "Any":
    """A property for two fields of a register, each given as (name, shift, meaning of each code).

    With an `enable` bit, None clears all three. An `enable` of 0 means that there is no such bit.
    """
    mask = enable | (len(first[2]) - 1) << first[1] | (len(second[2]) - 1) << second[1]

    def read(self: Driver) -> "Any":
        bits = self._wanted[register] & mask
        if not bits and None not in first[2]:
            return None
        return tuple(
            values[bits >> shift & len(values) - 1] for _, shift, values in (first, second)
        )

    def write(self: Driver, given: "Any") -> None:
        bits = 0
        if given is not None:
            if not isinstance(given, (tuple, list)) or len(given) != 2:
                raise TypeError("%s must be None or (%s, %s)" % (name, first[0], second[0]))
            for value, (part, shift, values) in zip(given, (first, second)):
                bits |= enable | choice(name + " " + part, value, values, 0.02) << shift
        self._set(register, mask, bits)

    return property(read, write)


class ScaledDriver(Driver):
    _SCALING_RUNS: "tuple[tuple[int, int], ...]"
    _full_ma: float

    @property
    def current_ma(self) -> float:
        """The peak current of an output at scale 1. Rounds down to the chip's step."""
        return self._peak_ma(self._wanted[self._GATE[0]])

    @current_ma.setter
    def current_ma(self, current_ma: float) -> None:
        steps = number("current_ma", current_ma, 0, self._full_ma) / self._peak_ma(1)
        # The margin keeps a value that was read back on its step, in single precision too.
        self._set(self._GATE[0], 0xFF, min(int(steps + 0.001), 255))

    def _peak_ma(self, global_current: int) -> float:
        return self._full_ma * global_current * 255 / 65536

    def _scales(self, settings: bytearray) -> bytes:
        return b"".join(
            bytes(settings[first : first + count]) for first, count in self._SCALING_RUNS
        )

    def _store_scale(self, settings: bytearray, output: int, scale: float) -> None:
        for first, count in self._SCALING_RUNS:
            if 0 <= output < count:
                settings[first + output] = int(scale * 255 + 0.5)
            output -= count
