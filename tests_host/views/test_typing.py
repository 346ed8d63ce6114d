"""What mypy says of a user's program that has views and a backlight."""

import re

import pytest
from mypy import api

from issi_tools import paths

pytestmark = pytest.mark.host

CORRECT = """\
from issi_led.dither import Dither
from issi_led.fade import Dim, Fade
from issi_led.is31bl3228 import IS31BL3228
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
from issi_led.pwm import PWMChannel
leds = object()
pixels = Pixels(leds, "GRB", wiring=[(0, 1, 2)], auto_write=True, brightness=1)
pixels[0] = pixels[-1]
pixels[:] = [(r, g, b) for r, g, b in pixels]
pixels.fill((1, 2.5, 3))
pixels.brightness /= len(list(pixels))
matrix = Matrix(pixels, 2, 3, serpentine=True, color=0xFF0000)
matrix.color = [matrix.color[0], 0, 0]
matrix.fill(matrix.pixel(0, 0) + 1)
matrix.hline(0, 0, 2, 9)
matrix.ellipse(1, 1, 1, 1, 9)
matrix.scroll_text("Hi", speed=2.5).step()
with PWMChannel(leds, 0, freq=500, duty_u16=1) as pwm:
    pwm.duty_cycle = pwm.duty_u16() + 1
with IS31BL3228(7, level=3, method="pio") as light:
    light.current_ma = 4.2
    Fade(light, 0, 100, start=light.level).step()
Fade(pixels, (1, 2, 3), 100, only=range(2), ease="in_out").cancel()
with Dither(leds, 4, gamma=2.2) as dither:
    dither.gamma = [0, 9, 255]
    dither.brightness = dither.bits / 8
    dither.step()
Dim(pixels, 0.5, 100, ease="out").step()
"""

MISTAKES = """\
Pixels(leds, autowrite=True)
pixels.brightnes = 0.5
pixels.brightness = "half"
pixels.auto_write = "no"
pixels.wiring = []
pixels.fill("red")
Matrix(leds, 2, 3, rotate=90)
matrix.colour = 0xFF0000
matrix.color = "red"
matrix.rotation = 90
matrix.fil(0)
PWMChannel(leds, 0, frequency=500)
pwm.dutycycle = 1
pwm.duty_cycle = 0.5
Fade(leds, 0, 100, begin=1)
Fade(leds, 0, 100, only=3)
Fade(leds, 0, 100, ease="inout")
Dim(leds, 0.5, 100, eas="in")
Dither(leds, gama=2.2)
dither.bits = 2
dither.stay_lt = False
IS31BL3228(7, levle=3)
light.levle = 3
light.level = 0.5
"""


def test_mypy_accepts_correct_code_and_catches_each_mistake(tmp_path, monkeypatch):
    monkeypatch.setenv("MYPYPATH", str(paths.LIBRARY.parent))
    monkeypatch.chdir(tmp_path)
    options = ["--follow-imports=silent", "--no-site-packages", "--config-file="]
    report = api.run([*options, "-c", CORRECT + MISTAKES])[0]
    lines = (CORRECT + MISTAKES).splitlines()
    refused = [lines[int(at) - 1] for at in re.findall(r"<string>:(\d+): error", report)]
    assert refused == MISTAKES.splitlines(), report
