"""Adafruit Feather RP2040 (SDA, SCL and the pins marked 9, 10 and 11) under MicroPython.

Installed on the board as wiring.py: edit it to suit.
"""

from machine import I2C, Pin

SDA = Pin(2)
SCL = Pin(3)
SDB = Pin(9)  # None if the chip's SDB is tied high
BACKLIGHT = Pin(10)  # EN/SET of an IS31BL3228
MARK = Pin(11)  # CLK/V_BM of an IS31FL3196A, through 10 kOhm

_frequency = 0


def i2c(frequency: int = 400_000) -> I2C:
    """The bus. Every chip shares it, so a later call never speeds it up."""
    global _frequency
    _frequency = min(frequency, _frequency or frequency)
    return I2C(1, sda=SDA, scl=SCL, freq=_frequency)
