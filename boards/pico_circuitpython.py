"""Raspberry Pi Pico under CircuitPython. Installed on the board as wiring.py: edit it to suit."""

import board
import busio

SDA = board.GP4
SCL = board.GP5
SDB = board.GP6  # None if the chip's SDB is tied high
BACKLIGHT = board.GP7  # EN/SET of an IS31BL3228
MARK = board.GP8  # CLK/V_BM of an IS31FL3196A, through 10 kOhm


def i2c(frequency: int = 400_000) -> busio.I2C:
    return busio.I2C(SCL, SDA, frequency=frequency)
