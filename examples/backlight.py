"""Step an IS31BL3228 backlight up through its 14 levels, and back down to off."""

import time

import wiring

from issi_led.is31bl3228 import IS31BL3228

# On Linux, add method="bitbang".
with IS31BL3228(wiring.BACKLIGHT) as backlight:
    print("Sending by", backlight.method)
    for level in range(1, 15):
        backlight.level = level
        print("Level", level, "is", backlight.current_ma, "mA")
        time.sleep(0.15)
    while backlight.level:
        backlight.level -= 1
        time.sleep(0.05)
