"""CircuitPython's `analogio`."""

from issi_sim import analog as _analog
from issi_sim.shims import active as _active
from issi_sim.shims.digitalio import _OnePin
from issi_sim.shims.microcontroller import _number_of


class AnalogIn(_OnePin):
    """Reads what `bench.set_analog()` set."""

    def __init__(self, _pin: object) -> None:
        number = _number_of(_pin)
        if number not in _analog.PINS:
            raise ValueError("Invalid pin")
        self._claim(_active.mcu(), number, "adc")

    @property
    def value(self) -> int:
        self._gpio()
        return self._home.read_analog(self._number)

    @property
    def reference_voltage(self) -> float:
        self._gpio()
        return 3.3
