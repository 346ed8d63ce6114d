"""NativePixels on Linux's PixelBuf and on CircuitPython's own, down to the models' light."""

import numpy
import pytest

from issi_led.pixelbuf import NativePixels
from issi_led.pixels import Pixels
from issi_led.sliced import Sliced
from issi_sim import Bench
from issi_tools import targets
from views.rig import EVERYWHERE, Dice, Frame, Rig

pytestmark = pytest.mark.host


@pytest.mark.parametrize("name, bits", EVERYWHERE)
def test_colours_reach_the_leds_at_show(bench, name, bits):
    rig = Rig(bench, name, bits=bits)
    pixels = NativePixels(rig.leds, "GRB")
    assert len(pixels) == pixels.n == len(rig.leds) // 3
    pixels[0] = 0xFF2001
    pixels[1] = (4, 0, 6)
    assert not any(rig.leds.buffer)
    pixels.show()
    assert rig.lit() == {0: 0x20, 1: 255, 2: 1, 4: 4, 5: 6}
    assert rig.leds[1] == (1 << bits) - 1


@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize(
    "wiring, lit",
    [
        (None, {0: 3, 1: 2, 2: 1, 3: 4, 7: 9}),
        ([(4, 5, 6, 7), (8, 9, 10, 11)], {4: 3, 5: 2, 6: 1, 7: 4, 11: 9}),
        ([(20, 2, 11, 0), (5, 6, 7, 29)], {20: 3, 2: 2, 11: 1, 0: 4, 29: 9}),
    ],
)
def test_rgbw_follows_the_wiring_and_leaves_other_leds_alone(bench, bits, wiring, lit):
    rig = Rig(bench, "IS32FL3240", bits=bits)
    rig.leds[28] = (1 << bits) - 1
    pixels = NativePixels(rig.leds, "BGRW", wiring=wiring and iter(wiring), auto_write=True)
    pixels[0:2] = [(1, 2, 3, 4), 0x090909]
    assert rig.lit() == {**lit, 28: 255}
    assert (pixels.wiring, pixels.bpp, pixels.byteorder) == (wiring, 4, "BGRW")
    pixels.deinit()
    assert rig.lit() == {28: 255}


def test_wiring_reaches_past_256_leds():
    leds = Frame(351)
    pixels = NativePixels(leds, wiring=[(350, 0, 256)])
    pixels.fill((1, 2, 3))
    pixels.write()
    assert {at: level for at, level in enumerate(leds.buffer) if level} == {350: 1, 0: 2, 256: 3}


@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize("stay_lit", [True, False])
@pytest.mark.parametrize("brightness", [-1, 0, 0.001, 0.1, 0.5, 1, 7])
def test_brightness_gives_the_levels_of_pixels(bits, stay_lit, brightness):
    dice = Dice(bits)
    colours = [(1, 0, 255)] + [tuple(dice.between(0, 255) for _ in "RGB") for _ in range(19)]
    frames = []
    for view in (NativePixels, Pixels):
        leds = Frame(60, bits)
        leds.stay_lit = stay_lit
        pixels = view(leds, brightness=brightness)
        pixels[:] = colours
        pixels.show()
        frames.append(leds.buffer)
        assert [tuple(colour) for colour in pixels[:]] == colours
    assert frames[0] == frames[1]


def test_a_dim_led_stays_lit_or_not_as_the_chip_says(bench):
    rig = Rig(bench, "IS31FL3236A")
    pixels = NativePixels(rig.leds, auto_write=True)
    pixels[0] = (200, 1, 0)
    pixels.brightness = 0.25
    assert rig.lit() == {0: 50, 1: 1}
    rig.leds.stay_lit = False
    pixels.show()
    assert rig.lit() == {0: 50}


def test_on_a_sliced_show_waits_for_steps_and_deinit_does_not(bench):
    rig = Rig(bench, "Chain")
    sliced = Sliced(rig.leds)
    with NativePixels(sliced) as pixels:
        pixels.fill((9, 9, 9))
        pixels.show()
        assert rig.lit() == {}
        sliced.flush()
        assert rig.light() == [9] * 36
    assert rig.lit() == {}


