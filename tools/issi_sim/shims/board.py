"""CircuitPython's `board`: a Pico's pins, and the default bus that most other boards have."""

from issi_sim.shims import active as _active
from issi_sim.shims import busio as _busio
from issi_sim.shims.microcontroller import PINS as _PINS

board_id = "raspberry_pi_pico"

for _pin in _PINS[:29]:
    globals()["GP%d" % _pin.number] = _pin
LED = _PINS[25]
A0, A1, A2, A3 = _PINS[26:30]
SDA, SCL = _PINS[4:6]


def I2C() -> _busio.I2C:
    """Bus 0 at 100 kHz: the same object each time, until it is deinitialised."""
    state = _active.mcu().state
    if "board.I2C" not in state or state["board.I2C"]._closed:
        state["board.I2C"] = _busio.I2C(SCL, SDA)
    return state["board.I2C"]


STEMMA_I2C = I2C
