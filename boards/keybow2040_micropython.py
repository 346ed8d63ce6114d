"""Pimoroni Keybow 2040 under MicroPython, whose Pico firmware runs on it.

Installed on the board as wiring.py: edit it to suit.
"""

from machine import I2C, Pin

SDA = Pin(4)
SCL = Pin(5)
SDB = None  # no pin of the RP2040 goes to it
BACKLIGHT = Pin(0)  # the TX pad, for EN/SET of an IS31BL3228
MARK = Pin(1)  # the RX pad, for CLK/V_BM of an IS31FL3196A, through 10 kOhm
KEYS = [Pin(21 - key) for key in range(16)]  # SW0 to SW15, low when pressed

_frequency = 0


def i2c(frequency: int = 400_000) -> I2C:
    """The bus. Every chip shares it, so a later call never speeds it up."""
    global _frequency
    _frequency = min(frequency, _frequency or frequency)
    return I2C(0, sda=SDA, scl=SCL, freq=_frequency)
