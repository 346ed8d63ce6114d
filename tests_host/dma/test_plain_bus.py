"""With or without DMA, `dma.I2C` is a bus that a script can use."""

import sys

import pytest

from drivers.rig import Chip


@pytest.mark.needs("machine")
def test_the_same_script_runs_everywhere(bench):
    from issi_led import dma

    i2c = dma.I2C(0, sda=4, scl=5, freq=400_000)
    assert i2c.dma == (sys.platform == "rp2")
    rig = Chip(bench, i2c, "3766-12")
    rig.draw(1)
    rig.leds.show()
    assert i2c.busy == i2c.dma
    i2c.wait()
    assert i2c.busy is False
    rig.check()
    with pytest.raises(AttributeError):
        i2c.try_lock()


@pytest.mark.needs("machine")
def test_a_wrong_pin_is_refused_as_by_machine_i2c(bench):
    from issi_led import dma

    with pytest.raises(ValueError, match="bad SDA pin"):
        dma.I2C(0, sda=6, scl=5, freq=400_000)


@pytest.mark.needs("circuitpython")
def test_circuitpython_is_told_what_to_use():
    with pytest.raises(ImportError, match="use busio.I2C"):
        __import__("issi_led.dma")


@pytest.mark.host
def test_so_are_its_shims(bench, monkeypatch):
    bench.install("circuitpython")
    monkeypatch.delitem(sys.modules, "issi_led.dma", raising=False)
    with pytest.raises(ImportError, match="use busio.I2C"):
        __import__("issi_led.dma")
