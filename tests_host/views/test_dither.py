"""Dither: the mean of its frames, their spread and limit, and what stands on it or under it."""

import asyncio

import pytest

from issi_led.dither import Dither
from issi_led.fade import Dim, Fade
from issi_led.pixels import Pixels
from issi_led.sliced import Sliced
from support.heap import allocated
from views.rig import Dice, Frame, Rig, Ticks


class Bare(Frame):
    """As much of a chip as Dither looks at. A model would be slow, and would allocate."""

    pwm_bits, gamma, stay_lit = 8, 1.0, True


def cycle(dither, look):
    """What `look()` gives in each frame of one cycle."""
    frames = []
    for _ in range(1 << dither.bits):
        assert dither.step() is True
        frames.append(list(look()))
    return frames


def means(frames):
    return [sum(codes) / len(frames) for codes in zip(*frames)]


@pytest.mark.parametrize(
    ("names", "bits"),
    [
        (("IS31FL3236A",), 8),
        (("IS31FL3236A",), 16),
        (("IS31FL3766",), 8),
        (("IS31FL3196A", "IS32FL3240"), 8),
    ],
)
def test_the_light_averages_to_what_was_asked(bench, names, bits):
    rig = Rig(bench, *names, bits=bits)
    dither = Dither(rig.leds, gamma=2.2)
    assert (dither.frame_bits, dither.bits, dither.gamma, rig.leds.gamma) == (16, 3, 2.2, 1)
    dice = Dice(bits)
    levels = [0, 65535] + [dice.between(1, 65535 >> led % 3) for led in range(len(dither) - 2)]
    dither[:] = levels
    bench.sent()
    dither.show()
    assert bench.sent() == []
    dither.fill(65535)  # drawn, and never shown
    frames = cycle(dither, rig.light)
    assert means(frames) == pytest.approx([255 * (v / 65535) ** 2.2 for v in levels], abs=1 / 8)
    assert all(max(codes) - min(codes) <= 1 for codes in zip(*frames))
    assert {tuple(frame[:2]) for frame in frames} == {(0, 255)}


@pytest.mark.host
@pytest.mark.parametrize(("bits", "gamma"), [(3, 1.0), (3, 2.2), (3, 10), (1, 1.1)])
def test_every_level_is_within_one_step_and_none_is_below_a_lower_one(bits, gamma):
    leds = Bare(65536)
    dither = Dither(leds, bits, gamma=gamma)
    dither[:] = range(65536)
    dither.show()
    got = means(cycle(dither, lambda: leds.buffer))
    assert got == sorted(got)
    errors = (abs(mean - 255 * (level / 65535) ** gamma) for level, mean in enumerate(got))
    assert max(errors) <= 1 / 2**bits


def test_a_gamma_table_and_a_new_gamma():
    leds = Bare(1)
    dither = Dither(leds, gamma=[0, 5, 255])
    dither[0] = 16384
    for mean, gamma in ((2.5, 2), (255 / 16, 1)):
        dither.show()
        assert means(cycle(dither, lambda: leds.buffer)) == pytest.approx([mean], abs=1 / 8)
        dither.gamma = gamma
    assert leds.gamma == 1


def test_a_slow_fade_to_a_quarter_has_at_least_80_visible_steps(bench):
    rig = Rig(bench, "IS31FL3236A")
    dither = Dither(rig.leds, gamma=2.2)
    fade = Fade(dither, 16384, 10_000, only=[5])
    ticks, seen = Ticks(fade), []
    while fade.step():
        seen.append(means(cycle(dither, lambda: rig.models[0].duty[5:6]))[0])
        ticks.advance(80)
    assert seen == sorted(seen) and len(set(seen)) >= 80