@pytest.mark.filterwarnings("error")
def test_numpys_numbers_work():
    leds = Frame(303)
    wiring = numpy.arange(303, dtype=numpy.uint16)[::-1].reshape(-1, 3)
    pixels = NativePixels(leds, wiring=wiring, brightness=numpy.float32(0.5))
    pixels.fill(numpy.uint32(0x020202))
    pixels[numpy.uint8(100)] = numpy.array([200, 100, 50], numpy.uint8)
    pixels[:2] = [numpy.int64(0x0A0000), numpy.array([0, 20, 0])]
    pixels.show()
    assert list(leds.buffer) == [25, 50, 100] + [1] * 294 + [0, 10, 0, 0, 0, 5]
    assert tuple(pixels[numpy.uint8(100)]) == (200, 100, 50)


@pytest.mark.parametrize(
    "arguments, error, text",
    [
        ({"leds": [0] * 6}, TypeError, "leds must be"),
        ({"byteorder": "PBGR"}, ValueError, "byteorder must be RGB or RGBW"),
        ({"byteorder": (1, 0, 2)}, ValueError, "byteorder must be"),
        ({"wiring": []}, ValueError, "at least one pixel"),
        ({"wiring": [0, 1, 2]}, ValueError, r"wiring\[0\].* each letter of RGB"),
        ({"wiring": [(0, 1, 2), (3, 4, 1)]}, ValueError, r"wiring\[1\]: LED 1 is named twice"),
        ({"wiring": [(0, 1, 6)]}, ValueError, "LED 6 is not in 0-5"),
        ({"brightness": "half"}, TypeError, "brightness must be a number"),
        ({"brightness": float("nan")}, ValueError, "brightness must be a number"),
    ],
)
def test_bad_arguments_are_named(arguments, error, text):
    with pytest.raises(error, match=text):
        NativePixels(**{"leds": Frame(6), **arguments})


def test_micropython_is_told_what_to_use(micropython_exe):
    with targets.open_target("micropython") as target:
        with pytest.raises(targets.RemoteError, match="CircuitPython or Linux.*use Pixels"):
            target.exec("import issi_led.pixelbuf")


ON_THE_PICO = """
import gc, wiring
from _pixelmap import PixelMap
from issi_led.is31fl3236a import IS31FL3236A
from issi_led.pixelbuf import NativePixels

def allocated(pixels):
    colour = (1, 2, 3)
    before = gc.mem_alloc()
    pixels.fill(0)
    pixels[0] = colour
    pixels.show()
    return gc.mem_alloc() - before

leds = IS31FL3236A(wiring.i2c())
pixels = NativePixels(leds, "GRB")
"""


def test_circuitpythons_pixelmap_takes_it(circuitpython_uf2):
    bench = Bench()
    model = bench.add("IS31FL3236A")
    with targets.open_target("emulator", circuitpython_uf2, bench=bench) as pico:
        pico.exec(ON_THE_PICO)
        pico.exec("rows = PixelMap(pixels, ((0, 11), 1))\nrows[0] = 0x102030\nrows.show()")
        assert model.duty == [0x20, 0x10, 0x30] + [0] * 30 + [0x20, 0x10, 0x30]
        pico.exec("pixels.brightness = 0.5\nrows.auto_write = True\nrows.fill((1, 100, 0))")
        pico.exec("pixels.show()")
        assert model.duty == [50, 1, 0] * 2 + [0] * 27 + [50, 1, 0]
        assert pico.eval("pixels[-1], pixels.brightness") == ((1, 100, 0), 0.5)
        for keywords in ("", "wiring=[(9, 4, 7)]", "brightness=0.3"):
            assert pico.eval(f"allocated(NativePixels(leds, {keywords}))") == 0
        pico.exec("pixels.deinit()")
        assert not any(model.duty)
