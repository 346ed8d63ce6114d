"""A script that draws and never calls show() is told so."""

import pytest

from support.running import on

pytestmark = pytest.mark.host

START = """\
import time, wiring
from issi_led.is31bl3228 import IS31BL3228
from issi_led.is31fl3766 import IS31FL3766
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
leds = IS31FL3766(wiring.i2c())
"""
HINT = "Hint: IS31FL3766 0x60 never lit. Call show() after drawing"


@on()
def test_a_show_that_is_outside_its_loop(play):
    loop = "while True:\n    leds[0] = 255\n    time.sleep(0.1)\nleds.show()"
    played = play(START + loop, seconds=1)
    assert played.code == 0 and played.out.splitlines()[-1].startswith(HINT)


@pytest.mark.parametrize(
    "rest, hinted",
    [
        ("with leds: leds.fill(9)", True),
        ("leds.fill(9); leds.show", True),
        ("Matrix(leds, 18, 6).text('Hi', 0, 0, 255)", True),
        ("Pixels(leds, auto_write=False)[0] = 0xFF0000", True),
        ("IS31BL3228(wiring.BACKLIGHT, level=3); leds[0] = 9", True),
        ("", False),
        ("leds.fill(0); leds.show()", False),
        ("from issi_led.chain import Chain; c = Chain(leds); c.fill(0); c.show()", False),
        ("leds.fill(9); 1 / 0", False),
        ("with Pixels(leds, auto_write=True) as pixels: pixels[0] = 0xFF0000", False),
        ("pixels = Pixels(leds, auto_write=False); pixels.fill(0xFF); pixels.write()", False),
    ],
)
def test_only_a_forgotten_show_gets_the_hint(play, rest, hinted):
    played = play(START + rest)
    assert (HINT in played.out, played.code) == (hinted, "1 / 0" in rest)
