"""Raspberry Pi Pico under MicroPython. Installed on the board as wiring.py: edit it to suit."""

from machine import I2C, Pin

SDA = Pin(4)
SCL = Pin(5)
SDB = Pin(6)  # None if the chip's SDB is tied high
BACKLIGHT = Pin(7)  # EN/SET of an IS31BL3228
MARK = Pin(8)  # CLK/V_BM of an IS31FL3196A, through 10 kOhm


def i2c(frequency: int = 400_000) -> I2C:
    return I2C(0, sda=SDA, scl=SCL, freq=frequency)
