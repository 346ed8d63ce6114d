"""Units, and what is refused."""

import pytest

from backlight.rig import MA, MASKED, PIN
from issi_led.is31bl3228 import IS31BL3228

pytestmark = pytest.mark.parametrize("route", MASKED)


def test_current_rounds_down_and_reads_back(rig):
    light = rig.open()
    for level in range(1, 15):
        light.current_ma = MA[level] - 0.01
        assert light.level == level - 1
        light.current_ma = MA[level]
        assert light.level == level
        assert light.current_ma == pytest.approx(MA[level], abs=0.001)
        light.current_ma = light.current_ma
        assert light.level == level


def test_brightness_takes_the_nearest_level_and_stays_lit(rig):
    light = rig.open()
    for fraction, level in ((1, 14), (0.5, 7), (0.53, 7), (0.54, 8), (0.001, 1), (0.0, 0)):
        light.brightness = fraction
        assert light.level == level
        assert light.brightness == pytest.approx(level / 14, abs=0.001)


def test_a_bad_value_names_the_legal_ones_and_changes_nothing(rig):
    nan, infinity = float("nan"), float("inf")
    light = rig.open(5)
    before = rig.bench.edges(PIN)
    for name, legal, out_of_range, wrong_type in (
        ("level", "0 to 14", (-1, 15, 255), (5.0, nan, "3", None, True)),
        ("current_ma", "0 to 20", (-0.1, 20.1, nan, infinity), ("3", None, True)),
        ("brightness", "0.0 to 1.0", (-0.1, 1.01, 50, nan, -infinity), ("1", None, (1,))),
    ):
        for error, values in ((ValueError, out_of_range), (TypeError, wrong_type)):
            for value in values:
                with pytest.raises(error, match=name + " must be .*" + legal):
                    setattr(light, name, value)
    assert light.level == 5
    assert rig.bench.edges(PIN) == before


def test_a_refused_constructor_leaves_the_pin_alone(rig):
    for error, text, options in (
        (ValueError, "0 to 14", {"level": 15}),
        (TypeError, "0 to 14", {"level": 0.5}),
        (ValueError, "'pio', 'bitbang' or None", {"method": "PIO", "level": 3}),
        (ValueError, "'pio', 'bitbang' or None", {"method": 0}),
        (ValueError, "state_machine must be None", {"method": "bitbang", "state_machine": 0}),
    ):
        with pytest.raises(error, match=text):
            IS31BL3228(rig.pin, **options)
    assert rig.bench.edges(PIN) == []
    rig.open(2)  # on CircuitPython, this needs the pin to be free
    assert rig.shown() == [0, 2]


def test_what_is_not_a_pin_is_refused(bench, route):
    for pin in (None, 7.0, True, [7], print, object()):
        with pytest.raises(TypeError, match="pin must be"):
            IS31BL3228(pin, method=route[1])
