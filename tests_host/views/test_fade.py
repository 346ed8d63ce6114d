"""Fade: on time, on target, and stoppable."""

import asyncio
import time
from array import array

import pytest

from issi_led.fade import Dim, Fade
from support.heap import allocated
from views.rig import EVERYWHERE, Dice, Frame, Rig, Ticks


@pytest.mark.parametrize(("name", "bits"), EVERYWHERE)
def test_it_blends_each_led_and_ends_on_target(bench, name, bits):
    rig = Rig(bench, name, bits=bits)
    unit = 1 if bits == 8 else 257
    pairs = len(rig.leds) // 2
    rig.leds[0] = 200 * unit
    target = [0, 100 * unit] * pairs
    fade = Fade(rig.leds, target, 1000)
    assert (fade.leds, fade.target, fade.duration_ms) == (rig.leds, target, 1000)
    ticks = Ticks(fade)
    assert fade.step() is True and rig.lit() == {0: 200}
    ticks.advance(250)
    assert fade.step() and rig.light() == [150, 25] + [0, 25] * (pairs - 1)
    ticks.advance(749)
    assert fade.step()
    ticks.advance(5000)
    assert fade.step() is False
    assert list(rig.leds.buffer) == target and rig.light() == [0, 100] * pairs


def test_it_follows_the_real_clock(bench):
    rig = Rig(bench, "IS31FL3196A")
    fade = Fade(rig.leds, 255, 200)
    seen = []
    while fade.step():
        seen.append(rig.leds[0])
        time.sleep(0.04)
    assert 1 <= len(seen) <= 6 and seen == sorted(set(seen))
    assert rig.light() == [255] * 6


def test_it_sets_out_at_the_first_step():
    leds = Frame(1)
    fade = Fade(leds, 200, 100)
    ticks = Ticks(fade)
    ticks.advance(500)
    leds.buffer[0] = 100
    fade.step()
    ticks.advance(50)
    assert fade.step() and leds.buffer[0] == 150


def test_it_fades_to_what_was_drawn_from_a_given_start():
    leds = Frame(2)
    before = leds.buffer[:]
    leds.buffer[:] = b"\x64\xc8"
    fade = Fade(leds, leds.buffer, 100, start=before)
    ticks = Ticks(fade)
    fade.step()
    assert leds.buffer == before
    ticks.advance(100)
    assert not fade.step() and list(leds.buffer) == [100, 200]


def test_no_duration_is_one_step():
    leds = Frame(2)
    fade = Fade(leds, 7, 0)
    assert not fade.step() and not fade.step()
    assert (list(leds.buffer), leds.shows) == ([7, 7], 1)


@pytest.mark.parametrize("period", [1 << 29, 1 << 30], ids=["circuitpython", "micropython"])
def test_it_survives_the_tick_counter_wrapping(period):
    leds = Frame(1)
    fade = Fade(leds, 100, 100)
    ticks = Ticks(fade, period - 25, period)
    seen = []
    while fade.step():
        seen.append(leds.buffer[0])
        ticks.advance(20)
    assert seen == [0, 20, 40, 60, 80] and leds.buffer[0] == 100


@pytest.mark.needs("shims")
def test_it_survives_the_platforms_own_ticks_wrapping(bench):
    leds = Frame(1)
    fade = Fade(leds, 10, 100)
    bench.wrap_ticks_in(25)
    started = time.ticks_ms()
    seen = []
    while fade.step():
        seen.append(leds.buffer[0])
        time.sleep(0.02)
    assert time.ticks_ms() < started and seen == [0, 2, 4, 6, 8]


@pytest.mark.host
def test_it_runs_on_plain_cpython():
    leds = Frame(1)
    assert not hasattr(time, "ticks_ms")
    asyncio.run(Fade(leds, 9, 20).run(frame_ms=1))
    assert leds.buffer[0] == 9 and leds.shows > 1


@pytest.mark.needs("micropython", "rp2")
def test_a_cancelled_task_stops_it_under_the_firmwares_asyncio():
    leds = Frame(1, 16)
    fade = Fade(leds, 65535, 10_000)

    async def main():
        task = asyncio.create_task(fade.run())
        await asyncio.sleep_ms(50)
        task.cancel()
        await asyncio.sleep_ms(20)

    asyncio.run(main())
    assert not fade.step() and 0 < leds.buffer[0] < 6000


