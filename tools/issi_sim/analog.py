"""What the microcontroller's analogue inputs read."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from issi_sim.clock import Clock

    Reading = float | Callable[[float], float]

PINS = (26, 27, 28, 29)
_MID_SCALE = 0x8000


class AnalogInputs:
    """The voltages come from outside, so a reset leaves them as they are."""

    def __init__(self, clock: "Clock") -> None:
        self._clock = clock
        self._readings: "dict[int, Reading]" = {}

    def set(self, pin: int, reading: "Reading") -> None:
        if pin not in PINS:
            raise ValueError("the analogue pins are GPIO 26 to 29, not %r" % (pin,))
        self._readings[pin] = reading if callable(reading) else _checked(pin, reading)

    def read(self, pin: int) -> int:
        reading = self._readings.get(pin, _MID_SCALE)
        return _checked(pin, reading(self._clock.ns / 1e9) if callable(reading) else reading)


def _checked(pin: int, reading: float) -> int:
    try:
        if 0 <= reading <= 0xFFFF:
            return int(reading + 0.5)
    except TypeError:
        raise TypeError("the reading of GP%d must be a number, not %r" % (pin, reading))
    raise ValueError("the reading of GP%d must be 0 to 65535, not %r" % (pin, reading))
