"""Adafruit's drivers, which are known to work on the real chips, light the models."""

import importlib

import pytest

from support.raw import about, lit

pytestmark = pytest.mark.host


def adafruit(bench, module):
    bench.install("circuitpython")
    return importlib.import_module(module)


@pytest.mark.parametrize("dirty", [None, 1, 2])
def test_3731_starts_dark_and_draws_every_pixel(bench, dirty):
    chip = bench.add("IS31FL3731", dirty=dirty)
    matrix = adafruit(bench, "adafruit_is31fl3731.matrix").Matrix(bench.i2c("busio"))
    assert chip.running and lit(chip) == {}
    assert dirty or chip.most_ma == 0
    for y in range(9):
        for x in range(16):
            matrix.pixel(x, y, 100 + 16 * y + x)
    assert chip.duty == list(range(100, 244))
    matrix.fill(255)
    assert chip.total_ma == about(464)
    matrix.sleep(True)
    assert lit(chip) == {}


def test_3731_shows_any_of_its_eight_frames(bench):
    chip = bench.add("IS31FL3731")
    matrix = adafruit(bench, "adafruit_is31fl3731.matrix").Matrix(bench.i2c("busio"))
    for frame in range(7, -1, -1):
        before = lit(chip)
        matrix.frame(frame, show=False)
        matrix.pixel(frame, 1, 0xB5)
        assert lit(chip) == before
        matrix.frame(frame)
        assert lit(chip) == {16 + frame: 0xB5}


def test_3731_blinks_the_pixel_that_asks_to(bench):
    chip = bench.add("IS31FL3731", frames_read_while_running=True)
    matrix = adafruit(bench, "adafruit_is31fl3731.matrix").Matrix(bench.i2c("busio"))
    matrix.fill(0)  # its start leaves the blink bits as they powered up
    matrix.pixel(1, 1, 10, blink=True)
    matrix.pixel(2, 1, 20)
    assert lit(chip) == {17: 10, 18: 20}
    matrix.blink(540)
    assert lit(chip) == {18: 20}


def started(leds):
    leds.set_led_scaling(0xFF)
    leds.global_current = 0xFF
    leds.enable = True
    return leds


@pytest.mark.parametrize("name", ["IS31FL3741", "IS31FL3741A"])
@pytest.mark.parametrize("buffer", ["NO_BUFFER", "MUST_BUFFER"])
@pytest.mark.parametrize("keeps", [False, True])
def test_3741_resets_and_lights_every_led(bench, name, buffer, keeps):
    chip = bench.add(name, 0x31, dirty=2, reset_keeps_page=keeps)
    module = adafruit(bench, "adafruit_is31fl3741")
    leds = started(module.IS31FL3741(bench.i2c("busio"), 0x31, getattr(module, buffer)))
    assert chip.running and lit(chip) == {} and leds.global_current == 0xFF
    for number in range(351):
        leds[number] = 255
    leds.show()
    assert chip.duty == [255] * 351 and chip.total_ma == about(1312) and leds[350] == 255
    leds.enable = False
    assert lit(chip) == {}


def test_3741_gives_each_row_of_the_13_by_9_board_one_sw_pin(bench):
    """The board's own map then checks the model's: a pixel is three CS pins side by side."""
    chip = bench.add("IS31FL3741")
    board = adafruit(bench, "adafruit_is31fl3741.adafruit_rgbmatrixqt").Adafruit_RGBMatrixQT
    matrix = started(board(bench.i2c("busio")))
    for y, sw in enumerate((8, 5, 4, 3, 2, 1, 0, 7, 6)):
        for x in range(13):
            matrix.pixel(x, y, 0x404040)
            assert lit(chip) == {39 * sw + 3 * x + die: 0x40 for die in range(3)}
            matrix.pixel(x, y, 0)
