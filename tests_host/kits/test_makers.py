"""Each kit and its maker's installed driver draw the same picture, each on a model of its own.

No two pixels of the picture are alike, and nor are any pixel's red, green and blue.
"""

import atexit
import importlib
import sys
import time
from types import SimpleNamespace

import pytest

from kits.rig import BOARD, add, kit_class
from support.raw import lit

pytestmark = pytest.mark.host

ORDERS = ["RGB", "RBG", "GRB", "GBR", "BRG", "BGR"]
LINEAR = list(range(256))


def picture(name):
    """(x, y, level) or (x, y, red, green, blue)."""
    width, height = BOARD[name].size
    cells = enumerate((x, y) for y in range(height) for x in range(width))
    if BOARD[name].colour:
        return [(x, y, 2 * n + 1, 2 * n + 2, 255 - n) for n, (x, y) in cells]
    return [(x, y, n + 1) for n, (x, y) in cells]


def packed(red, green, blue):
    return red << 16 | green << 8 | blue


def same_as_ours(bench, name, theirs, **keywords):
    """Our model is told that what the maker left dark is not fitted."""
    board = BOARD[name]
    assert len(theirs) == board.fitted or name == "LEDGlasses"
    options = {"unfitted": set(range(144)) - set(theirs)} if board.chip == "IS31FL3731" else {}
    model = add(bench, name, bus=1, **options)
    kit = kit_class(name)(bench.i2c(bus=1), **keywords)
    for x, y, *colour in picture(name):
        kit.pixel(x, y, colour if board.colour else colour[0])
    kit.show()
    assert lit(model) == theirs


def adafruit(bench, path):
    bench.install("circuitpython")
    module, _, name = path.rpartition(".")
    return getattr(importlib.import_module(module), name)


@pytest.mark.parametrize(
    "name, maker",
    [
        ("CharliePlex", "matrix.Matrix"),
        ("CharliePlexFeatherWing", "charlie_wing.CharlieWing"),
        ("Keybow2040", "keybow2040.Keybow2040"),
        ("ScrollPhatHD", "scroll_phat_hd.ScrollPhatHD"),
        ("LEDShim", "led_shim.LedShim"),
        ("RGBMatrix5x5", "rgbmatrix5x5.RGBmatrix5x5"),
        ("Matrix11x7", "matrix_11x7.Matrix11x7"),
    ],
)
def test_against_adafruits_3731_driver(bench, name, maker):
    board, cls = BOARD[name], adafruit(bench, "adafruit_is31fl3731." + maker)
    # Its classes for the boards at 0x75 pass that address on as `frames`, and then look at 0x74.
    model = bench.add("IS31FL3731")
    theirs = cls(bench.i2c("busio"), ())
    for x, y, *colour in picture(name):
        if name == "LEDShim":
            theirs.pixelrgb(x, *colour)
        else:
            (theirs.pixelrgb if board.colour else theirs.pixel)(x, y, *colour)
    same_as_ours(bench, name, lit(model))


def adafruit_3741(bench, name, maker, order):
    keywords = {"order": adafruit(bench, f"adafruit_is31fl3741.IS3741_{order}")} if order else {}
    model = add(bench, name)
    theirs = adafruit(bench, "adafruit_is31fl3741." + maker)(bench.i2c("busio"), **keywords)
    theirs.set_led_scaling(0xFF)
    theirs.global_current = 20
    theirs.enable = True
    return model, theirs


@pytest.mark.parametrize("order", [None, *ORDERS])
def test_against_adafruits_13x9_driver(bench, order):
    name = "RGBMatrix13x9"
    model, theirs = adafruit_3741(bench, name, "adafruit_rgbmatrixqt.Adafruit_RGBMatrixQT", order)
    for x, y, *colour in picture(name):
        theirs.pixel(x, y, packed(*colour))
    same_as_ours(bench, name, lit(model), **{"order": order} if order else {})


@pytest.mark.parametrize("order", [None, "RBG"])
def test_against_adafruits_glasses_driver(bench, order):
    name, keywords = "LEDGlasses", {"order": order} if order else {}
    model, theirs = adafruit_3741(bench, name, "adafruit_ledglasses.LED_Glasses", order)
    for x, y, *colour in picture(name):
        theirs.pixel(x, y, packed(*colour))
    theirs.pixel(0, 0, 0)  # all four holes are written to one pixel that is not fitted
    assert len(lit(model)) == 3 * 86
    same_as_ours(bench, name, lit(model), **keywords)

    kit = kit_class(name)(bench.i2c(bus=1), **keywords)
    theirs.fill(0)
    for glasses in (theirs, kit):
        for n in range(24):
            glasses.left_ring[n] = packed(1 + n, 31 + n, 61 + n)
            glasses.right_ring[n] = packed(101 + n, 131 + n, 161 + n)
        glasses.show()
    assert len(lit(model)) == 3 * 48 and lit(bench.chips[1]) == lit(model)


class SMBus:
    """What Pimoroni's drivers use of smbus, straight on a model."""

    def __init__(self, model):
        self.model = model

    def write_i2c_block_data(self, address, register, data):
        assert address == self.model.address
        self.model.write(bytes([register, *data]))

    def write_byte_data(self, address, register, value):
        self.write_i2c_block_data(address, register, [value])

    def read_byte_data(self, address, register):
        """They read the page back, which the datasheet does not provide for."""
        assert register == 0xFD
        return self.model.page


@pytest.fixture
def pimoroni(bench, monkeypatch):
    """Gives a board's model, and its driver's module, which finds the model on any SMBus."""

    def start(name, package):
        model = add(bench, name)
        for module in ("smbus", "smbus2"):
            monkeypatch.setitem(sys.modules, module, SimpleNamespace(SMBus=lambda _: SMBus(model)))
        return model, importlib.import_module(package)

    monkeypatch.setattr(atexit, "register", lambda function: None)
    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    return start


@pytest.mark.parametrize("name", ["ScrollPhatHD", "Matrix11x7"])
def test_against_pimoronis_white_boards(bench, pimoroni, monkeypatch, name):
    model, theirs = pimoroni(name, name.lower())
    if name == "Matrix11x7":
        theirs = theirs.Matrix11x7()
    monkeypatch.setattr(theirs, "_gamma_table", LINEAR)
    for x, y, level in picture(name):
        theirs.set_pixel(x, y, (level + 0.5) / 255)
    theirs.show()
    same_as_ours(bench, name, lit(model))


def test_against_pimoronis_led_shim(bench, pimoroni):
    model, theirs = pimoroni("LEDShim", "ledshim")
    theirs.display.set_gamma(LINEAR)
    for x, _, *colour in picture("LEDShim"):
        theirs.set_pixel(x, *colour)
    theirs.show()
    same_as_ours(bench, "LEDShim", lit(model))


def test_pimoronis_5x5_has_x_and_y_the_other_way_round(bench, pimoroni):
    model, package = pimoroni("RGBMatrix5x5", "rgbmatrix5x5")
    theirs = package.RGBMatrix5x5(gamma_table=LINEAR)
    for x, y, *colour in picture("RGBMatrix5x5"):
        theirs.set_pixel(y, x, *colour)
    theirs.show()
    same_as_ours(bench, "RGBMatrix5x5", lit(model))
