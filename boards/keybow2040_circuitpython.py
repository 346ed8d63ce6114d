"""Pimoroni Keybow 2040 under CircuitPython.

Installed on the board as wiring.py: edit it to suit.
"""

import busio
from microcontroller import pin

SDA = pin.GPIO4
SCL = pin.GPIO5
SDB = None  # no pin of the RP2040 goes to it
BACKLIGHT = pin.GPIO0  # the TX pad, for EN/SET of an IS31BL3228
MARK = pin.GPIO1  # the RX pad, for CLK/V_BM of an IS31FL3196A, through 10 kOhm
KEYS = [getattr(pin, "GPIO%d" % (21 - key)) for key in range(16)]  # SW0 to SW15, low when pressed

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
