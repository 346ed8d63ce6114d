"""boards/: each file's pins, and calling i2c() again."""

import runpy
import sys
from types import SimpleNamespace
from unittest import mock

import pytest

from issi_tools import paths
from issi_tools.catalogue import boards

pytestmark = pytest.mark.host

PINS = ("SDA", "SCL", "SDB", "BACKLIGHT", "MARK")
# From CircuitPython's pins.c for each board, and Blinka's raspi_40pin.py.
PICO = {f"GP{n}": n for n in range(23)}
FEATHER = {"SDA": 2, "SCL": 3, "D4": 6, "D5": 7, "D6": 8, "D9": 9, "D10": 10, "D11": 11}
PI = {"SDA": 2, "SCL": 3, **{f"D{n}": n for n in range(28)}}
EXPECTED = {
    "pico": (PICO, (4, 5, 6, 7, 8), 0),
    "feather_rp2040": (FEATHER, (2, 3, 9, 10, 11), 1),
    "keybow2040": ({}, (4, 5, None, 0, 1), 0),
    "esp32": ({}, (21, 22, 25, 26, 27), 0),
    "raspberry_pi": (PI, (2, 3, 17, 27, 22), None),
}


@pytest.mark.parametrize("file", sorted(paths.BOARDS.glob("*.py")), ids=lambda file: file.stem)
def test_pins_and_bus(file, monkeypatch):
    stem, _, firmware = file.stem.rpartition("_")
    names, gpios, block = EXPECTED[stem]
    bus = mock.Mock()
    modules = {
        "machine": SimpleNamespace(Pin=int, I2C=bus),
        "board": SimpleNamespace(**names, I2C=bus),
        "busio": SimpleNamespace(I2C=bus),
        "microcontroller": SimpleNamespace(
            pin=SimpleNamespace(**{f"GPIO{n}": n for n in range(40)})
        ),
    }
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    wiring = runpy.run_path(str(file))
    assert tuple(wiring[name] for name in PINS) == gpios
    assert wiring["i2c"]() is bus.return_value
    sda, scl = gpios[:2]
    calls = {
        "micropython": mock.call(block, sda=sda, scl=scl, freq=400_000),
        "circuitpython": mock.call(scl, sda, frequency=400_000),
        "blinka": mock.call(),
    }
    assert bus.call_args == calls[firmware]


def load(bench, firmware):
    bench.install(firmware)
    bench.add("IS31FL3236A")
    return runpy.run_path(str(boards.wiring_file("pico", firmware)))["i2c"]


@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
def test_a_second_call_keeps_the_first_chip_working_at_its_speed(bench, firmware):
    from issi_led.is31fl3236a import IS31FL3236A

    i2c = load(bench, firmware)
    first = IS31FL3236A(i2c())
    bench.add("IS32FL3240")
    from issi_led.is32fl3240 import IS32FL3240

    for leds in (IS32FL3240(i2c(1_000_000)), first):
        leds[0] = 9
        leds.show()
    assert [chip.duty[0] for chip in bench.chips] == [9, 9]
    assert {entry["hz"] for entry in bench.log} == {400_000}


def test_a_slower_call_slows_micropythons_bus(bench):
    i2c = load(bench, "micropython")
    i2c(1_000_000)
    assert "freq=400000" in repr(i2c())


def test_circuitpythons_bus_cannot_slow_down_until_it_is_given_back(bench):
    i2c = load(bench, "circuitpython")
    fast = i2c(1_000_000)
    with pytest.raises(ValueError, match="already runs at 1000000 Hz"):
        i2c()
    fast.deinit()
    assert i2c().try_lock()


def test_pins_that_something_else_holds_are_reported(bench):
    i2c = load(bench, "circuitpython")
    import digitalio

    digitalio.DigitalInOut(bench.pin(4))
    with pytest.raises(ValueError, match="GP4 in use"):
        i2c()


# The names are those in each firmware's mpconfigboard.h.
@pytest.mark.parametrize(
    "machine, board",
    [
        ("Raspberry Pi Pico with RP2040", "pico"),
        ("Raspberry Pi Pico W with rp2040", "pico-w"),
        ("Raspberry Pi Pico2 with RP2350", "pico2"),
        ("Raspberry Pi Pico 2 with rp2350a", "pico2"),
        ("Raspberry Pi Pico 2 W with RP2350", "pico2-w"),
        ("Adafruit Feather RP2040 with RP2040", "feather-rp2040"),
        ("Pimoroni Keybow 2040 with rp2040", "keybow2040"),
        ("Generic ESP32 module with SPIRAM with ESP32", "esp32"),
        ("ESP32 Devkit V1 with ESP32", "esp32"),
        ("Espressif ESP32 DevKitc V4 WROOM-32E with ESP32", "esp32"),
        ("Generic ESP32S3 module with ESP32S3", None),
        ("Generic ESP32-C2 module with 2MiB Flash with ESP32C2", None),
        ("Adafruit Feather RP2040 Scorpio with rp2040", None),
    ],
)
def test_recognising_a_board(machine, board):
    assert boards.recognise(machine) == board
    for firmware in ("micropython", "circuitpython") if board else ():
        assert boards.wiring_file(board, firmware).is_file()
