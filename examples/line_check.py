"""A production-line check of an IS31FL3766 board: names every open and shorted LED.

A good board lights evenly and exits with 0. A bad one exits with 1, and lights only the row and
the column of each fault, so that whoever repairs it looks where they cross.
"""

import sys
import time

import wiring

from issi_led.is31fl3766 import IS31FL3766

COLUMNS = 18
FITTED = range(108)  # an output with no LED would read as open

leds = IS31FL3766(wiring.i2c(1_000_000), sdb=wiring.SDB, limit_ma=200)
faults = leds.faults(only=FITTED)

for kind, found in (("open", faults.open), ("short", faults.short)):
    for bad in found:
        sw, cs = divmod(bad, COLUMNS)
        print(f"{kind}: LED {bad}, SW{sw + 1}/CS{cs + 1}")
        for led in FITTED:
            if led // COLUMNS == sw or led % COLUMNS == cs:
                leds[led] = 128
if not faults:
    leds.fill(128)
for bad in faults.short:
    leds[bad] = 0  # it would only heat the chip
leds.show()

print("FAIL" if faults else "PASS")
time.sleep(2)
sys.exit(1 if faults else 0)
