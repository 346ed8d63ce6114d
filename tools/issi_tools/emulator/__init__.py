"""A Raspberry Pi Pico in rp2040py, running a real firmware, with a Bench on its buses and pins.

Importing this package does not need the `emulator` extra; making a `Pico` does.
"""

from issi_tools.emulator.errors import EmulatorError
from issi_tools.emulator.firmware import Firmware
from issi_tools.emulator.pico import Pico

__all__ = ["EmulatorError", "Firmware", "Pico"]
