"""IS31FL3236A: a comet runs along the 36 outputs."""

import time

import wiring

from issi_led.is31fl3236a import IS31FL3236A

TAIL = (255, 160, 100, 60, 30, 10)


def draw(leds, head):
    leds.fill(0)
    for behind, level in enumerate(TAIL):
        leds[(head - behind) % len(leds)] = level


def main():
    # gamma makes equal steps of level look equal to the eye.
    leds = IS31FL3236A(wiring.i2c(), sdb=wiring.SDB, gamma=2.2)
    while True:
        for head in range(len(leds)):
            draw(leds, head)
            leds.show()  # nothing reaches the chip until now
            time.sleep(0.04)


if __name__ == "__main__":
    main()
