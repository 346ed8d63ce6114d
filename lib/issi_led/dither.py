"""`Dither`: levels between the codes of 8-bit PWM, shown as a quick cycle of frames."""

import sys

from micropython import const

from . import VIPER_FAILS, integer, new_levels, number
from ._layer import Layer
from ._view import frame_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Coroutine, Sequence
    from typing import Any

if not TYPE_CHECKING and sys.implementation.name == "micropython":
    try:
        from ._dither_viper import shade, spread
    except VIPER_FAILS:
        from ._dither_python import shade, spread
else:
    from ._dither_python import shade, spread

_TOP = const(255 << 8)  # full light, in 256ths of a code
_CYCLE_MS = const(16)  # about the longest that does not flicker
_GOLDEN = const(40503)  # 65536 / the golden ratio, whose multiples are spread evenly at any stride


class Dither(Layer):
    """A 16-bit frame on 8-bit PWM: each `step()` shows one of 2**bits frames that average to it.

    `gamma` is applied here, before the rounding, so that of the chips must be 1.
    """

    def __init__(self, leds: "Any", bits: int = 3, *, gamma: "float | Sequence[int]" = 1.0) -> None:
        self._codes = frame_of(leds)
        count = len(self._codes)
        if isinstance(leds, Dither):
            raise TypeError("leds is a Dither already")
        self._sliced = isinstance(leds, Layer)
        self._below = below = leds.leds if self._sliced else leds
        for chip in getattr(below, "chips", (below,)):
            if chip.pwm_bits != 8:
                raise ValueError("Dither needs a chip with pwm_bits=8, not %d" % chip.pwm_bits)
            if chip.gamma != 1:
                raise ValueError("the chip's own gamma must be 1: give the gamma to Dither instead")
        self._bits = bits = integer("bits", bits, 1, 8)
        super().__init__(leds, 16)
        self._unit = 1 if leds.frame_bits == 8 else 257
        self._shares = new_levels(count, 16)  # the picture, as codes with `bits` binary places
        self._least = 0
        # Neighbours get different offsets, so that LEDs at one level do not pulse together.
        self._offsets = bytearray(count)
        offset = 0
        for led in range(count):
            self._offsets[led] = offset >> 16 - bits
            offset = offset + _GOLDEN & 0xFFFF
        self._turn = [0]  # in a list, since a class with properties is slow to store into
        self.gamma = gamma

    @property
    def bits(self) -> int:
        """The binary places that it adds to a PWM code. A cycle has 2**bits frames."""
        return self._bits

    @property
    def gamma(self) -> "Any":
        """An exponent, or a table that rises from 0 to 255. The next `show()` applies it."""
        return self._gamma

    @gamma.setter
    def gamma(self, value: "float | Sequence[int]") -> None:
        light: Any = pow
        try:
            len(value)  # type: ignore[arg-type]
        except TypeError:
            value = float(number("gamma", value, 0.1, 10))
        else:
            from ._table import checked, light

            value = checked(value)  # type: ignore[arg-type]
        curve = new_levels(258, 16)  # the last knot comes twice, so that it has a neighbour
        for knot in range(1, 258):
            curve[knot] = int(light(knot / 256, value) * _TOP + 0.5) if knot < 256 else _TOP
        self._curve = curve
        self._gamma = value

    def show(self) -> None:
        """Take the picture that the steps will show. It sends nothing."""
        self._least = least = 1 if getattr(self._below, "stay_lit", True) else 0
        shade(self._shares, self._frame, self._curve, self._bits, least)

    def step(self) -> bool:
        """Show the next frame of the cycle. It is always true, since the cycle has no end."""
        leds = self.leds
        # A frame that a Sliced dropped would bias the mean, so its steps come first.
        if not (self._sliced and leds.step()):
            turn = self._turn[0]
            spread(self._codes, self._shares, self._offsets, turn, self._bits, self._unit)
            leds.show()
            # Count with the bits reversed (0, 4, 2, 6, 1, ...), which gives the fastest flicker.
            bit = 1 << self._bits - 1
            while turn & bit:
                turn ^= bit
                bit >>= 1
            self._turn[0] = turn | bit
        return True

    def flush(self) -> None:
        """Show the picture now, with each LED at its nearest code, as it can stay without steps."""
        self._hand_down()
        self.leds.show()
        if self._sliced:
            self.leds.flush()

    def _hand_down(self) -> None:
        frame = self._codes
        bits = self._bits
        for led in range(len(self._shares)):
            share = self._shares[led]
            frame[led] = ((share >> bits - 1) + 1 >> 1 or share and self._least) * self._unit

    def run(self, frame_ms: "int | None" = None) -> "Coroutine[Any, Any, None]":
        """To be awaited: step every `frame_ms`, for ever. By default a cycle takes 16 ms."""
        from ._tasks import pace
        from ._timed import find_ticks_ms

        if frame_ms is None:
            frame_ms = 0 if self._sliced else _CYCLE_MS >> self._bits
        return pace(self, integer("frame_ms", frame_ms, 0, 1000), find_ticks_ms())
