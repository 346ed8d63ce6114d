"""A ticker across two IS31FL3766 matrices. Tie AD to SDA on the left one, and VCC on the right."""

import time

import wiring

from issi_led.chain import Chain
from issi_led.is31fl3766 import IS31FL3766
from issi_led.matrix import Matrix

MESSAGE = "Hello from two matrices!"


def make_sign(i2c, sdb=None):
    # A Chain loads both chips before it latches either, so the text never tears at the join.
    both = Chain(IS31FL3766(i2c, 0x6A), IS31FL3766(i2c, 0x6F), sdb=sdb, limit_ma=300)
    cells = [108 * (x // 18) + 18 * y + x % 18 for y in range(6) for x in range(36)]
    return Matrix(both, 36, 6, wiring=cells)


def main():
    sign = make_sign(wiring.i2c(1_000_000), wiring.SDB)
    ticker = sign.scroll_text(MESSAGE, speed=20, repeat=True)
    while ticker.step():
        time.sleep(0.01)  # or do other work: step() keeps the time


if __name__ == "__main__":
    main()
