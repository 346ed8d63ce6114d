"""How the views round their lowest levels, with and without `stay_lit`; and going dark at once."""

import pytest

from issi_led.color_matrix import ColorMatrix
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
from issi_led.pwm import PWMChannel
from support.heap import allocated
from views.rig import Frame, Rig


def frame(count, stay_lit):
    """None stands for a user's own driver, which has no `stay_lit`."""
    leds = Frame(count)
    if stay_lit is not None:
        leds.stay_lit = stay_lit
    return leds


@pytest.mark.parametrize(
    ("stay_lit", "levels"), [(None, [3, 1, 1]), (True, [3, 1, 1]), (False, [2, 1, 0])]
)
def test_a_dimmed_strip(stay_lit, levels):
    leds = frame(9, stay_lit)
    pixels = Pixels(leds)
    pixels[0] = (17, 4, 3)  # 2.125, 0.5 and 0.375 at an eighth
    pixels.brightness = 0.125
    pixels[1] = (17, 4, 3)
    ColorMatrix(pixels, 3, 1).pixel(2, 0, 0x110403)
    assert list(leds.buffer) == levels * 3 and list(pixels) == [(17, 4, 3)] * 3


def test_a_dimmed_strip_follows_a_change_at_its_next_show():
    leds = frame(3, True)
    pixels = Pixels(leds, brightness=0.125)
    pixels.fill((17, 4, 3))
    for leds.stay_lit, levels in ((False, [2, 1, 0]), (True, [3, 1, 1])):
        pixels.show()
        assert list(leds.buffer) == levels and pixels[0] == (17, 4, 3)


@pytest.mark.parametrize("order", ["RGB", "W"])
def test_an_undimmed_strip_leaves_fine_levels_alone(order):
    leds = Frame(3, 16)
    leds.buffer[0] = 1000
    pixels = Pixels(leds, order)
    leds.stay_lit = False
    pixels.show()
    assert leds.buffer[0] == 1000


@pytest.mark.parametrize("stay_lit", [None, True, False])
def test_a_matrix_rounds_its_shades_up_or_to_the_nearest(stay_lit):
    leds = frame(3 * 64, stay_lit)
    ink = (1, 128, 254)
    matrix = Matrix(Pixels(leds), 64, 1, color=ink)
    for first in range(0, 256, 64):
        matrix.buffer[:] = bytes(range(first, first + 64))
        matrix.show()
        for at, level in enumerate(leds.buffer):
            over = 255 * level - ink[at % 3] * (first + at // 3)
            assert -127 <= over <= 127 if stay_lit is False else 0 <= over < 255


@pytest.mark.parametrize("stay_lit", [None, True, False])
def test_a_pwm_channel(stay_lit):
    leds = frame(1, stay_lit)
    pwm = PWMChannel(leds, 0)
    lowest = 0 if stay_lit is False else 1
    for duty, level in ((0, 0), (1, lowest), (128, lowest), (129, 1), (385, 1), (386, 2)):
        pwm.duty_cycle = duty
        assert (leds.buffer[0], pwm.duty_cycle) == (level, duty)


@pytest.mark.parametrize("name", ["IS31FL3236A", "Chain"])
def test_the_views_follow_a_real_chips_setting(bench, name):
    rig = Rig(bench, name)
    pixels = Pixels(rig.leds, wiring=[(0, 1, 2)], brightness=0.125)
    matrix = Matrix(Pixels(rig.leds, wiring=[(3, 4, 5)]), 1, 1, color=(255, 9, 0))
    pwm = PWMChannel(rig.leds, 6)
    pixels.fill((17, 4, 3))
    matrix.fill(2)
    for rig.leds.stay_lit, levels in (
        (False, [2, 1, 0, 2, 0, 0, 0]),
        (True, [3, 1, 1, 2, 1, 0, 1]),
    ):
        pixels.show()
        matrix.show()
        pwm.duty_cycle = 1
        assert list(rig.leds[:7]) == levels


@pytest.mark.needs("heap")
def test_following_a_chains_setting_allocates_nothing(bench):
    chain = Rig(bench, "Chain").leds
    pixels = Pixels(chain, brightness=0.5)
    chain.show = lambda: None  # the models would allocate
    assert allocated(Matrix(pixels, 2, 2).show) == 0


def test_views_on_a_layer_follow_the_chip_under_it(bench):
    from issi_led.sliced import Sliced

    Sliced(Rig(bench, "Chain").leds)
    leds = Sliced(Rig(bench, "IS31FL3236A", stay_lit=False).leds)
    Pixels(leds, brightness=0.125)[0] = (17, 4, 3)
    pwm = PWMChannel(leds, 3, duty_u16=1)
    assert list(leds[:4]) == [2, 1, 0, 0] and pwm.frequency == leds.leds.frequency


VIEWS = {
    "Pixels": lambda leds: Pixels(leds, wiring=[(0, 1, 2)]),
    "Matrix": lambda leds: Matrix(leds, 3, 1),
    "Matrix over Pixels": lambda leds: Matrix(Pixels(leds), 1, 1),
    "ColorMatrix": lambda leds: ColorMatrix(Pixels(leds), 1, 1),
    "PWMChannel": lambda leds: PWMChannel(leds, 2),
}


@pytest.mark.parametrize("view", list(VIEWS))
@pytest.mark.parametrize("layer", ["Sliced", "Dither"])
def test_deinit_darkens_at_once_where_show_sends_nothing(bench, layer, view):
    rig = Rig(bench, "IS31FL3236A")
    leds = getattr(__import__("issi_led." + layer.lower(), None, None, (layer,)), layer)(rig.leds)
    leds[2] = leds[35] = (1 << leds.frame_bits) - 1
    leds.show()
    leds.flush()
    assert rig.lit() == {2: 255, 35: 255}
    VIEWS[view](leds).deinit()
    assert rig.lit() == {35: 255}
