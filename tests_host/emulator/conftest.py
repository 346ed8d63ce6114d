"""One booted Pico of each firmware, shared by a module's tests."""

import pytest

from issi_sim import Bench
from issi_tools.emulator import Pico

PRELUDE = {
    "micropython": """
import machine, time
def bus(number=0, hz=400_000):
    return machine.I2C(number, sda=(4, 2)[number], scl=(5, 3)[number], freq=hz)
def soft_bus():
    return machine.SoftI2C(sda=machine.Pin(4), scl=machine.Pin(5))
def put(number, level):
    machine.Pin(number, machine.Pin.OUT, value=level)
def get(number):
    return machine.Pin(number, machine.Pin.IN).value()
def write_read(i2c, address, data, answer):
    i2c.writeto(address, data, False)
    i2c.readfrom_into(address, answer)
""",
    "circuitpython": """
import bitbangio, board, busio, digitalio, time
pins = {}
def gp(number):
    return getattr(board, "GP%d" % number)
def locked(i2c):
    i2c.try_lock()
    return i2c
def bus(number=0, hz=400_000):
    return locked(busio.I2C(gp((5, 3)[number]), gp((4, 2)[number]), frequency=hz))
def soft_bus():
    return locked(bitbangio.I2C(board.GP5, board.GP4))
def pin(number):
    if number not in pins:
        pins[number] = digitalio.DigitalInOut(gp(number))
    return pins[number]
def put(number, level):
    pin(number).switch_to_output(level)
def get(number):
    return int(pin(number).value)
def write_read(i2c, address, data, answer):
    i2c.writeto_then_readfrom(address, data, answer)
""",
}


@pytest.fixture(scope="module", params=list(PRELUDE))
def image(request):
    pytest.importorskip("rp2040py", reason="the emulator extra is not installed")
    return request.getfixturevalue(f"{request.param}_uf2")


@pytest.fixture(scope="module")
def booted(image):
    files = {f"lib/{kind}_prelude.py": text.encode() for kind, text in PRELUDE.items()}
    with Pico(image, files) as pico:
        yield pico


@pytest.fixture
def pico(booted):
    """A fresh interpreter on an empty Bench. `pico.do(source)` returns what it printed."""
    transport = booted.transport()
    transport.enter_raw_repl()
    booted.bench = Bench()
    booted.do = lambda source: transport.exec(source).decode().strip()
    booted.do(f"from {booted.firmware.kind}_prelude import *")
    yield booted
    assert booted.take_errors() == []
