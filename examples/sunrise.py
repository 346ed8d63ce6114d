"""A wake-up lamp: ten RGB LEDs on an IS32FL3240 go from night, through embers and gold, to day.

In a dark room the eye sees every one of the first 8-bit steps. Sixteen bits hide them.
"""

import time

import wiring

from issi_led.is32fl3240 import IS32FL3240
from issi_led.pixels import Pixels

SECONDS = 20  # plus the time spent drawing; for a real morning, 30 * 60
SKY = (
    (0, 0, 0),
    (9000, 1500, 7000),
    (30000, 4000, 3000),
    (56000, 21000, 2000),
    (65535, 42000, 10000),
    (65535, 60000, 48000),
)
EDGE_LAG = 0.4  # the ends of the lamp follow its middle by this much of the sunrise


def make_lamp(i2c, sdb=None):
    return Pixels(IS32FL3240(i2c, sdb=sdb, frame_bits=16, gamma=2.2, limit_ma=450))


def draw(lamp, progress):
    """Show the sky, from night at 0.0 to day at 1.0."""
    middle = (len(lamp) - 1) / 2
    for n in range(len(lamp)):
        own = progress * (1 + EDGE_LAG) - EDGE_LAG * int(abs(n - middle)) / middle
        position = min(max(own, 0), 1) * (len(SKY) - 1)
        stage = min(int(position), len(SKY) - 2)
        # Pixels takes 8-bit colours, so ask it only where the LEDs are.
        for led, start, end in zip(lamp.indices(n), SKY[stage], SKY[stage + 1]):
            lamp.leds[led] = round(start + (end - start) * (position - stage))
    lamp.leds.show()


def main():
    lamp = make_lamp(wiring.i2c(1_000_000), wiring.SDB)
    steps = SECONDS * 20
    for step in range(steps + 1):
        draw(lamp, step / steps)
        time.sleep(0.05)
    time.sleep(SECONDS / 4)
    lamp.leds.deinit()


if __name__ == "__main__":
    main()
