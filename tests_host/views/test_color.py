"""hsv() and blend()."""

import pytest

from issi_led.color import blend, hsv
from support.heap import allocated
from views.rig import Dice


def parts(color):
    return color >> 16, color >> 8 & 255, color & 255


def test_the_corners_of_the_wheel():
    assert (hsv(0), hsv(128), hsv(64), hsv(192)) == (0xFF0000, 0x00FFFF, 0x7FFF00, 0x8000FF)
    assert (hsv(77, 0, 200), hsv(77, 99, 0), hsv(0, value=9)) == (0xC8C8C8, 0, 0x090000)
    assert hsv(hue=0, saturation=55) == 0xFFC8C8


def test_hue_wraps():
    for turns in (1, -1, 1000, 1 << 24, -(1 << 60)):
        assert hsv(40 + 256 * turns) == hsv(40) == 0xFFEF00


@pytest.mark.host
def test_hsv_is_within_2_of_colorsys():
    import colorsys

    levels = [*range(0, 256, 17), 1, 2, 127, 254]
    for hue in range(256):
        for saturation in levels:
            for value in levels:
                exact = colorsys.hsv_to_rgb(hue / 256, saturation / 255, value)
                ours = parts(hsv(hue, saturation, value))
                assert max(abs(a - b) for a, b in zip(ours, exact)) <= 1, (hue, saturation, value)


def test_blend_is_the_nearest_mix_and_exact_at_its_ends():
    dice = Dice(1)
    for _ in range(40):
        a, b = (dice.between(0, 4095) << 12 | dice.between(0, 4095) for _ in "ab")
        amount = dice.between(0, 255)
        assert (blend(a, b, 0), blend(a, b, 255), blend(a, a, amount)) == (a, b, a)
        for ours, x, y in zip(parts(blend(a, b, amount)), parts(a), parts(b)):
            assert abs(255 * ours - x * (255 - amount) - y * amount) <= 128
    assert blend(0xFFFFFF, 0xFFFFFF, 77) == 0xFFFFFF
    assert blend((255, 0, 0), [0, 0, 300], amount=64) == 0xBF0040


@pytest.mark.parametrize(
    ("function", "arguments", "error", "message"),
    [
        ("hsv", (0.5,), TypeError, "hue must be an int"),
        ("hsv", (None,), TypeError, "hue must be an int"),
        ("hsv", (0, 256), ValueError, "saturation must be an int from 0 to 255"),
        ("hsv", (0, 1.0), TypeError, "saturation"),
        ("hsv", (0, 255, -1), ValueError, "value"),
        ("hsv", (0, 255, 1 << 64), ValueError, "value"),
        ("blend", (0, 0, 256), ValueError, "amount"),
        ("blend", (0, 0, 0.5), TypeError, "amount"),
        ("blend", (1 << 24, 0, 0), ValueError, "0xRRGGBB"),
        ("blend", (0, 1 << 64, 0), ValueError, "0xRRGGBB"),
        ("blend", (0, -1, 0), ValueError, "0xRRGGBB"),
        ("blend", ("red", 0, 0), TypeError, "0xRRGGBB"),
        ("blend", ((1, 2, 3, 4), 0, 0), ValueError, "white"),
    ],
)
def test_bad_arguments_are_refused(function, arguments, error, message):
    with pytest.raises(error, match=message):
        (hsv if function == "hsv" else blend)(*arguments)


@pytest.mark.needs("heap")
def test_neither_allocates():
    def mix():
        for hue in range(0, 300, 20):
            blend(hsv(hue), hsv(hue, 200, 100), hue & 255)

    assert allocated(mix) == 0


@pytest.mark.needs("viper")
def test_viper_and_python_give_the_same_colours():
    from issi_led import _color_python, _color_viper, color

    assert color.from_hsv is _color_viper.from_hsv and color.mix is _color_viper.mix
    dice = Dice(2)
    for hue in range(-128, 128):
        numbers = hue, dice.between(-2, 258), dice.between(-2, 258)
        assert _color_viper.from_hsv(*numbers) == _color_python.from_hsv(*numbers)
        numbers = hsv(hue), dice.between(0, 4095) * 4097, numbers[1]
        assert _color_viper.mix(*numbers) == _color_python.mix(*numbers)
