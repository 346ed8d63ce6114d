"""A Raspberry Pi with a 40-pin header, under Blinka.

Keep it beside your program as wiring.py, and edit it to suit.
"""

import board
import busio

SDA = board.SDA  # header pin 3
SCL = board.SCL  # header pin 5
SDB = board.D17  # header pin 11; None if the chip's SDB is tied high
BACKLIGHT = board.D27  # header pin 13: EN/SET of an IS31BL3228
MARK = board.D22  # header pin 15: CLK/V_BM of an IS31FL3196A, through 10 kOhm


def i2c(frequency: int = 400_000) -> busio.I2C:
    """The bus. Linux ignores `frequency`: set dtparam=i2c_arm_baudrate in config.txt."""
    return board.I2C()
