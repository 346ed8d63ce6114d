"""A colour badge: a beating heart, scrolling text, and a knob for brightness.

It has three IS31FL3766, each with 6 x 6 RGB LEDs. From the left, tie AD to GND, SCL and SDA.
Wire a potentiometer between 3.3 V and GND, with its wiper on GP26.
"""

import asyncio

import wiring

from issi_led.chain import Chain
from issi_led.color import blend, hsv
from issi_led.color_matrix import ColorMatrix
from issi_led.is31fl3766 import IS31FL3766
from issi_led.pixels import Pixels

WORDS = ("Hello!", "I blink", "Say hi")
HEART = (
    ".#.#.",
    "#####",
    "#####",
    ".###.",
    "..#..",
)


def knob():
    """A function that reads the knob, 0-65535, on either firmware."""
    try:
        from machine import ADC
    except ImportError:
        import analogio
        import board

        wiper = analogio.AnalogIn(board.A0)
        return lambda: wiper.value
    return ADC(26).read_u16


async def follow(read, leds):
    setting = -65535
    while True:
        reading = read()
        if abs(reading - setting) > 500:  # smaller changes are noise
            setting = reading
            leds.brightness = max(reading / 65535, 0.02)
            leds.show()
        await asyncio.sleep(0.05)


async def beat(icon):
    while True:
        for amount in range(255, -1, -17):
            color = blend(0x800008, 0xFF1840, amount)
            icon.blit([color if mark == "#" else 0 for row in HEART for mark in row], 0, 0, 5)
            icon.show()
            await asyncio.sleep(0.05)


async def greet(sign):
    hue = 110
    while True:
        for words in WORDS:
            await sign.scroll_text(words, hsv(hue), speed=14).run()
            hue += 173


async def main():
    i2c = wiring.i2c(1_000_000)
    chips = [IS31FL3766(i2c, address, gamma=2.2) for address in (0x60, 0x65, 0x6A)]
    leds = Chain(*chips, sdb=wiring.SDB, limit_ma=300)
    pixels = Pixels(leds)
    # The heart has the first chip's pixels, and the text runs across the other two chips.
    icon = ColorMatrix(pixels, 6, 6)
    cells = (36 * (1 + x // 6) + 6 * y + x % 6 for y in range(6) for x in range(12))
    sign = ColorMatrix(pixels, 12, 6, wiring=cells)
    await asyncio.gather(follow(knob(), leds), beat(icon), greet(sign))


asyncio.run(main())
