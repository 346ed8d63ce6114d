"""mypy, run on a user's programs, accepts the documented API and catches the usual slips."""

import os
import re
import subprocess
import sys

import pytest

from drivers.programs import BREATH, FAMILIES, SHARED
from issi_tools import paths

pytestmark = pytest.mark.host

FAMILY_OF = {name: family for family in FAMILIES for name in family.names}
HEAD = "".join(f"from issi_led.{name.lower()} import {name}\n" for name in FAMILY_OF)
MATRIX_CHIPS = ("IS31FL3731", "IS31FL3741", "IS31FL3741A", "IS31FL3733", "IS31FL3733B")
HEAD += "".join(f"from issi_led.{name.lower()} import {name}\n" for name in MATRIX_CHIPS)
HEAD += """
from typing import Any
from issi_led.chain import Chain
from issi_led.fade import Fade
from issi_led.is31bl3228 import IS31BL3228
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
from issi_led.pwm import PWMChannel
from issi_led.sliced import Sliced
i2c: Any
pin: Any
"""
# Each is a constructor's call, without its closing bracket.
MAKING = {name: f"{name}(i2c" for name in (*FAMILY_OF, *MATRIX_CHIPS)}
MAKING["Sliced"] = "Sliced(IS31FL3766(i2c)"
MAKING.update(Chain="Chain(IS31FL3766(i2c), IS32FL3240(i2c)", IS31BL3228="IS31BL3228(pin")

FRAME = """
leds.fill(255)
leds[0] = leds[1] + 1
leds[0:3] = (255, 120, 0)
leds[::2] = [0] * (len(leds) // 2)
leds[0:2] = bytes(2)
levels: list[int] = leds[0:3]
leds.buffer[0] = 7
leds.show()
leds.brightness *= 0.5
total: float = leds.draw_ma + (leds.limit_ma or 0) + leds.frame_bits
print(leds.pusher.upper(), leds.gamma)
leds.sleep()
leds.wake()
leds.restore()
leds.assume_shown()
with Pixels(leds, "GRB", wiring=[(0, 1, 2)], auto_write=True, brightness=0.5) as pixels:
    pixels[0] = (255, 120, 0)
    pixels[0:1] = [0xFF8000]
    pixels.fill(0x200040)
    pixels.brightness = 1
    print(pixels[0], pixels.n, pixels.bpp, pixels.order, pixels.indices(0), len(pixels))
    pixels.write()
    Matrix(pixels, 1, 1, color=(255, 90, 0)).show()
matrix = Matrix(leds, 3, 2, wiring=range(6), serpentine=True, rotation=90)
matrix.fill(0)
matrix.pixel(0, 0, 9)
matrix.hline(0, 0, 2, 9)
matrix.line(0, 0, 1, 1, 9)
matrix.text("Hi", matrix.text_width("Hi"), 0)
matrix.scroll_text("Hello", speed=10, repeat=True).step()
with PWMChannel(leds, 0, freq=1000, duty_u16=9) as lamp:
    lamp.duty_u16(1000)
    lamp.duty_cycle = 32768
while Fade(leds, 255, 2000, start=leds.buffer).step():
    pass
with leds as same:
    same.brightness = 1
leds.deinit(keep_lit=True)
"""
CHIP = """
print(leds.address + leds.pwm_bits + (leds.max_transfer or 0), leds.ADDRESSES[0], leds.asleep)
print(leds.current_ma * leds.scales[0], leds.frequency)
"""
SCAN = """
found = leds.faults(only=range(24))
broken: tuple[int, ...] = found.open + found.short
"""
BREATHE = "print(leds.breathe(0).rise_ms)\nleds.steady(0)\n"
BREATHE += "".join(f"leds.breathe(0, {key}={v!r})\n" for key in BREATH for v in BREATH[key][0])
OWN = {
    "IS31FL3196A": BREATHE,
    "IS31FL3199": BREATHE,
    "IS31FL3766": SCAN,
    "IS32FL3240": SCAN + "hot: bool = leds.overheated()\n",
    "Chain": SCAN
    + "leds.chips[0].scales = (1, 0.7, 0.8)\nChain(*leds.chips, sdb=pin, limit_ma=9)\n",
}
BACKLIGHT = """
with IS31BL3228(pin, level=14, method="pio", state_machine=3) as leds:
    leds.level -= 1
    leds.current_ma = 5
    leds.brightness = 0.5
    print(leds.method.upper())
    Fade(leds, 0, 500).step()
    leds.restore()
leds.deinit()
"""


def correct(name):
    """A program with every keyword, every setting and every call."""
    if name == "IS31BL3228":
        return BACKLIGHT
    making, family = MAKING[name], FAMILY_OF.get(name)
    text = f"leds = {making})\n{FRAME}{OWN.get(name, '')}"
    settings = {key: SHARED[key] for key in ("gamma", "brightness", "limit_ma")}
    if family:
        settings = {**SHARED, **family.settings}
        text += f"{CHIP}{making}, address=0x3C, sdb=pin, reset=False, max_transfer=32)\n"
        text += f"{making}, 0x3C, frame_bits=16, pwm_bits=8)\n"
        for key, (good, _) in {**settings, **family.fixed}.items():
            text += "".join(f"print({making}, {key}={value!r}).{key})\n" for value in good)
    for key, (good, _) in settings.items():
        text += "".join(f"leds.{key} = {value!r}\n" for value in good)
    return text


def slips(name):
    """Each wrong line, with the code of the error that mypy should give for it."""
    making = MAKING[name]
    lines = {
        f"{making}, limit_mA=100)": "call-arg",
        "print(leds.brigthness)": "attr-defined",
        "leds.brigthness = 0.5": "attr-defined",
        'leds.brightness = "half"': "assignment",
        "leds.draw_ma = 3": "attr-defined" if name == "IS31BL3228" else "misc",
        "with leds as same: same.brigthness = 0.5": "attr-defined",
        "leds.deinit(keeplit=True)": "call-arg",
    }
    if name in FAMILY_OF:
        lines[f'{making}, brightness="half")'] = "arg-type"
        lines["leds.address = 0x3C"] = "misc"
        for key in ("limit_ma", "scales", *FAMILY_OF[name].settings):
            lines[f"leds.{key} = object()"] = "assignment"
    return lines


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    """Each program's errors as (line, code, text). The library is found as an installed one is."""
    folder = tmp_path_factory.mktemp("user")
    programs = {}
    for name, making in MAKING.items():
        programs[f"good_{name}"] = HEAD + correct(name)
        programs[f"bad_{name}"] = f"{HEAD}leds = {making})\n" + "\n".join(slips(name))
    for stem, text in programs.items():
        (folder / f"{stem}.py").write_text(text)
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--config-file=", f"--cache-dir={os.devnull}", "."],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(paths.LIBRARY.parent), "MYPYPATH": ""},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert f"checked {len(programs)} source files" in done.stdout, done.stdout + done.stderr
    found = {stem: [] for stem in programs}
    pattern = r"^(\w+)\.py:(\d+): error: (.*)  \[([\w-]+)\]$"
    for stem, number, text, code in re.findall(pattern, done.stdout, re.MULTILINE):
        found[stem].append((programs[stem].splitlines()[int(number) - 1], code, text))
    return found


@pytest.mark.parametrize("name", MAKING)
def test_a_correct_program_is_accepted(errors, name):
    assert errors[f"good_{name}"] == []


@pytest.mark.parametrize("name", MAKING)
def test_each_slip_is_caught(errors, name):
    assert {line: code for line, code, _ in errors[f"bad_{name}"]} == slips(name)
