"""The other examples on one board: all four I2C chips on one bus, and the backlight.

`issi-led demo` runs this. On a board, copy the examples that it imports as well.
"""

import time

import first_3236a
import rgb_keyboard
import sunrise
import ticker
import wiring

from issi_led.is31bl3228 import IS31BL3228
from issi_led.is31fl3196a import IS31FL3196A
from issi_led.is31fl3236a import IS31FL3236A
from issi_led.pixels import Pixels

try:
    from time import ticks_ms
except ImportError:
    from supervisor import ticks_ms

FRAME_MS = 50
FRAMES = 108  # three laps of the comet
MESSAGE = "issi_led"
PRESSES = {4: "g", 58: "\n"}  # frame: key

i2c = wiring.i2c(400_000)  # the fastest that the 3236A and the 3196A take
sign = ticker.make_sign(i2c, wiring.SDB)
keyboard = rgb_keyboard.Keyboard(i2c)
lamp = sunrise.make_lamp(i2c)
lamp.leds.current_ma = 9  # so that the whole board can run from USB
comet = IS31FL3236A(i2c, gamma=2.2)
status = Pixels(IS31FL3196A(i2c))
backlight = IS31BL3228(wiring.BACKLIGHT)

status[:] = ((255, 0, 90), (0, 255, 110))
status.leds.breathe(0, rise_ms=1040, on_ms=520)
status.leds.breathe(1, rise_ms=2080, on_ms=1040)

started = ticks_ms()
for frame in range(FRAMES):
    sign.fill(0)
    scrolled = max(0, frame - 24) // 2
    for lap in (0, 42):
        sign.text(MESSAGE, 1 + lap - scrolled, 0)
    sign.show()

    if frame in PRESSES:
        keyboard.press(PRESSES[frame])
    keyboard.draw()

    daylight = abs(1 - 2 * ((frame / FRAMES + 0.15) % 1))
    sunrise.draw(lamp, 0.52 + 0.4 * daylight)
    backlight.level = 2 + 2 * round(6 * daylight)

    first_3236a.draw(comet, frame + 12)
    comet.show()
    status.show()  # sends nothing after the first frame: the chip breathes by itself

    elapsed = (ticks_ms() - started) & 0x1FFFFFFF  # the counter wraps
    time.sleep(max(0, (frame + 1) * FRAME_MS - elapsed) / 1000)
