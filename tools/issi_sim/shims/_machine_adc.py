"""`machine.ADC`, as on the rp2 port."""

from issi_sim.analog import PINS
from issi_sim.shims import active

_AT_27_CELSIUS = 14021  # the temperature sensor gives 0.706 V, of 3.3


class ADC(active.Peripheral):
    """Reads what `bench.set_analog()` set. It takes a pin, or a channel from 0 to 4."""

    CORE_TEMP = 4

    def __init__(self, _source: object) -> None:
        self._home = active.mcu()
        if isinstance(_source, int) and 0 <= _source <= ADC.CORE_TEMP:
            self._channel = _source
            return
        number = active.pin_number(_source)
        if number not in PINS:
            raise ValueError("Pin doesn't have ADC capabilities")
        self._channel = PINS.index(number)
        self._home.gpio(number).set_pull(None)
        self._home.gpio(number).select("adc")

    def read_u16(self) -> int:
        if self._channel == ADC.CORE_TEMP:
            self._mcu().read()
            return _AT_27_CELSIUS
        return self._mcu().read_analog(PINS[self._channel])

    def __repr__(self) -> str:
        return "<ADC channel=%d>" % self._channel
