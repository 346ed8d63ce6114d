"""Once made, a view or a backlight works with 1 KB of heap free, and imports nothing."""

import subprocess
from pathlib import Path

import pytest

from issi_tools import paths

pytestmark = pytest.mark.host

# All of the heap is taken, and then 1 KB is given back.
PROGRAM = """
import builtins, gc
%s

def refuse(*args):
    raise AssertionError("imported " + args[0])

def fill(ballast):
    count = 0
    for size in (4096, 256, 0):
        try:
            while True:
                ballast[count] = bytearray(size) if size else count + 0.5
                count += 1
        except MemoryError:
            pass

def main():
    builtins.__import__ = refuse
    ballast = [None] * 6000
    gc.collect()
    spare = [count + 0.5 for count in range(64)]
    fill(ballast)
    for count in range(64):
        gc.collect()
        if gc.mem_free() >= 1024:
            break
        spare[count] = None
    assert 900 < gc.mem_free() <= 1024, gc.mem_free()
    use()
    print("done")

main()
"""

PIXELS = """
from issi_led.pixels import Pixels
from views.rig import Frame
leds = Frame(1200, {bits})
pixels = Pixels(leds, "{order}", auto_write=True)
colors = [(300, 0.5, 7)] * len(pixels)
flat = bytes([9]) * (pixels.bpp * len(pixels))
def use():
    pixels[0] = 0x010203
    pixels[1] = (999, -1, 2.5)
    assert pixels[1][:3] == (255, 0, 2)
    pixels[:] = colors
    pixels.brightness = 0.5
    assert pixels[-1][:3] == (255, 0, 7) and max(leds.buffer) == 1 << {bits} - 1
    pixels[::-1] = flat
    pixels.brightness = 1
    assert pixels[-1][:3] == (9, 9, 9)
    pixels.fill((1, 2, 300))
    pixels.show()
    pixels.deinit()
    assert not any(leds.buffer) and leds.shows == 10
"""

OTHER_VIEWS = """
from issi_led.fade import Fade
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
from issi_led.pwm import PWMChannel
from views.rig import Frame
leds = Frame(1200, 16)
grey = Matrix(leds, 40, 30, serpentine=True)
colored = Matrix(Pixels(leds), 20, 20)
fade = Fade(leds, 0, 0)
pwm = PWMChannel(leds, 5)
def use():
    grey.fill(255)
    grey.show()
    assert min(leds.buffer) == 65535
    colored.color = (300, 0, 0)
    colored.fill(1)
    colored.show()
    assert sum(leds.buffer) == 400 * 257
    fade.step()
    pwm.duty_u16(77)
    assert sum(leds.buffer) == 77
    pwm.deinit()
    assert not any(leds.buffer)
"""

# The simulator's pins allocate, so these count the rising edges themselves.
BACKLIGHT = """
import sys
class Pin:
    OUT = OUTPUT = direction = high = edges = 0
    def init(self, mode, value):
        pass
    def {write}(self, high=None):
        if high is not None:
            self.edges += high and not self.high
            self.high = high
    value = property(None, {write})
class Firmware:
    pass
firmware = Firmware()
firmware.Pin = firmware.DigitalInOut = firmware.Direction = Pin
for name in "disable_irq enable_irq disable_interrupts enable_interrupts delay_us".split():
    setattr(firmware, name, lambda _=None: None)
for name in ("machine", "digitalio", "microcontroller"):
    sys.modules[name] = firmware
from issi_led.is31bl3228 import IS31BL3228
pin = Pin()
light = IS31BL3228(pin)
def use():
    light.level = 14
    light.current_ma = 10
    light.brightness = 0.5
    light.restore()
    assert pin.high and pin.edges == 1 + 5 + 8 + 8
    light.deinit()
    assert not pin.high
"""

CASES = {
    "rgb": PIXELS.format(order="GRB", bits=8),
    "rgbw": PIXELS.format(order="RGBW", bits=16),
    "white": PIXELS.format(order="W", bits=8),
    "other-views": OTHER_VIEWS,
    "backlight-machine": BACKLIGHT.format(write="__call__"),
    "backlight-digitalio": BACKLIGHT.format(write="write"),
}


@pytest.mark.parametrize("case", CASES)
def test_it_works_with_1_kb_free_and_no_imports(micropython_exe, case):
    done = subprocess.run(
        [micropython_exe, "-X", "heapsize=256K", "-c", PROGRAM % CASES[case]],
        env={"MICROPYPATH": f"{paths.LIBRARY.parent}:{Path(__file__).parents[1]}"},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.stdout + done.stderr == "done\n"
