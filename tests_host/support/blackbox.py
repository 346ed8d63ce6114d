"""Checks of a driver that look only at its public members and at the chip's model."""

import pytest

from support.raw import lit, send

STARTS = ("lit", "software shutdown", "SDB low")


def shown(bench, leds):
    """The writes of one show()."""
    bench.sent()
    leds.show()
    return bench.sent()


def apply(leds, **settings):
    for name, value in settings.items():
        setattr(leds, name, value)
    leds.show()


def registers(chip, addresses, page=None):
    return " ".join("%02X" % chip.register(int(at, 16), page) for at in addresses.split())


def check_each_led_alone(leds, chip, level, code):
    assert len(leds) == len(chip.duty)
    for led in range(len(leds)):
        leds.fill(0)
        leds[led] = level
        leds.show()
        assert lit(chip) == {led: code}


def check_addresses(bench, i2c, driver, name, addresses):
    """One chip on each strap, all on one bus. The first is the default."""
    models = [bench.add(name, address) for address in addresses]
    drivers = [driver(i2c)] + [driver(i2c, address) for address in addresses[1:]]
    for index, leds in enumerate(drivers):
        leds[index] = 9
        leds.show()
    assert [lit(chip) for chip in models] == [{0: 9}, {1: 9}, {2: 9}, {3: 9}]


def check_start(bench, bus_kind, driver, name, start, shut_down, **options):
    """No LED ever gets brighter than the constructor found it, and none is left lit."""
    sdb = 6 if start == "SDB low" else None
    chip = bench.add(name, sdb=sdb, **options)
    if start == "software shutdown":
        send(chip, shut_down)
    chip.clear_history()
    found, crest = chip.ma, chip.most_ma
    assert (crest > 0) == (start == "lit")
    leds = driver(bench.i2c(bus_kind), sdb=sdb and bench.pin(sdb, bus_kind))
    assert chip.running and chip.crest_ma == 0 and chip.most_ma == crest
    if crest == pytest.approx(sum(found)):  # else a breath was rising by itself
        for _, _, ma in chip.history:
            assert all(now <= before * 1.001 for now, before in zip(ma, found))
    leds[1] = 77
    leds.show()
    assert lit(chip) == {1: 77}
    return leds, chip


def check_wake(bench, i2c, driver, name, **doubts):
    """The frame from before sleep() is never shown again."""
    chip = bench.add(name, **doubts)
    leds = driver(i2c)
    leds.fill(255)
    leds.show()
    leds.sleep()
    assert not chip.running
    leds.fill(0)
    leds[2] = 5
    chip.clear_history()
    leds.wake()
    assert lit(chip) == {2: 5} and chip.most_ma == chip.total_ma


def check_refused(bench, i2c, driver, leds, name, value):
    """A bad setting is refused by the property and by the constructor, and nothing changes."""
    before = getattr(leds, name)
    leds.show()
    bench.sent()
    with pytest.raises((ValueError, TypeError)):
        setattr(leds, name, value)
    with pytest.raises((ValueError, TypeError)):
        driver(i2c, **{name: value})
    leds.show()
    assert getattr(leds, name) == before and bench.sent() == []
