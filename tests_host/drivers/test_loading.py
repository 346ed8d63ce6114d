"""What a chip loads on a fresh MicroPython, and that constructors leave each other alone."""

import pytest

from drivers.rig import CHIPS, SETUPS, Chip, cases, sleep, traffic, wake, within
from issi_tools import targets

OTHER_CODE = ("pixels", "matrix", "pwm", "fade", "chain", "_view", "_pcc", "_scan", "_breathing")


@pytest.fixture(scope="module")
def port(micropython_exe):
    with targets.open_target("micropython") as target:
        yield target


@pytest.fixture
def fresh(port):
    """Runs a script after a soft reset, and returns the names of the modules that stay loaded."""

    def run(script):
        port.soft_reset()
        port.exec(
            "import sys\nclass i2c:\n    writeto = lambda address, data: len(data)\n" + script
        )
        return set(port.eval("[name for name in sys.modules]"))

    return run


def making(setup, keywords=""):
    name = SETUPS[setup][0]
    return (
        f"from issi_led.{name.lower()} import {name}\n"
        f"leds = {name}(i2c, {keywords})\nleds.fill(9)\nleds[0] = 1\nleds.show()\n"
    )


@pytest.mark.host
@pytest.mark.parametrize("setup", CHIPS)
def test_a_chip_loads_no_other_chip_no_view_and_nothing_of_the_other_platform(fresh, setup):
    loaded = fresh(making(setup, "gamma=2.2, limit_ma=50") + "leds.sleep()\nleds.wake()\n")
    others = [name.lower() for name in CHIPS + ("3228",) if name != setup]
    unwanted = others + ["adafruit", "busio", "digitalio", "_python", "typing", "issi_sim"]
    assert not [name for name in loaded if any(word in name for word in unwanted)]
    assert not [name for name in loaded if name.partition(".")[2].startswith(OTHER_CODE)]


@pytest.mark.host
def test_a_constructor_that_fails_does_not_spoil_the_next(fresh, port):
    fresh(
        "from issi_led.is31fl3766 import IS31FL3766\n"
        "for keywords in ({'address': 1}, {'gamma': 0}, {'rows': 9}):\n"
        "    try:\n        IS31FL3766(i2c, **keywords)\n    except ValueError:\n        pass\n"
        + making("3766", "gamma=2")
    )
    assert port.eval("leds.gamma") == 2


@pytest.mark.needs("circuitpython")
def test_circuitpython_loads_no_viper(bench):
    import sys

    chip = Chip(bench, bench.i2c(), "3766", gamma=2.2)
    chip.draw(1)
    chip.leds.show()
    assert chip.leds.pusher == "python"
    assert not [name for name in sys.modules if "_viper" in name]


KEYWORDS = {
    "3236A": {"frequency": 3000},
    "3196A": {"current_ma": 35},
    "3766-12": {"current_ma": 30, "phase_shift": True, "half_current": True, "frequency": 2250},
    "3240-wide": {"current_ma": 12, "phase_shift": True, "frequency": 122},
}


@pytest.mark.parametrize("setup", cases(KEYWORDS, 3))
@pytest.mark.parametrize("first", ["read", "restore", "error", "setting", "sleep"])
def test_keywords_outlive_the_constructor(bench, setup, first):
    shared = {"gamma": 2.2, "brightness": 0.8, "scales": (1, 0.52, 0), "limit_ma": 25}
    chip = Chip(bench, bench.i2c(), setup, **dict(shared, **KEYWORDS[setup]))
    leds = chip.leds
    chip.fill(chip.top)
    leds.show()
    if first == "restore":
        chip.model.brown_out()
        leds.restore()
    elif first == "error":
        chip.draw(1)
        bench.fail(1, "address_nack")
        with pytest.raises(OSError):
            leds.show()
    elif first == "setting":
        chip.set(brightness=0.9)
    elif first == "sleep":
        sleep(chip)
        wake(chip)
    else:
        assert (leds.gamma, leds.brightness, leds.limit_ma) == (2.2, 0.8, 25)
        assert leds.scales[2] == 0 and traffic(bench, leds.show) == (0, 0)
    chip.show()
    assert within(chip.model.most_ma, 25)
    for name, value in KEYWORDS[setup].items():
        assert abs(getattr(leds, name) - value) <= 0.02 * value


def test_a_constructor_does_not_disturb_another_chip(bench, i2c):
    one = Chip(bench, i2c, "3240")
    one.set(gamma=2.2, limit_ma=30)
    one.draw(1)
    two = Chip(bench, i2c, "3240", 0x35, gamma=3, current_ma=5)
    three = Chip(bench, i2c, "3236A")
    for chip in (one, two, three):
        chip.draw(2)
        chip.show()
    assert not one.leds.faults() and not two.leds.faults()
    one.check()
