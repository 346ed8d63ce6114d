"""The backlight on Zephyr, and on a pin that is high before the driver has it."""

import sys

import pytest

from backlight.rig import BLINKA, MASKED, PIN, Rig

pytestmark = pytest.mark.host


@pytest.mark.parametrize("route", MASKED + BLINKA)
def test_a_pin_that_a_resistor_holds_high_does_not_go_dark(rig):
    rig.bench.net(PIN).drive(1)  # a low output outweighs it
    rig.bench.sleep(1)
    assert rig.shown() == [0, 14]
    rig.open(5)
    assert rig.shown() == [14, 5]
    rig.bench.net(PIN).drive(None)


@pytest.mark.parametrize("route", BLINKA)
def test_a_lit_output_of_the_callers_does_not_go_dark(rig):
    from digitalio import DigitalInOut

    pin = DigitalInOut(rig.pin)
    rig.open(3, pin)
    rig.shown()
    rig.open(5, pin)
    assert rig.shown() == [3, 5]


@pytest.fixture
def zephyr(bench, monkeypatch):
    import machine

    monkeypatch.delattr(machine, "disable_irq")
    monkeypatch.delattr(machine, "enable_irq")
    return Rig(bench, "machine", "bitbang", strict=False)


def test_without_disable_irq_each_burst_is_timed_and_sent_again(bench, zephyr):
    light = zephyr.open()
    for level in range(1, 15):
        light.level = level
    assert zephyr.shown() == list(range(15))
    bench.wrap_ticks_in(1)
    for edge in range(28):
        light.level = 8
        bench.stall(edge, 600)
        light.level = 1
        assert [chip.level for chip in zephyr.chips] == [1, 1]


def test_without_disable_irq_it_must_be_asked_for_by_name(bench, zephyr, monkeypatch):
    monkeypatch.setitem(sys.modules, "rp2", None)
    zephyr.method = None
    with pytest.raises(ValueError, match="pass method='bitbang'"):
        zephyr.open(3)
    assert bench.edges(PIN) == []
