"""The frames are what their names say, and the yardstick is a driver that works."""

import pytest

from issi_tools.benchmark.board import patterns, plain, race
from issi_tools.benchmark.chips import CHIPS

pytestmark = pytest.mark.host

each_chip = pytest.mark.parametrize("chip", CHIPS, ids=lambda chip: chip.label)


def changes(cycle):
    """How many LEDs each frame changes."""
    return [sum(a != b for a, b in zip(cycle[at - 1], cycle[at])) for at in range(len(cycle))]


@each_chip
def test_how_many_leds_change(chip):
    shape = chip.leds, chip.frame_bits
    assert changes(patterns.full(*shape)) == [chip.leds] * 2
    assert changes(patterns.one_led(*shape)) == [1, 1]
    assert changes(patterns.unchanged(*shape)) == [0]


def test_text_moves_one_column_a_frame():
    cycle = patterns.text(108)
    assert min(changes(cycle)) > 0
    for at, frame in enumerate(cycle):
        for row in range(0, 108, 18):
            assert frame[row : row + 17] == cycle[at - 1][row + 1 : row + 18]


@each_chip
def test_the_plain_driver_lights_the_model(bench, i2c, chip):
    model = bench.add(chip.name, chip.address)
    leds = plain.create(i2c, chip._asdict())
    for frame in patterns.full(chip.leds, chip.frame_bits):
        for led, level in enumerate(frame):
            leds[led] = level
        leds.show()
        assert model.pwm_bits == chip.pwm_bits
        assert [code >> chip.pwm_bits - chip.frame_bits for code in model.duty] == list(frame)
        assert min(model.ma) > 0


@pytest.mark.parametrize("name, leds_each", [("IS31FL3731", 1), ("IS31FL3741", 3)])
def test_both_sides_of_the_race_show_the_same_pictures(bench, name, leds_each):
    model = bench.add(name)
    bench.install("circuitpython")
    shown = {}
    for case, prepare, act, cycle in race.cases(bench.i2c("busio"), name):
        shown[case] = []
        for frame in range(cycle):
            prepare(frame)
            act()
            shown[case].append(model.duty[:])
    for workload, changed in (("every pixel", model.LEDS), ("one pixel", leds_each)):
        assert shown["ours " + workload] == shown["peer " + workload]
        assert changes(shown["ours " + workload])[1:] == [changed] * 3
