"""A Raspberry Pi command: set one LED of an IS31FL3236A, and exit with the others still lit.

    python set_led.py 3 255

The chip cannot be read, so the frame is kept in a file between runs ($LED_FRAME, or ~/.led_frame).
Every run sends all of it, without a blink, which also mends a chip that has lost power since.
Tie SDB high: a program's pins are released when it exits. If runs may overlap, use flock(1).
"""

import os
import sys

import wiring

from issi_led.is31fl3236a import IS31FL3236A

FRAME_FILE = os.getenv("LED_FRAME") or (os.getenv("HOME") or ".") + "/.led_frame"

leds = IS31FL3236A(wiring.i2c(), reset=False, gamma=2.2)
try:
    with open(FRAME_FILE, "rb") as file:
        file.readinto(leds.buffer)
except OSError as error:
    if error.errno != 2:  # ENOENT is the first run, when every LED is off
        raise

try:
    index, level = sys.argv[1:]
    leds[int(index)] = int(level)
except (ValueError, IndexError):
    print("usage: set_led.py LED LEVEL, with LED 0-35 and LEVEL 0-255")
    sys.exit(2)
leds.show()

with open(FRAME_FILE + ".new", "wb") as file:
    file.write(leds.buffer)
os.rename(FRAME_FILE + ".new", FRAME_FILE)  # so that no run ever reads half a frame
leds.deinit(keep_lit=True)
