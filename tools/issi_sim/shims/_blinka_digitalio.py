"""Blinka's `digitalio`, as it acts with lgpio or libgpiod: setting up an output drives it low."""

from issi_sim.shims import digitalio as _digitalio
from issi_sim.shims.digitalio import Direction as Direction
from issi_sim.shims.digitalio import DriveMode as DriveMode
from issi_sim.shims.digitalio import Pull as Pull


class DigitalInOut(_digitalio.DigitalInOut):
    @property
    def _pin(self) -> int:
        """Blinka's has this member and CircuitPython's has not, so code tells them apart by it."""
        return self._number

    def switch_to_output(
        self, value: object = False, drive_mode: _digitalio._Choice = DriveMode.PUSH_PULL
    ) -> None:
        """Blinka sets the direction, the value and the drive mode, which sets the pin up anew."""
        super().switch_to_output(False)
        if value:
            self.value = True
        super().switch_to_output(False, drive_mode)
