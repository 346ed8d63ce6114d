"""Fades of some LEDs, of pixels and of brightness, and their easing."""

import pytest

from issi_led import fade as fade_module
from issi_led.fade import Dim, Fade
from issi_led.pixels import Pixels
from support.heap import allocated
from views.rig import Dice, Frame, Rig, Ticks

EASES = (None, "in", "out", "in_out")


def play(fade, ms, look):
    """What `look()` gives after each step, `ms` apart."""
    ticks, seen, more = Ticks(fade), [], True
    while more:
        more = fade.step()
        seen.append(look())
        ticks.advance(ms)
    return seen


@pytest.mark.parametrize("bits", [8, 16])
def test_two_fades_run_at_once_beside_other_drawing(bench, bits):
    rig = Rig(bench, "Chain", bits=bits)
    unit = 1 if bits == 8 else 257
    leds, last = rig.leds, len(rig.leds) - 1
    leds[last] = 200 * unit
    up = Fade(leds, [led * 4 * unit for led in range(len(leds))], 100, only=(7, 2))
    down = Fade(leds, 0, 200, only=iter([-1]))
    clocks = Ticks(up), Ticks(down)
    for drawn, expected in (
        (9, {last: 200}),
        (5, {2: 4, 7: 14, last: 150}),
        (1, {2: 8, 7: 28, last: 100}),
    ):
        leds[3] = drawn * unit
        up.step()
        down.step()
        expected[3] = drawn
        assert rig.lit() == expected
        for ticks in clocks:
            ticks.advance(50)
    assert not up.step() and down.step() and up.only == (7, 2)


def test_a_start_touches_only_the_listed_leds():
    leds = Frame(3)
    leds.buffer[:] = b"\x01\x02\x03"
    fade = Fade(leds, 0, 100, start=[10, 20, 30], only=[1])
    assert play(fade, 50, lambda: list(leds.buffer)) == [[1, 20, 3], [1, 10, 3], [1, 0, 3]]
    assert not Fade(leds, 9, 0, only=[]).step() and list(leds.buffer) == [1, 0, 3]


def test_a_listed_led_is_never_written_past_a_shrunken_buffer():
    leds = Frame(64)
    fade = Fade(leds, 255, 0, start=0, only=[1])
    leds.buffer[1:] = b""
    with pytest.raises(IndexError):
        fade.step()


@pytest.mark.parametrize(
    ("ease", "levels"),
    [
        (None, [0, 40, 80, 120, 160]),
        ("in", [0, 10, 40, 90, 160]),
        ("out", [0, 70, 120, 150, 160]),
        ("in_out", [0, 20, 80, 140, 160]),
    ],
)
def test_the_shape_of_each_ease(ease, levels):
    leds = Frame(1)
    assert play(Fade(leds, 160, 400, ease=ease), 100, lambda: leds.buffer[0]) == levels
    leds.brightness = 0.0
    seen = play(Dim(leds, 0.625, 400, ease=ease), 100, lambda: leds.brightness * 256)
    assert seen == levels


@pytest.mark.host
@pytest.mark.parametrize("ease", EASES)
def test_no_ease_ever_falls(ease):
    curve = [fade_module._eased(progress, ease) for progress in range(65537)]
    assert curve == sorted(curve) and (curve[0], curve[-1]) == (0, 65536)


