"""Driving a pin under Blinka, whose DigitalInOut goes low whenever it is made an output.

Its `switch_to_output(value=True)` does that twice, once after setting the value, so with lgpio or
libgpiod the pin also ends low. And it cannot make an output of a high pin without a dip.
"""

from typing import Any


class BlinkaPin:
    """Stands in for a DigitalInOut. Unless `may_dip`, nothing but a false value lowers the line."""

    def __init__(self, pin: Any, may_dip: bool) -> None:
        import digitalio

        self._pin = pin
        self._may_dip = may_dip
        self._output = digitalio.Direction.OUTPUT
        self._up = digitalio.Pull.UP
        self.deinit = pin.deinit

    @property
    def value(self) -> bool:
        return bool(self._pin.value)

    def switch_to_output(self, value: bool) -> None:
        pin = self._pin
        if pin.direction is not self._output:
            if value and pin.value and (self._pull_up() or not self._may_dip):
                return  # it stays an input until it has to go low
            pin.direction = self._output
        pin.value = value

    def _pull_up(self) -> bool:
        """An input that reads high may only be floating, so hold it there if the pin can."""
        try:
            self._pin.pull = self._up
        except (RuntimeError, ValueError, AttributeError):  # each is some backend's refusal
            self._pin.pull = None  # libgpiod 1 has let go of the line by now
            return False
        return True
