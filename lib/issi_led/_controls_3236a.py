"""The settings of the IS31FL3236A and its siblings."""

from micropython import const

from ._controls import Controls, field

_BLANK = const(0x4A)
_FREQUENCY = const(0x4B)
_FULL = const(252)  # a weight that every divider goes into

# A control byte has the output's switch in bit 0, and its divider less one above that.
_CONTROL_FOR_SCALE = ((1, 0x01), (1 / 2, 0x03), (1 / 3, 0x05), (1 / 4, 0x07), (0, 0x00))


class ChipControls(Controls):
    FULL_SCALE = _FULL
    FREQUENCY_FIELD = (_FREQUENCY, 0)
    CURRENTS = ((_BLANK, 1, 0x01, 0x01),)  # the dividers change with the frame, at the latch

    blank = field("blank", _BLANK, 0, (False, True))

    @property
    def current_ma(self) -> float:
        """The peak current of an output at scale 1, which `r_ext` sets."""
        return 76050 / self.chip.r_ext

    @current_ma.setter
    def current_ma(self, current_ma: float) -> None:
        raise TypeError("r_ext sets this chip's current_ma: use scales, brightness or limit_ma")

    def frequencies(self) -> "tuple[int, ...]":
        return self.chip._HERTZ

    def output_weights(self, settings: bytearray) -> bytes:
        count, _, first = self.chip._OUTPUTS
        controls = settings[first : first + count]
        return bytes(control and _FULL // (1 + (control >> 1)) for control in controls)

    def store_scale(self, settings: bytearray, output: int, scale: float) -> None:
        nearest = min(_CONTROL_FOR_SCALE, key=lambda step: abs(step[0] - scale))
        settings[self.chip._OUTPUTS[2] + output] = nearest[1]

    def supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        return self.output_weights(settings), 0 if settings[_BLANK] else self.current_ma, 0