@pytest.mark.parametrize("eighths", range(1, 8))
def test_leds_at_one_level_do_not_pulse_in_step(eighths):
    leds = Bare(108)
    dither = Dither(leds)
    dither.fill(257 * eighths // 8)
    dither.show()
    for frame in cycle(dither, lambda: leds.buffer):
        # All of them, one colour of RGB or of RGBW pixels, and every other one.
        for stride in (1, 3, 4, 2):
            some = [frame[led] for led in range(0, 108, stride)]
            assert abs(sum(some) - len(some) * eighths / 8) < 3
        assert eighths != 4 or {frame[led] for led in range(0, 108, 18)} == {0, 1}  # a column


def test_half_a_code_alternates_in_every_frame():
    leds = Bare(8)
    dither = Dither(leds)
    dither.fill(128)
    dither.show()
    for codes in zip(*cycle(dither, lambda: leds.buffer)):
        assert codes in ((0, 1) * 4, (1, 0) * 4)


@pytest.mark.parametrize("names", [("IS31FL3236A",), ("IS31FL3196A", "IS32FL3240")])
def test_the_limit_holds_in_every_frame(bench, names):
    rig = Rig(bench, *names)
    dither = Dither(rig.leds)
    dice = Dice(1)
    for limit_ma, top in ((60, 65535), (8, 2000)):
        dither.limit_ma = limit_ma
        dither[:] = [dice.between(top // 2, top) for _ in range(len(dither))]
        dither.show()
        dither.step()
        bench.clear_history()
        cycle(dither, rig.light)
        assert limit_ma / 2 < bench.most_ma <= limit_ma


def test_it_follows_stay_lit(bench):
    rig = Rig(bench, "IS31FL3196A")
    dither = Dither(rig.leds, gamma=2.2)
    Pixels(dither)[0] = (20, 6, 1)
    for stay_lit, eighths, nearest in ((True, [8, 1, 1], [1, 1, 1]), (False, [8, 1, 0], [1, 0, 0])):
        dither.stay_lit = stay_lit
        dither.show()
        assert [8 * mean for mean in means(cycle(dither, rig.light))[:3]] == eighths
        dither.flush()
        assert rig.light()[:3] == nearest


@pytest.mark.parametrize("sliced", [False, True])
def test_flush_shows_the_picture_and_a_view_goes_dark_at_once(bench, sliced):
    rig = Rig(bench, "IS31FL3236A")
    dither = Dither(Sliced(rig.leds) if sliced else rig.leds)
    pixels = Pixels(dither, wiring=[(0, 1, 2)])
    pixels[0] = (255, 128, 1)
    dither[10:12] = [600, 700]
    pixels.show()
    dither[12] = 65535  # after the picture was taken
    assert rig.lit() == {}
    dither.flush()
    assert rig.lit() == {0: 255, 1: 128, 2: 1, 10: 2, 11: 3}
    pixels.deinit()
    assert rig.lit() == {10: 2, 11: 3, 12: 255}


@pytest.mark.parametrize("helped", [False, True], ids=["alone", "the Sliced is flushed too"])
def test_on_a_sliced_no_frame_is_dropped(bench, helped):
    rig = Rig(bench, "IS31FL3236A")
    sliced = Sliced(rig.leds)
    dither = Dither(sliced)
    dither[:] = [257 + 32 * (led % 8) for led in range(36)]
    dither.show()
    model, frames = rig.models[0], []
    for _ in range(200):
        latches = model.latches
        dither.step()
        if helped:
            sliced.flush()
        if model.latches > latches:
            frames.append(model.duty)
        if len(frames) == 9:
            break
    assert means(frames[1:]) == [1 + led % 8 / 8 for led in range(36)]


@pytest.mark.parametrize("layer", [Dither, Sliced])
def test_dim_on_a_layer(bench, layer):
    rig = Rig(bench, "IS31FL3196A")
    leds = layer(rig.leds)
    Pixels(leds).fill(0xC8C8C8)
    assert not Dim(leds, 0.25, 0).step()
    while leds.step() and not rig.lit():
        pass
    assert rig.light() == [50] * 6


def test_it_passes_on_the_life_cycle(bench):
    rig = Rig(bench, "IS31FL3196A")
    with Dither(rig.leds) as dither:
        dither.fill(2570)
        dither.show()
        dither.sleep()
        dither.step()
        assert rig.lit() == {}
        dither.wake()
        assert rig.light() == [10] * 6
    assert rig.lit() == {}
    for use in (dither.step, dither.show, dither.flush):
        with pytest.raises(ValueError, match="deinit"):
            use()


def test_a_frame_that_fails_is_shown_by_the_next_step(bench):
    rig = Rig(bench, "IS31FL3196A")
    dither = Dither(rig.leds)
    dither.fill(257 + 96)
    dither.show()
    bench.fail(0, "address_nack")
    with pytest.raises(OSError):
        dither.step()
    assert means(cycle(dither, rig.light)) == [1.375] * 6


@pytest.mark.needs("shims")
def test_under_asyncio_beside_a_fade(bench):
    rig = Rig(bench, "IS31FL3196A")
    dither = Dither(rig.leds)
    seen = set()

    async def main():
        task = asyncio.create_task(dither.run())
        await Fade(dither, 257 + 128, 50).run()
        await asyncio.sleep(0.005)
        for _ in range(20):
            seen.add(rig.light()[0])
            await asyncio.sleep(0.001)
        task.cancel()

    bench.run(main(), seconds=1)
    assert seen == {1, 2}


@pytest.mark.needs("shims")
@pytest.mark.parametrize(
    ("bits", "frame_ms", "frames"), [(3, None, 50), (2, None, 25), (3, 10, 10)]
)
def test_run_keeps_its_pace_although_the_bus_takes_time(bench, bits, frame_ms, frames):
    rig = Rig(bench, "IS31FL3236A")
    dither = Dither(rig.leds, bits)
    dither.fill(128)
    dither.show()
    latches = rig.models[0].latches
    bench.run(dither.run(frame_ms), seconds=0.1)
    assert rig.models[0].latches - latches == pytest.approx(frames, rel=0.1)


@pytest.mark.needs("shims")
def test_run_on_a_sliced_needs_no_other_task(bench):
    rig = Rig(bench, "IS31FL3196A")
    dither = Dither(Sliced(rig.leds))
    dither.fill(257 + 128)
    dither.show()
    bench.run(dither.run(), seconds=0.01)
    assert {duty[0] for _, duty, _ in rig.models[0].history} == {0, 1, 2}


def test_what_cannot_be_dithered_is_refused(bench):
    fine = Rig(bench, "IS31FL3766", pwm_bits=12).leds
    chain = Rig(bench, "IS31FL3196A", "IS31FL3236A").leds
    chain.chips[1].gamma = 2.2
    for make, error, message in (
        (lambda: Dither(fine), ValueError, "pwm_bits=8, not 12"),
        (lambda: Dither(Sliced(fine)), ValueError, "pwm_bits=8, not 12"),
        (lambda: Dither(chain), ValueError, "own gamma must be 1"),
        (lambda: Dither([0]), TypeError, "I2C chip or a Chain"),
        (lambda: Dither(Dither(Bare(1))), TypeError, "Dither already"),
        (lambda: Dither(Bare(1), 0), ValueError, "bits"),
        (lambda: Dither(Bare(1), 9), ValueError, "bits"),
        (lambda: Dither(Bare(1), gamma=0), ValueError, "gamma"),
        (lambda: Dither(Bare(1), gamma=[0, 9]), ValueError, "gamma"),
    ):
        with pytest.raises(error, match=message):
            make()


def test_a_resized_buffer_never_reaches_the_loops():
    dither = Dither(Bare(64))
    dither.leds.buffer[1:] = b""
    dither.buffer.append(0)
    for use in (dither.step, dither.show):
        with pytest.raises(ValueError, match="length"):
            use()


@pytest.mark.host
def test_numpy_numbers():
    import numpy as np

    leds = Bare(1)
    dither = Dither(leds, np.uint8(2), gamma=np.float16(2))
    dither[:] = np.array([32768], np.uint16)
    dither.show()
    assert means(cycle(dither, lambda: leds.buffer)) == [63.75]


@pytest.mark.needs("viper")
@pytest.mark.parametrize("bits", [1, 3, 8])
def test_viper_and_python_make_the_same_frames(bits):
    from issi_led import _dither_python, _dither_viper, dither

    assert (dither.shade, dither.spread) == (_dither_viper.shade, _dither_viper.spread)
    dice = Dice(bits)
    levels = [0, 1, 32767, 32768, 65535] + [dice.between(0, 65535 >> n % 4) for n in range(27)]
    seen = []
    for twin in (_dither_python, _dither_viper):
        dither.shade, dither.spread = twin.shade, twin.spread
        seen.append([])
        for frame_bits, stay_lit in ((8, True), (16, False)):
            leds = Bare(32, frame_bits)
            leds.stay_lit = stay_lit
            layer = Dither(leds, bits, gamma=2.2)
            layer[:] = levels
            layer.show()
            for _ in range(8):
                layer.step()
                seen[-1].append(bytes(leds.buffer))
    assert seen[0] == seen[1]


@pytest.mark.needs("heap")
def test_showing_and_stepping_allocate_nothing():
    dither = Dither(Bare(36), gamma=2.2)
    dither.fill(65000)
    assert [allocated(use) for use in (dither.show, dither.step, dither.flush)] == [0, 0, 0]
