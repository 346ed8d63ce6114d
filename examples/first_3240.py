"""IS32FL3240: all 30 outputs fade up and down in 16 bits, smooth to the last glimmer."""

import time

import wiring

from issi_led.fade import Fade
from issi_led.is32fl3240 import IS32FL3240

leds = IS32FL3240(wiring.i2c(1_000_000), sdb=wiring.SDB, frame_bits=16, gamma=2.2, current_ma=10)

while True:
    for level in (65535, 0):
        fade = Fade(leds, level, 1500)
        while fade.step():
            time.sleep(0.02)
