"""NumPy's numbers and arrays do just what Python's do."""

from fractions import Fraction

import numpy as np
import pytest

from drivers.programs import BREATH, FAMILIES, SHARED
from drivers.rig import Chip, build, chain_of
from drivers.test_structure import make
from issi_led import choice, integer, number
from issi_led.is31bl3228 import IS31BL3228

pytestmark = [pytest.mark.host, pytest.mark.filterwarnings("error::RuntimeWarning")]


def twins(value):
    """NumPy's forms of a value, the narrowest among them."""
    if isinstance(value, bool):
        return [np.bool_(value)]
    if isinstance(value, int):
        return [np.int64(value), np.min_scalar_type(value).type(value), np.array(value)]
    if isinstance(value, float):
        return [np.float32(value), np.float64(value)]
    if isinstance(value, (tuple, list)) and value and None not in value:
        narrow = np.float32 if float in map(type, value) else np.min_scalar_type(max(value)).type
        return [np.array(value), np.array(value, narrow), [narrow(each) for each in value]]
    return []


def python(value):
    return [python(each) for each in value] if isinstance(value, list) else value.tolist()


def state(leds, name):
    leds.show()
    return repr(getattr(leds, name)), repr(leds.draw_ma), bytes(leds._registers.held)


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.names[0])
def test_every_setting(bench, family):
    leds = make(bench, bench.i2c(), family.names[0])
    leds.fill(200)
    compared = 0
    for name, (good, _) in {**SHARED, **family.settings}.items():
        before = getattr(leds, name)
        for twin in [twin for value in good for twin in twins(value)]:
            try:
                setattr(leds, name, python(twin))
            except ValueError:  # it does not suit the other settings
                with pytest.raises(ValueError):
                    setattr(leds, name, twin)
                continue
            expected = state(leds, name)
            setattr(leds, name, before)
            setattr(leds, name, twin)
            assert state(leds, name) == expected, (name, twin)
            compared += 1
        setattr(leds, name, before)
    assert compared > 50


def test_the_constructors_arguments(bench):
    bench.add("IS31FL3766", 0x65)
    bench.add("IS32FL3240")
    byte = np.uint8
    sizes = {"rows": byte(5), "frame_bits": byte(16), "pwm_bits": byte(12), "max_transfer": byte(9)}
    leds = build("3766", bench.i2c(), byte(0x65), dither=np.False_, reset=np.True_, **sizes)
    found = [getattr(leds, name) for name in ("address", "dither", *sizes)]
    assert repr(found) == "[101, False, 5, 16, 12, 9]"
    assert type(build("3240", bench.i2c(), r_ext=np.float16(3300)).current_ma) is float
    with pytest.raises(ValueError, match="8-bit form of 0x65"):
        build("3766", bench.i2c(), byte(0xCA))


@pytest.mark.parametrize("chained", [False, True])
@pytest.mark.parametrize("setup", ["3766", "3766-wide"])
def test_levels_indices_and_slices(bench, setup, chained):
    chip = Chip(bench, bench.i2c(), setup)
    leds = chain_of(chip.leds, limit_ma=np.float16(900)) if chained else chip.leds
    leds.fill(np.uint8(7))
    leds[np.int8(-1)] = np.int64(chip.top)
    leds[np.uint8(1) : np.int64(4)] = np.array([1, 2, 255], np.uint8)
    assert repr((leds[np.int8(-1)], leds[: np.uint8(5)])) == f"({chip.top}, [7, 1, 2, 255, 7])"
    chip.levels = [7, 1, 2, 255] + [7] * 103 + [chip.top]
    leds.show()
    chip.check()
    chip.model.open_led(107)
    assert leds.faults(np.arange(100, 108, dtype=np.int8)).open == (107,)
    with pytest.raises(ValueError, match="level must be"):
        leds[0] = np.int8(-1)
    with pytest.raises(TypeError, match="a slice takes a sequence"):
        leds[:2] = np.int64(1)


def test_a_breath(bench):
    leds = Chip(bench, bench.i2c(), "3196A").leds
    for name in ("rise_ms", "on_ms", "off_ms", "delay_ms"):
        for value in BREATH[name][0]:
            for twin in twins(value):
                assert leds.breathe(np.uint8(1), **{name: twin}) == leds.breathe(1, **{name: value})


def test_the_backlight(bench):
    model = bench.add("IS31BL3228A", pin=7)
    with IS31BL3228(bench.pin(7), level=np.uint8(3)) as light:
        assert repr(light.level) == "3" and model.level == 3
        for name, value, level in (
            ("level", np.int8(1), 1),
            ("current_ma", np.int8(20), 14),  # ten times as much is past an int8
            ("current_ma", np.float32(4.2), 5),
            ("brightness", np.float16(0.5), 7),
        ):
            setattr(light, name, value)
            assert repr(light.level) == str(level) and model.level == level


@pytest.mark.parametrize("value", [np.True_, np.array([1, 2]), np.array([1]), np.complex64(1)])
def test_what_python_would_refuse_is_refused_by_name(value):
    for check in (integer, number):
        with pytest.raises(TypeError, match="x must be"):
            check("x", value, 0, 9)
    with pytest.raises(ValueError, match="x must be one of"):
        choice("x", value, (5, 6), 0.02)


@pytest.mark.parametrize("value", [np.float16(0.5), np.longdouble(0.5), Fraction(1, 2)])
def test_a_number_comes_back_plain(value):
    assert repr(number("x", value, 0, 1_000_000)) == "0.5"
    with pytest.raises(TypeError):
        integer("x", value, 0, 9)
