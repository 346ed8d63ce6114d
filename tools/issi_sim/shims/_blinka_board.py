"""Blinka's `board`: a Raspberry Pi's names for the pins, beside the Pico's."""

from issi_sim.shims.board import *  # noqa: F403
from issi_sim.shims.microcontroller import PINS as _PINS

SDA, SCL = _PINS[4:6]
for _pin in _PINS[:28]:
    globals()["D%d" % _pin.number] = _pin
