"""A 36-key RGB keyboard on one IS31FL3766. Each key press sends out a ripple.

However many ripples meet, the LEDs stay inside their share of a USB port's 500 mA.
In your own keyboard, call press() from the key scan and draw() every 50 ms.
"""

import time

import wiring

from issi_led.is31fl3766 import IS31FL3766
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels

BUDGET_MA = 120
COLUMNS, ROWS = 12, 3
LEGENDS = "\tqwertyuiop-^asdfghjkl;\n<zxcvbnm,./ "
# A key takes three CS lines. SW1-3 are the left hand's rows and SW4-6 the right hand's.
KEYS = [6 * (y + 3 * (x // 6)) + x % 6 for y in range(ROWS) for x in range(COLUMNS)]
# fmt: off
COLOURS = (
    (255, 0, 70), (255, 50, 0), (255, 140, 0), (220, 220, 0), (80, 255, 0), (0, 255, 90),
    (0, 230, 220), (0, 150, 255), (0, 50, 255), (130, 0, 255), (210, 0, 255), (255, 0, 170),
)
# fmt: on
RESTING = 72  # of 255
# Distances are in sixteenths of a key, so that a frame needs no floats.
SPEED, THICKNESS, RANGE = 9, 22, 140
DISTANCE = [[round(16 * (x * x + y * y) ** 0.5) for x in range(COLUMNS)] for y in range(ROWS)]


class Keyboard:
    def __init__(self, i2c, sdb=None):
        self.leds = IS31FL3766(
            i2c, sdb=sdb, pwm_bits=12, gamma=2.2, current_ma=40, limit_ma=BUDGET_MA
        )
        self.pixels = Pixels(self.leds)
        self.grid = Matrix(self.pixels, COLUMNS, ROWS, wiring=KEYS)
        self.ripples = []

    def press(self, legend):
        y, x = divmod(LEGENDS.index(legend), COLUMNS)
        self.ripples.append((x, y, 0))

    def draw(self):
        for y in range(ROWS):
            for x, (red, green, blue) in enumerate(COLOURS):
                level = RESTING
                for from_x, from_y, radius in self.ripples:
                    off_crest = abs(DISTANCE[abs(y - from_y)][abs(x - from_x)] - radius)
                    if off_crest < THICKNESS:
                        level += (THICKNESS - off_crest) * (RANGE - radius) // 12
                level = min(level, 255)
                colour = (red * level // 255, green * level // 255, blue * level // 255)
                self.pixels[self.grid.index(x, y)] = colour
        self.pixels.show()
        self.ripples = [(x, y, r + SPEED) for x, y, r in self.ripples if r + SPEED < RANGE]


def main():
    keyboard = Keyboard(wiring.i2c(1_000_000), wiring.SDB)
    while True:
        for legend in "hello, world\n":  # stands in for a typist
            keyboard.press(legend)
            for _ in range(24 if legend in " \n" else 4):
                keyboard.draw()
                time.sleep(0.045)


if __name__ == "__main__":
    main()
