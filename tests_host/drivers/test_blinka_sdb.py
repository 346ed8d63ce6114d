"""SDB under Blinka, whose outputs start low. sim/on_blinka_pins.py runs these on its own code."""

import pytest

from drivers.rig import SDB, Chip, chain_of

pytestmark = pytest.mark.host


@pytest.fixture
def wiring(bench):
    """The bus, and the board's pin."""
    bench.install("blinka")
    return bench.i2c("busio"), bench.pin(SDB, "busio")


@pytest.fixture
def levels(bench):
    """Returns the levels that SDB has gone to since the last call."""
    seen = []
    bench.net(SDB).listen(seen.append)
    return lambda: [seen.pop(0) for _ in seen[:]]


def test_blinkas_own_way_to_set_a_pin_high_dips(bench, wiring, levels):
    from digitalio import DigitalInOut

    bench.net(SDB).pull(1)
    pin = DigitalInOut(wiring[1])
    levels()
    pin.switch_to_output(value=True)
    assert levels()[:2] == [0, 1]


@pytest.mark.parametrize("shared", [False, True])
def test_a_low_line_rises_once_and_follows_sleep_and_wake(bench, wiring, levels, shared):
    i2c, pin = wiring
    chip = Chip(bench, i2c, "3236A", None, {"sdb": SDB}, sdb=None if shared else pin)
    leds = chain_of(chip.leds, sdb=pin) if shared else chip.leds
    leds.fill(9)
    leds.show()
    assert levels() == [1] and chip.model.duty == [9] * 36
    leds.sleep()
    leds.wake()
    assert levels() == [0, 1] and chip.model.duty == [9] * 36


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("reset", [False, True])
@pytest.mark.parametrize("held_by", ["a resistor", "the caller's output"])
def test_a_high_line_is_lowered_only_by_sleep(bench, wiring, levels, held_by, reset, shared):
    from digitalio import DigitalInOut

    i2c, pin = wiring
    if held_by == "a resistor":
        bench.net(SDB).pull(1)
    else:
        pin = DigitalInOut(pin)
        pin.switch_to_output()
        pin.value = True
    levels()
    chip = Chip(bench, i2c, "3236A", None, {"sdb": SDB}, reset=reset, sdb=None if shared else pin)
    leds = chain_of(chip.leds, sdb=pin) if shared else chip.leds
    leds.fill(9)
    leds.restore()
    assert chip.model.duty == [9] * 36 and levels() == []
    leds.sleep()
    leds.wake()
    assert levels() == [0, 1] and chip.model.duty == [9] * 36


@pytest.mark.parametrize("has_pull_up", [True, False])
@pytest.mark.parametrize("reset", [False, True])
def test_a_line_that_may_only_float_high_is_held(bench, wiring, monkeypatch, reset, has_pull_up):
    """With no pull-up to hold it, the pin is driven, except in a takeover."""
    from digitalio import DigitalInOut, Direction, Pull

    def refuse(self, pull):
        if pull:
            raise NotImplementedError("Internal pullups not supported")

    bench.net(SDB).pull(1)
    pin = DigitalInOut(wiring[1])
    if not has_pull_up:
        monkeypatch.setattr(DigitalInOut, "pull", property(lambda self: None, refuse))
    Chip(bench, wiring[0], "3236A", None, {"sdb": SDB}, reset=reset, sdb=pin)
    assert (pin.direction is Direction.OUTPUT) == (reset and not has_pull_up) and pin.value
    assert not has_pull_up or pin.pull is Pull.UP
