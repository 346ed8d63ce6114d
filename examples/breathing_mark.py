"""IS31FL3196A: a new colour for every breath, changed while the LED is dark.

Wire its CLK/V_BM pin to wiring.MARK through 10 kOhm. The chip raises it as a breath dies away.
"""

import time

import wiring

from issi_led.is31fl3196a import IS31FL3196A
from issi_led.pixels import Pixels

COLOURS = ((255, 0, 0), (255, 140, 0), (0, 255, 0), (0, 80, 255), (200, 0, 255))

if hasattr(wiring.MARK, "irq"):  # a machine.Pin
    wiring.MARK.init(wiring.MARK.IN)
    mark = wiring.MARK.value
else:
    import digitalio

    pin = digitalio.DigitalInOut(wiring.MARK)

    def mark():
        return pin.value


leds = IS31FL3196A(wiring.i2c(), sdb=wiring.SDB, breathing_mark=0)
pixels = Pixels(leds, wiring=[(0, 1, 2)])
leds.breathe(0, rise_ms=520, on_ms=260, off_ms=260)

while True:
    for colour in COLOURS:
        pixels[0] = colour
        pixels.show()  # the timing is as it was, so the breath does not restart
        while mark():
            time.sleep(0.01)
        while not mark():
            time.sleep(0.01)
