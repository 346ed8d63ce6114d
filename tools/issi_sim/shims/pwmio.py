"""CircuitPython's `pwmio`."""

from issi_sim.shims import active
from issi_sim.shims.digitalio import _OnePin
from issi_sim.shims.microcontroller import _number_of


class PWMOut(_OnePin):
    """`bench.pwm()` reads the setting. The wire rests at the level it has most of the time."""

    def __init__(
        self,
        pin: object,
        *,
        duty_cycle: int = 0,
        frequency: int = 500,
        variable_frequency: bool = False,
    ) -> None:
        _check(frequency, duty_cycle)
        self._claim(active.mcu(), _number_of(pin), "pwm")
        self._variable = variable_frequency
        self._set(frequency, duty_cycle)

    def _set(self, frequency: int, duty: int) -> None:
        gpio = self._gpio()
        _check(frequency, duty)
        self._home.before_pin_write()
        self._setting = (frequency, duty)
        gpio.set_pwm(self._setting)

    @property
    def duty_cycle(self) -> int:
        self._gpio()
        return self._setting[1]

    @duty_cycle.setter
    def duty_cycle(self, duty: int) -> None:
        self._set(self.frequency, duty)

    @property
    def frequency(self) -> int:
        self._gpio()
        return self._setting[0]

    @frequency.setter
    def frequency(self, frequency: int) -> None:
        if not self._variable:
            raise AttributeError("Invalid variable_frequency")
        self._set(frequency, self.duty_cycle)


def _check(frequency: int, duty: int) -> None:
    if not 0 <= active.integer(duty) <= 0xFFFF:
        raise ValueError("duty_cycle must be 0-65535")
    if not 0 < active.integer(frequency) <= 62_500_000:
        raise ValueError("Invalid frequency")
