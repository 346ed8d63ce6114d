"""A number pad with a swirl of colour, on Pimoroni's Keybow 2040.

Save it as code.py on a Keybow that has CircuitPython, KMK, issi_led and its own wiring.py.
"""

import wiring
from kmk.extensions.rgb import AnimationModes
from kmk.keys import KC
from kmk.kmk_keyboard import KMKKeyboard
from kmk.scanners.keypad import KeysScanner

from issi_led.kits.keybow2040 import Keybow2040
from issi_led.kmk_rgb import RGB

# With the USB socket at the top.
LEGENDS = """
    P7  P8   P9   RGB_TOG
    P4  P5   P6   RGB_M_S
    P1  P2   P3   RGB_M_P
    P0  PDOT PENT RGB_HUI
"""

keybow = Keybow2040(wiring.i2c(), rotation=90, gamma=2.2)
switches = [keybow.index(x, y) for y in range(4) for x in range(4)]  # in the legends' order

keyboard = KMKKeyboard()
keyboard.matrix = KeysScanner([wiring.KEYS[n] for n in switches], value_when_pressed=False)
leds = [keybow.pixels.indices(n) for n in switches]
rgb = RGB(keybow.chip, wiring=leds, animation_mode=AnimationModes.SWIRL)
keyboard.extensions.append(rgb)

# After RGB(), which defines the RGB keys.
keyboard.keymap = [[KC[legend] for legend in LEGENDS.split()]]

if __name__ == "__main__":
    keyboard.go()
