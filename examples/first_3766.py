"""IS31FL3766: a wave rolls over the 18 x 6 matrix."""

import math
import time

import wiring

from issi_led.is31fl3766 import IS31FL3766

COLUMNS, ROWS = 18, 6
WAVE = [round(127.5 - 127.5 * math.cos(2 * math.pi * n / COLUMNS)) for n in range(COLUMNS)]

# Twelve bits of PWM keep the dim end of the gamma curve smooth.
leds = IS31FL3766(wiring.i2c(1_000_000), sdb=wiring.SDB, pwm_bits=12, gamma=2.2)

while True:
    for shift in range(COLUMNS):
        for sw in range(ROWS):
            for cs in range(COLUMNS):
                leds[sw * COLUMNS + cs] = WAVE[(cs + sw - shift) % COLUMNS]
        leds.show()
        time.sleep(0.05)
