"""A 70-key KMK keyboard with an RGB LED under each key, on two IS31FL3766.

Save it as code.py on a CircuitPython board that has KMK and issi_led. The keys are a matrix of
seven rows and ten columns, which takes fewer pins than five rows of fourteen.
"""

import board
import wiring
from kmk.extensions.rgb import AnimationModes
from kmk.keys import KC
from kmk.kmk_keyboard import KMKKeyboard
from kmk.scanners import DiodeOrientation

from issi_led.chain import Chain
from issi_led.is31fl3766 import IS31FL3766
from issi_led.kmk_rgb import RGB

BUDGET_MA = 350  # the LEDs' share of a USB port's 500 mA
ADDRESSES = 0x60, 0x6F  # AD tied to GND, and to VCC
LEGENDS = """
    ESC  N1   N2   N3   N4   N5   N6   N7   N8   N9   N0   MINS EQL  BSPC
    TAB  Q    W    E    R    T    Y    U    I    O    P    LBRC RBRC BSLS
    CAPS A    S    D    F    G    H    J    K    L    SCLN QUOT GRV  ENT
    LSFT Z    X    C    V    B    N    M    COMM DOT  SLSH RSFT UP   DEL
    LCTL LGUI LALT RGB_TOG RGB_M_P RGB_M_S RGB_M_K SPC RGB_VAD RGB_VAI RALT LEFT DOWN RGHT
"""


def leds_of(key):
    """Each chip lights 35 keys. A key's red, green and blue are on three CS lines of one SW."""
    chip, place = divmod(key, 35)
    red = 108 * chip + 3 * place
    return red, red + 1, red + 2


keyboard = KMKKeyboard()
keyboard.row_pins = [getattr(board, "GP%d" % number) for number in (0, 1, 2, 3, 9, 10, 11)]
keyboard.col_pins = [getattr(board, "GP%d" % number) for number in range(12, 22)]
keyboard.diode_orientation = DiodeOrientation.COL2ROW

try:
    i2c = wiring.i2c(1_000_000)
    chips = [IS31FL3766(i2c, address, gamma=2.2) for address in ADDRESSES]
    leds = Chain(*chips, sdb=wiring.SDB, limit_ma=BUDGET_MA)
    rgb = RGB(leds, wiring=map(leds_of, range(70)), animation_mode=AnimationModes.SWIRL)
    keyboard.extensions.append(rgb)
except (OSError, RuntimeError) as error:  # a keyboard with no light can still type
    print("No light:", error)

# After RGB(), which defines the RGB keys.
keyboard.keymap = [[KC[legend] for legend in LEGENDS.split()]]

if __name__ == "__main__":
    keyboard.go()
