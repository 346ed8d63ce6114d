"""A generic ESP32 (not an S or C variant) under CircuitPython.

Installed on the board as wiring.py: edit it to suit.
"""

import busio
from microcontroller import pin  # each ESP32 board has its own names in `board`

SDA = pin.GPIO21
SCL = pin.GPIO22
SDB = pin.GPIO25  # None if the chip's SDB is tied high
BACKLIGHT = pin.GPIO26  # EN/SET of an IS31BL3228
MARK = pin.GPIO27  # CLK/V_BM of an IS31FL3196A, through 10 kOhm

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
