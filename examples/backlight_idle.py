"""An IS31BL3228 backlight that dims when left alone, then goes off, and wakes at a button."""

import time

import wiring

from issi_led.fade import Fade
from issi_led.is31bl3228 import IS31BL3228

BUTTON = wiring.MARK  # any spare pin, with a button to GND
BRIGHT, DIM = 14, 4
DIM_AFTER_MS, OFF_AFTER_MS = 3000, 8000
TICK_MS = 20


def button(pin):
    """A function that says whether the button is down, on either firmware."""
    if callable(pin):  # a machine.Pin
        pin.init(pin.IN, pin.PULL_UP)
        return lambda: not pin()
    import digitalio

    switch = digitalio.DigitalInOut(pin)
    switch.switch_to_input(digitalio.Pull.UP)
    return lambda: not switch.value


pressed = button(BUTTON)
idle_ms = 0

# On Linux, add method="bitbang".
with IS31BL3228(wiring.BACKLIGHT) as backlight:
    fade = Fade(backlight, BRIGHT, 200)
    while True:
        idle_ms = 0 if pressed() else min(idle_ms + TICK_MS, OFF_AFTER_MS)
        target = BRIGHT if idle_ms < DIM_AFTER_MS else DIM if idle_ms < OFF_AFTER_MS else 0
        if target != fade.target:
            # A fade starts from wherever the light is, so a press in mid-fade makes no jump.
            fade = Fade(backlight, target, 200 if target == BRIGHT else 1500)
        fade.step()
        time.sleep(TICK_MS / 1000)