@pytest.mark.parametrize("twin", ["blend", "_python_blend"])
@pytest.mark.parametrize("bits", [8, 16])
def test_an_eased_fade_never_runs_backwards_and_ends_on_target(bits, twin):
    dice, top = Dice(bits), (1 << bits) - 1
    usual, fade_module.blend = fade_module.blend, getattr(fade_module, twin)
    try:
        for ease in EASES:
            for duration in (1, 37, 70_001, 0x1FFFFFFF):
                start = [0, top, 1, top - 1] + [dice.between(0, top) for _ in range(2)]
                target = [top, 0, 0, top] + [dice.between(0, top) for _ in range(2)]
                leds = Frame(6, bits)
                fade = Fade(leds, target, duration, start=start, ease=ease)
                seen = play(fade, duration // 41 + 1, lambda frame=leds.buffer: list(frame))
                assert (seen[0], seen[-1]) == (start, target)
                for led in range(6):
                    levels = [frame[led] for frame in seen]
                    assert levels == sorted(levels, reverse=target[led] < start[led])
    finally:
        fade_module.blend = usual


@pytest.mark.parametrize("bits", [8, 16])
def test_some_pixels_fade_in_the_strips_order_and_brightness(bench, bits):
    rig = Rig(bench, "IS31FL3236A", bits=bits)
    pixels = Pixels(rig.leds, "GRB", wiring=[(0, 1, 2), (8, 7, 6)], brightness=0.5)
    pixels.fill((200, 0, 40))
    rig.leds[20] = 255 if bits == 8 else 65535
    others = {1: 100, 2: 20, 20: 255}
    seen = play(Fade(pixels, 0x005028, 100, only=[1]), 50, rig.lit)
    for lit, expected in zip(seen, ({7: 100, 6: 20}, {8: 20, 7: 50, 6: 20}, {8: 40, 6: 20})):
        expected.update(others)
        assert lit == expected
    assert pixels[:] == ((200, 0, 40), (0, 80, 40))


def test_a_dim_and_a_fade_share_a_strip():
    pixels = Pixels(Frame(3))
    fade, dim = Fade(pixels, (200, 0, 0), 100), Dim(pixels, 0.5, 100)
    ticks = Ticks(dim)

    def look():
        dim.step()
        ticks.advance(50)
        return pixels.leds.buffer[0]

    assert play(fade, 50, look) == [0, 75, 100] and pixels[0] == (200, 0, 0)


def test_a_strip_with_auto_write_is_shown_once_a_step():
    pixels = Pixels(Frame(30), auto_write=True)
    Fade(pixels, 0x102030, 0).step()
    assert pixels.leds.shows == 1 and pixels.auto_write


@pytest.mark.parametrize("order", ["RGB", "GRBW", "W"])
@pytest.mark.parametrize("color", [0x804020, 0x505050, 7, (9, 9, 9), (300, 2.5, -1), (1, 2, 3, 4)])
def test_it_ends_as_setting_the_colour_would(order, color):
    faded, filled = Pixels(Frame(24), order), Pixels(Frame(24), order)
    faded.fill(0x0A141E)
    filled.fill(color)
    play(Fade(faded, color, 10), 5, int)
    assert faded.leds.buffer == filled.leds.buffer and faded[:] == filled[:]


def test_white_fades_do_not_dip_or_change_leds():
    plain = Pixels(Frame(1), "W")
    fade = Fade(plain, 0x0000C8, 100, start=0x640000)
    assert play(fade, 50, lambda: plain.leds.buffer[0]) == [100, 150, 200]
    rgbw = Pixels(Frame(4), "RGBW")
    fade = Fade(rgbw, (0, 40, 40, 0), 100, start=(40, 0, 0, 0))
    assert play(fade, 50, lambda: rgbw[0])[1] == (20, 20, 20, 0)


@pytest.mark.parametrize(
    ("target", "levels"),
    [
        ((1, 2, 3), [1, 2, 3] * 3),
        ([1, 2, 3], [0, 0, 1, 0, 0, 2, 0, 0, 3]),
        ((0x010000, 2, 3), [1, 0, 0, 0, 0, 2, 0, 0, 3]),
        (((1, 2, 3), 0x040506, [7, 8, 9]), [1, 2, 3, 4, 5, 6, 7, 8, 9]),
    ],
)
def test_three_values_on_three_pixels(target, levels):
    pixels = Pixels(Frame(9))
    Fade(pixels, target, 0).step()
    assert list(pixels.leds.buffer) == levels


@pytest.mark.parametrize("name", ["IS31FL3236A", "Chain"])
def test_dim_takes_the_brightness_from_its_first_step(bench, name):
    rig = Rig(bench, name)
    rig.leds.fill(200)
    dim = Dim(rig.leds, 0.1, 100)
    rig.leds.brightness = 0.9
    assert play(dim, 25, lambda: set(rig.light())) == [{180}, {140}, {100}, {60}, {20}]
    assert rig.leds.brightness == 0.1 and set(rig.leds.buffer) == {200}


def test_bad_arguments_are_refused_and_change_nothing():
    leds = Frame(15)
    pixels = Pixels(leds)
    for make, error, message in (
        (lambda: Fade(leds, 1, 1, only=[15]), ValueError, "only.*14"),
        (lambda: Fade(leds, 1, 1, only=[0.5]), TypeError, "only"),
        (lambda: Fade(leds, 1, 1, only=3), TypeError, "only must be a list"),
        (lambda: Fade(leds, [1, 2], 1, only=[0, 1]), ValueError, "15 levels, not 2"),
        (lambda: Fade(leds, 1, 1, ease="fast"), ValueError, "ease.*in_out"),
        (lambda: Fade(pixels, 1, 1, only=[5]), ValueError, "only.*4"),
        (lambda: Fade(pixels, [0xFF0000, 0, 0], 1, only=[0, 1, 2]), ValueError, "5 colours, not 3"),
        (lambda: Fade(pixels, 1 << 24, 1), ValueError, "colour"),
        (lambda: Fade(pixels, "red", 1), TypeError, "colour"),
        (lambda: Fade(pixels, (1, None, 3), 1), TypeError, "colour"),
        (lambda: Fade(pixels, 0, 1, start=[0, 0, None, 0, 0]), TypeError, "start"),
        (lambda: Dim(pixels, 1.5, 1), ValueError, "brightness"),
        (lambda: Dim(pixels, 1, -1), ValueError, "duration_ms"),
        (lambda: Dim(leds, 1, 1), TypeError, "must have a brightness"),
    ):
        with pytest.raises(error, match=message):
            make()
    assert not any(leds.buffer) and not leds.shows


@pytest.mark.host
def test_numpy_numbers_and_arrays():
    import numpy as np

    leds = Frame(6, 16)
    Fade(leds, np.arange(6, dtype=np.uint8), np.int16(0), only=np.array([1, -1], np.int8)).step()
    Fade(leds, np.uint16(65535), np.float32(0), start=np.zeros(6, int), only=np.arange(1)).step()
    assert list(leds.buffer) == [65535, 1, 0, 0, 0, 5]
    pixels = Pixels(leds)
    for target, colors in (
        (np.int32(0x010203), ((1, 2, 3),) * 2),
        (np.array([4, 5, 6], np.uint8), ((4, 5, 6),) * 2),
        (np.array([[1, 2, 3], [4, 5, 255]], np.uint8), ((1, 2, 3), (4, 5, 255))),
        (np.array([0x010000, 0x000200]), ((1, 0, 0), (0, 2, 0))),
    ):
        Fade(pixels, target, 0).step()
        assert pixels[:] == colors
    assert play(Dim(pixels, np.float32(0.5), np.uint8(2)), 1, lambda: pixels.brightness)[1] == 0.75


@pytest.mark.needs("heap")
@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize("ease", EASES)
def test_a_step_allocates_nothing(bits, ease):
    for leds in (Frame(12, bits), Pixels(Frame(12, bits)), Pixels(Frame(12, bits), "RGBW")):
        fade = Fade(leds, 255, 1000, only=[0, 2], ease=ease)
        ticks = Ticks(fade)
        fade.step()

        def step(fade=fade, ticks=ticks):
            ticks.advance(490)
            fade.step()

        assert allocated(step) == 0 and fade.step()