@pytest.mark.parametrize("duration", [65_536, 3_600_000, 4_194_304, 0x1FFFFFF8])
def test_long_sixteen_bit_fades_keep_every_bit(duration):
    leds = Frame(2, 16)
    fade = Fade(leds, (65535, 0), duration, start=(0, 65535))
    ticks = Ticks(fade)
    for eighth in range(8):
        assert fade.step()
        assert abs(leds.buffer[0] - 65535 * eighth / 8) <= 1.5
        assert abs(leds.buffer[1] - 65535 * (8 - eighth) / 8) <= 1.5
        ticks.advance(duration // 8)
    assert not fade.step() and list(leds.buffer) == [65535, 0]


def test_a_slow_fade_passes_through_single_levels():
    leds = Frame(1, 16)
    fade = Fade(leds, 65535, 65_536)
    ticks = Ticks(fade)
    for level in range(10):
        assert fade.step() and leds.buffer[0] == level
        ticks.advance(1)


def test_cancel_leaves_the_light_where_it_is(bench):
    rig = Rig(bench, "IS31FL3196A")
    fade = Fade(rig.leds, 200, 100)
    ticks = Ticks(fade)
    fade.step()
    ticks.advance(50)
    fade.step()
    fade.cancel()
    ticks.advance(50)
    assert not fade.step() and rig.light() == [100] * 6


def test_a_bus_error_in_the_last_step_does_not_lose_the_target(bench):
    rig = Rig(bench, "IS31FL3196A")
    fade = Fade(rig.leds, 200, 0)
    bench.fail(0, "address_nack")
    with pytest.raises(OSError):
        fade.step()
    assert not fade.step() and rig.light() == [200] * 6


def test_the_backlight_steps_through_its_levels(bench):
    from issi_led.is31bl3228 import IS31BL3228

    model = bench.add("IS31BL3228A", pin=7)
    with IS31BL3228(bench.pin(7), level=14) as backlight:
        with pytest.raises(ValueError, match="14"):
            Fade(backlight, 15, 100)
        fade = Fade(backlight, 10, 400)
        ticks = Ticks(fade)
        seen = []
        while fade.step():
            seen.append(backlight.level)
            ticks.advance(100)
        assert seen == [14, 13, 12, 11] and backlight.level == 10
        assert model.ma[0] == pytest.approx(backlight.current_ma) and model.ma[0] < 20
        assert not Dim(backlight, 1, 0).step() and model.ma[0] == pytest.approx(20)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("how", ["finish", "task", "fade"])
def test_under_asyncio(bench, how):
    rig = Rig(bench, "IS31FL3196A")
    fade = Fade(rig.leds, 200, 1000)
    outcome = []

    async def main():
        task = asyncio.create_task(fade.run())
        await asyncio.sleep(0.5)
        if how != "finish":
            (task if how == "task" else fade).cancel()
        try:
            await task
            outcome.append("returned")
        except asyncio.CancelledError:
            outcome.append("cancelled")
        await asyncio.sleep(1)

    bench.run(main(), seconds=5)
    assert outcome == ["cancelled" if how == "task" else "returned"]
    assert not fade.step()
    assert rig.light() == ([200] * 6 if how == "finish" else pytest.approx([100] * 6, abs=3))


def test_bad_arguments_are_refused():
    leds = Frame(3)
    for target, duration, error, message in (
        (256, 1, ValueError, "255"),
        (0.5, 1, TypeError, "target"),
        ((1, 2), 1, ValueError, "3 levels, not 2"),
        ((1, 2, 256), 1, ValueError, r"target\[2\]"),
        ((1, None, 3), 1, TypeError, r"target\[1\]"),
        (0, -1, ValueError, "duration_ms"),
        (0, 1 << 29, ValueError, "duration_ms"),
        (0, float("nan"), ValueError, "duration_ms"),
    ):
        with pytest.raises(error, match=message):
            Fade(leds, target, duration)
    with pytest.raises(TypeError, match="I2C chip or a Chain"):
        Fade([0, 0], 1, 1)


def test_a_buffer_of_the_wrong_width_or_length_never_reaches_the_blend():
    leds = Frame(8, 16)
    for narrow in (bytearray(8), array("B", bytes(8)), bytes(16), [0] * 8):
        leds.buffer = narrow
        with pytest.raises(TypeError, match="I2C chip or a Chain"):
            Fade(leds, 1, 1)
    leds = Frame(64)
    fade = Fade(leds, 255, 0)
    leds.buffer[1:] = b""
    with pytest.raises(ValueError, match="length"):
        fade.step()
    assert leds.buffer == b"\0"


@pytest.mark.needs("viper")
@pytest.mark.parametrize("bits", [8, 16])
def test_viper_and_python_blend_alike(bits):
    from issi_led import _fade_viper, fade

    assert fade.blend is _fade_viper.blend
    dice = Dice(bits)
    top = (1 << bits) - 1
    start, end, ours, twins = (Frame(16, bits).buffer for _ in range(4))
    start[0] = end[1] = top
    for progress in [0, 1, 255, 256, 65535, 65536] + [dice.between(0, 65536) for _ in range(20)]:
        for at in range(2, 16):
            start[at], end[at] = dice.between(0, top), dice.between(0, top)
        _fade_viper.blend(ours, start, end, progress, bits == 16, None)
        fade._python_blend(twins, start, end, progress, bits == 16, None)
        assert list(ours) == list(twins)
        only = array("H", dice.shuffled(range(16))[:5])
        _fade_viper.blend(ours, end[:5], start[:5], progress, bits == 16, only)
        fade._python_blend(twins, end[:5], start[:5], progress, bits == 16, only)
        assert list(ours) == list(twins)


@pytest.mark.needs("heap")
@pytest.mark.parametrize("bits", [8, 16])
def test_a_step_allocates_nothing(bits):
    leds = Frame(4, bits)
    fade = Fade(leds, (1 << bits) - 1, 0x1FFFFFFF)
    ticks = Ticks(fade, 0x1FFFFFF0)
    fade.step()

    def step():
        ticks.advance(0xFFFFFF0)
        fade.step()

    assert allocated(step) == 0
    assert leds.buffer[0] >= (1 << bits) - 2
    assert allocated(Fade(leds, 0, 60_000).step) == 0
