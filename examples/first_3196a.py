"""IS31FL3196A: two RGB LEDs breathe in turn, while the microcontroller does nothing."""

import time

import wiring

from issi_led.is31fl3196a import IS31FL3196A
from issi_led.pixels import Pixels

leds = IS31FL3196A(wiring.i2c(), sdb=wiring.SDB)
pixels = Pixels(leds)  # OUT1-3 and OUT4-6, which are also the chip's two groups
pixels[0] = (255, 60, 0)
pixels[1] = (0, 120, 255)
leds.breathe(0, rise_ms=1040)
leds.breathe(1, rise_ms=1040, delay_ms=1040)
leds.show()

while True:  # CircuitPython lets go of SDB when a script ends
    time.sleep(1)
