"""The keyboard example under the real KMK, on the CircuitPython image, with keys pressed by pins.

One keyboard serves all the tests, since it is slow to start.
"""

from itertools import pairwise

import pytest

from issi_sim import Bench
from issi_tools import paths, targets

pytestmark = pytest.mark.host

ROWS = 0, 1, 2, 3, 9, 10, 11
COLUMNS = range(12, 22)
A, TOGGLE, PLAIN, SWIRL, KNIGHT, DIMMER = 29, 59, 60, 61, 62, 64
POWER_SAVE = 0

START = """
import supervisor
from kmk.utils import Debug
Debug().enabled = False
from kmk.modules.power import Power
from kmk_keyboard import KC, keyboard, rgb

keyboard.modules.append(Power())
keyboard.modules[0].during_bootup = lambda keyboard: None  # it would want board.I2C()
keyboard.keymap[0][0] = KC.PS_TOG
keyboard._init()

def run(ms):
    start = supervisor.ticks_ms()
    while supervisor.ticks_ms() - start < ms:
        keyboard._main_loop()
"""


def lit_keys(duty):
    return sum(any(duty[at : at + 3]) for at in range(0, len(duty), 3))


class Keyboard:
    def __init__(self, pico):
        self.pico, self.bench = pico, pico.bench
        self.models = self.bench.chips
        self.packets = []
        usb = pico.emulator._mcu.usb.usb
        deliver = usb.on_endpoint_write

        def overhear(endpoint, data):
            self.packets.append(bytes(data))
            deliver(endpoint, data)

        usb.on_endpoint_write = overhear

    def run(self, ms):
        self.pico.exec(f"run({ms})", timeout=300)

    def tap(self, key):
        """Close a switch for a while. Its diode passes current from the column to the row."""
        row, column = self.bench.net(ROWS[key // 10]), self.bench.net(COLUMNS[key % 10])

        def conduct(level):
            column.drive(None if level else 0, by=self)

        row.listen(conduct)
        self.run(70)
        row.unlisten(conduct)
        conduct(1)
        self.run(70)

    def types(self):
        """Whether the A key sends its report over USB, and then the report of no keys."""
        self.packets.clear()
        self.tap(A)
        reports = [packet[1:] for packet in self.packets if len(packet) == 9 and packet[0] == 1]
        return reports == [bytes([0, 0, 4, 0, 0, 0, 0, 0]), bytes(8)]

    def lit_keys(self):
        return sum(lit_keys(model.duty) for model in self.models)


@pytest.fixture(scope="module")
def keyboard(kmk_checkout, circuitpython_uf2):
    bench = Bench()
    for address in (0x60, 0x6F):
        bench.add("IS31FL3766", address, sdb=6)
    modules = {"kmk": kmk_checkout / "kmk", "kmk_keyboard": paths.EXAMPLES / "kmk_keyboard.py"}
    with targets.open_target("emulator", circuitpython_uf2, modules=modules, bench=bench) as pico:
        pico.exec(START, timeout=300)
        keyboard = Keyboard(pico)
        keyboard.run(200)
        yield keyboard
        assert pico.emulator.take_errors() == []


def test_it_types_while_it_swirls(keyboard):
    keyboard.tap(SWIRL)
    keyboard.bench.clear_history()
    assert keyboard.types()
    assert keyboard.lit_keys() == 70 and keyboard.bench.most_ma <= 350
    pictures = [duty for _, duty, _ in keyboard.models[0].history]
    assert any(before != after for before, after in pairwise(pictures))


def test_knight_never_goes_black(keyboard):
    keyboard.tap(KNIGHT)
    keyboard.run(60)
    keyboard.bench.clear_history()
    keyboard.run(400)
    pictures = [duty for _, duty, _ in keyboard.models[0].history]
    assert len(pictures) > 2 and set(map(lit_keys, pictures)) == {3}


def test_kmks_keys_set_the_colour_and_a_brown_out_is_mended(keyboard):
    keyboard.tap(PLAIN)
    keyboard.pico.exec("rgb.hue = 0")
    keyboard.tap(DIMMER)
    keyboard.run(100)
    red = [round(255 * (242 / 255) ** 2.2), 0, 0] * 35 + [0] * 3
    assert [model.duty for model in keyboard.models] == [red, red]
    keyboard.models[1].brown_out()
    keyboard.pico.exec("rgb.restore_ms = 200")
    keyboard.run(350)
    keyboard.pico.exec("rgb.restore_ms = 2000")
    assert keyboard.models[1].duty == red


@pytest.mark.parametrize("key", [TOGGLE, POWER_SAVE])
def test_a_key_shuts_the_chips_down_and_wakes_them(keyboard, key):
    keyboard.tap(PLAIN)
    keyboard.tap(key)
    assert not any(model.running for model in keyboard.models) and not keyboard.bench.level(6)
    assert keyboard.types()
    keyboard.tap(key)
    keyboard.run(100)
    assert keyboard.lit_keys() == 70


def test_it_types_with_a_chip_absent_and_lights_it_when_it_is_back(keyboard):
    keyboard.tap(SWIRL)
    absent = keyboard.models[0]
    keyboard.bench.remove(absent.address)
    absent.brown_out()
    assert keyboard.types() and keyboard.lit_keys() == 35
    assert "chip 0" in keyboard.pico.eval("str(rgb.error)")
    keyboard.bench.add_device(absent.address, absent)
    keyboard.run(200)
    assert keyboard.lit_keys() == 70 and keyboard.pico.eval("rgb.error") is None
