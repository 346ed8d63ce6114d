"""Controls of the chips with a global current, a scaling byte per output and a fault scan.

Their gate is the global current register. A subclass also supplies:

    SCALING_RUNS  (first register, count) for each run of scaling registers
    MODE_BITS     those of RUN_REGISTER that decide what a PWM byte shows
    full_ma()     the current that the datasheet's formula multiplies by GCC/256 and SL/256
"""

from micropython import const

from ._checks import choice, number
from ._controls import Controls

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Part = tuple[str, int, Sequence[Any]]

_EIO = const(5)


def pair(name: str, register: int, enable: int, *parts: "Part") -> "Any":
    """A property for two fields of a register, each given as (name, shift, meaning of each code).

    None clears both, and the `enable` bit, which is 0 if there is no such bit.
    """
    mask = enable | sum((len(values) - 1) << shift for _, shift, values in parts)

    def read(self: Controls) -> "Any":
        bits = self.wanted[register] & mask
        if not bits and None not in parts[0][2]:
            return None
        return tuple(values[(bits >> shift) % len(values)] for _, shift, values in parts)

    def write(self: Controls, given: "Any") -> None:
        bits = 0
        if given is not None:
            if not isinstance(given, (tuple, list)) or len(given) != 2:
                raise TypeError("%s must be None or (%s, %s)" % (name, parts[0][0], parts[1][0]))
            for value, (part, shift, values) in zip(given, parts):
                bits |= enable | choice(name + " " + part, value, values, 0.02) << shift
        self.set_bits(register, mask, bits)

    return property(read, write)


class ScaledControls(Controls):
    READABLE = True
    SCALING_RUNS: "Sequence[tuple[int, int]]"

    if TYPE_CHECKING:

        def full_ma(self) -> float: ...

    @property
    def current_ma(self) -> float:
        """The peak current of an output at scale 1. Rounds down to the chip's step."""
        return self.peak_ma(self.wanted[self.delivery.gate])

    @current_ma.setter
    def current_ma(self, current_ma: float) -> None:
        steps = number("current_ma", current_ma, 0, self.full_ma()) / self.peak_ma(1)
        # The margin keeps a value that was read back on its step, in single precision too.
        self.set_bits(self.delivery.gate, 0xFF, min(int(steps + 0.001), 255))

    def peak_ma(self, global_current: int) -> float:
        return self.full_ma() * global_current * 255 / 65536

    def output_weights(self, settings: bytearray) -> bytes:
        return b"".join(bytes(settings[at : at + count]) for at, count in self.SCALING_RUNS)

    def store_scale(self, settings: bytearray, output: int, scale: float) -> None:
        for first, count in self.SCALING_RUNS:
            if 0 <= output < count:
                settings[first + output] = int(scale * 255 + 0.5)
            output -= count

    def read(self, register: int, count: int) -> bytearray:
        """Read settings or results. The caller holds the wire."""
        data = bytearray(count)
        self.read_into(bytes((register,)), data)
        return data

    def read_into(self, register: bytes, data: "Any") -> None:
        pusher = self.pusher
        self.delivery.wire.select()
        if pusher.lock is not None:
            pusher.lock.device.write_then_readinto(register, data)
        elif pusher.i2c.writeto(self.chip.address, register, False) == 1:
            pusher.i2c.readfrom_into(self.chip.address, data)
        else:  # readfrom_mem would not have noticed
            raise OSError(_EIO)
