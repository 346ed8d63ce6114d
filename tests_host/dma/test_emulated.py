"""Whole runs of the emulated Pico: a soft reset, no free channel, and the I2C block itself."""

import pytest

from issi_sim import Bench
from issi_tools.targets.emulated import EmulatorTarget

pytestmark = pytest.mark.host

START = """
from issi_led import dma
from issi_led.is31fl3766 import IS31FL3766
i2c = dma.I2C(0, sda=4, scl=5, freq=400_000)
leds = IS31FL3766(i2c)
"""


@pytest.fixture(scope="module")
def booted(micropython_uf2):
    pytest.importorskip("rp2040py", reason="the emulator extra is not installed")
    target = EmulatorTarget(micropython_uf2)
    yield target
    target.close()


@pytest.fixture
def pico(booted):
    booted.soft_reset()
    booted.bench = Bench()
    yield booted
    assert booted.emulator.take_errors() == []


def test_a_soft_reset_stops_the_dma_and_the_next_run_works(pico):
    model = pico.bench.add("IS31FL3766")
    pico.exec(START)
    pico.exec("dma.I2C(0, sda=4, scl=5, freq=4000); leds.fill(7); leds.show()")
    channels = pico.emulator._mcu.chip.dma.channels
    assert any(channel.active for channel in channels)
    pico.emulator.console.write(b"\x04")
    pico.emulator.run(0.05)
    assert not any(channel.active for channel in channels)
    pico.emulator.run(0.5)
    pico.soft_reset()
    assert model.duty == [0] * 108  # it was cut off before its latch
    pico.exec(START + "leds.fill(9); leds.show(); i2c.wait()")
    assert pico.eval("i2c.dma") and model.duty == [9] * 108


def test_with_every_channel_taken_it_is_a_plain_bus(pico):
    model = pico.bench.add("IS31FL3766")
    pico.exec("import rp2\ntaken = [rp2.DMA() for _ in range(12)]")
    pico.exec(START + "leds.fill(9); leds.show(); busy = i2c.busy")
    assert pico.eval("(i2c.dma, busy, leds.pusher)") == (False, False, "viper")
    assert model.duty == [9] * 108


BLOCK = """
from machine import I2C, mem32
I2C(0, sda=4, scl=5, freq=2000)
TAR, DATA_CMD, CLR_TX_ABRT, ENABLE, TXFLR = [0x40044000 + at for at in (4, 0x10, 0x54, 0x6C, 0x74)]
"""


def test_the_blocks_address_changes_only_while_it_is_disabled(pico):
    pico.exec(BLOCK + "mem32[TAR] = 0x60")
    assert pico.eval("mem32[TAR]") == 0x55
    pico.exec("mem32[ENABLE] = 0; mem32[TAR] = 0x60")
    assert pico.eval("mem32[TAR]") == 0x60


def test_its_fifo_takes_sixteen_words_and_none_from_an_abort_until_that_is_cleared(pico):
    pico.exec(BLOCK + "def fill():\n for _ in range(30): mem32[DATA_CMD] = 0\n return mem32[TXFLR]")
    assert pico.eval("fill()") == 16
    pico.emulator.run(0.02)  # nothing answers
    assert pico.eval("fill()") == 0
    assert pico.eval("mem32[CLR_TX_ABRT], fill()")[1] == 16
    pico.emulator.run(0.02)
