"""Raspberry Pi Pico, Pico W, Pico 2 or Pico 2 W under CircuitPython.

Installed on the board as wiring.py: edit it to suit.
"""

import board
import busio

SDA = board.GP4
SCL = board.GP5
SDB = board.GP6  # None if the chip's SDB is tied high
BACKLIGHT = board.GP7  # EN/SET of an IS31BL3228
MARK = board.GP8  # CLK/V_BM of an IS31FL3196A, through 10 kOhm

_bus = None
_frequency = 0


def i2c(frequency: int = 400_000) -> busio.I2C:
    """The bus. Every chip shares it, so a later call never speeds it up."""
    global _bus, _frequency
    try:
        _bus, _frequency = busio.I2C(SCL, SDA, frequency=frequency), frequency
    except ValueError:  # the pins are in use, by an earlier call if there was one
        if _bus is None:
            raise
    if frequency < _frequency:
        raise ValueError("the bus already runs at %d Hz: ask for the slowest first" % _frequency)
    return _bus
