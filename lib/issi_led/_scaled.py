"""What the chips with a global current, a scaling byte per output and a fault scan share.

Their gate is the global current register. A chip's class also supplies:

    _SCALING    (first register, count) for each run of scaling registers
    _MODE_BITS  those of `_RUN` that decide what a PWM byte shows
    _full_ma    the current that the datasheet's formula multiplies by GCC/256 and SL/256
    _FAMILY     the name of its class in `_detect`
"""

from micropython import const

from . import choice, number, plain
from ._driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from ._scan import Faults


class ScaledDriver(Driver):
    _SCALING: "Sequence[tuple[int, int]]"
    _full_ma: float

    @property
    def current_ma(self) -> float:
        """The peak current of an output at scale 1. Rounds down to the chip's step."""
        return self._peak_ma(self._get(self._GATE[0]))

    @current_ma.setter
    def current_ma(self, value: float) -> None:
        steps = number("current_ma", value, 0, self._full_ma) / self._peak_ma(1)
        # The margin keeps a value that was read back on its step, in single precision too.
        self._set(self._GATE[0], 0xFF, min(int(steps + 0.001), 255))

    def faults(self, only: "Iterable[int] | None" = None) -> "Faults":
        """Scan for opens and shorts now, and put everything back. `only` lists the fitted LEDs."""
        from ._scan import scan

        return scan(self, only)

    def _switch(self, name: str, register: int, mask: int, value: bool) -> None:
        self._set(register, mask, mask * choice(name, value, (False, True)))

    def _peak_ma(self, value: int) -> float:
        return self._full_ma * value * 255 / 65536

    def _store_scales(self, settings: bytearray, values: "list[float]") -> None:
        output = 0
        for first, count in self._SCALING:
            for at in range(first, first + count):
                settings[at] = int(values[output % len(values)] * 255 + 0.5)
                output += 1

    def _weights(self, settings: bytearray) -> bytes:
        weights = b""
        for at, count in self._SCALING:
            weights += settings[at : at + count]
        return weights


def pair(name: str, value: "Any", keys: "tuple[str, str]", *values: "Sequence[Any]") -> "list[int]":
    """The two codes of a setting with two parts: `keys` names them, and `values` lists each."""
    value = plain(value)
    if not isinstance(value, (tuple, list)) or len(value) != 2:
        raise TypeError("%s must be None or (%s, %s)" % (name, keys[0], keys[1]))
    codes = []
    for key, part, legal in zip(keys, value, values):
        codes.append(choice(name + " " + key, part, legal, 0.02))
    return codes
