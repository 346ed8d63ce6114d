"""The IS31FL3196A and IS31FL3199 drivers, against the datasheet."""

import pytest

from issi_led.is31fl3196a import IS31FL3196A
from issi_led.is31fl3199 import IS31FL3199
from support.blackbox import (
    STARTS,
    apply,
    check_addresses,
    check_each_led_alone,
    check_refused,
    check_start,
    check_wake,
    registers,
    shown,
)
from support.raw import about, lit

NAME = "IS31FL3196A"
FAMILY = [(IS31FL3196A, NAME), (IS31FL3199, "IS31FL3199")]
GROUPS = [(IS31FL3196A, NAME, 0), (IS31FL3196A, NAME, 1), (IS31FL3199, "IS31FL3199", 2)]


def breathing(bench, i2c, sdb=None, **timing):
    chip = bench.add(NAME, sdb=None if sdb is None else 6, mark=8)
    leds = IS31FL3196A(i2c, sdb=sdb)
    leds.fill(200)
    leds.breathe(0, **timing)
    leds.show()
    return leds, chip


@pytest.mark.parametrize("driver, name", FAMILY)
def test_addresses(bench, i2c, driver, name):
    check_addresses(bench, i2c, driver, name, (0x64, 0x65, 0x66, 0x67))


@pytest.mark.parametrize("frame_bits, level", [(8, 0xB5), (16, 0xB5B5)])
@pytest.mark.parametrize("driver, name", FAMILY)
def test_each_led_alone(bench, i2c, driver, name, frame_bits, level):
    chip = bench.add(name)
    check_each_led_alone(driver(i2c, frame_bits=frame_bits), chip, level, 0xB5)
    assert chip.total_ma == about(14.14)


def test_wake_shows_only_the_current_frame(bench, i2c):
    check_wake(bench, i2c, IS31FL3196A, NAME)


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("driver, name", FAMILY)
def test_start_never_flashes(bench, bus_kind, driver, name, start, seed):
    _, chip = check_start(bench, bus_kind, driver, name, start, "00 00", dirty=seed)
    assert not any(chip.breathing) and registers(chip, "01 04 05 06") == "77 00 00 00"


@pytest.mark.parametrize("increments", [False, True])
def test_frame_bytes(bench, i2c, increments):
    chip = bench.add(NAME, auto_increment=increments)
    leds = IS31FL3196A(i2c)
    leds[3] = 128
    assert shown(bench, leds) == ["0A 80", "10 00"]
    leds[:] = (1, 2, 3, 4, 5, 6)
    assert shown(bench, leds) == ["07 01", "08 02", "09 03", "0A 04", "0B 05", "0C 06", "10 00"]
    assert chip.duty == [1, 2, 3, 4, 5, 6]


def test_current_rounds_down(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3196A(i2c)
    for ma, register in zip(range(5, 45, 5), "30 20 10 00 70 60 50 40".split()):
        apply(leds, current_ma=min(40, ma + 4.9))
        assert registers(chip, "04") == register and leds.current_ma == ma


def test_scales_are_the_enable_bits(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3196A(i2c)
    leds.fill(128)
    apply(leds, scales=(0, 0, 0, 1, 0, 0))
    assert registers(chip, "01") == "10" and lit(chip) == {3: 128}
    apply(leds, scales=(1, 0.2, 0.8))
    assert registers(chip, "01") == "55" and list(leds.scales) == [1, 0, 1, 1, 0, 1]


@pytest.mark.parametrize(
    "timing, register, times",
    [
        ({}, "02", (0, 1040, 0, 1040, 0)),
        ({"rise_ms": 0, "on_ms": 520, "off_ms": 2600}, "27", (0, 0.1, 520, 0.1, 2600)),
        ({"on_ms": 260}, "12", (0, 1040, 260, 1040, 0)),
        ({"rise_ms": 2000}, "03", (0, 2080, 0, 2080, 0)),
        ({"rise_ms": 300, "fall_ms": 500, "off_ms": 1000}, "80", (0, 260, 0, 520, 1040)),
        (
            {"rise_ms": 4160, "on_ms": 16640, "fall_ms": 8320, "off_ms": 31200, "delay_ms": 31200},
            "F4",
            (31200, 4160, 16640, 8320, 31200),
        ),
    ],
)
@pytest.mark.parametrize("group", [0, 1])
def test_breath_times(bench, i2c, group, timing, register, times):
    chip = bench.add(NAME)
    leds = IS31FL3196A(i2c)
    real = leds.breathe(group, **timing)
    leds.show()
    assert registers(chip, ("03 1A", "03 1B")[group]) == ("10 ", "20 ")[group] + register
    assert chip.breathing == [group == 0, group == 1]
    for led in range(3 * group, 3 * group + 3):
        assert chip.breath_ms(led) == about(times)
    assert (real.rise_ms, real.on_ms, real.fall_ms) == pytest.approx(times[1:4], abs=0.11)


def test_all_forty_delays_and_rests_per_output(bench, i2c):
    leds, chip = breathing(bench, i2c)
    steps = sorted({260 * a * 2**b for a in range(16) for b in range(4)})
    assert len(steps) == 40
    for first in range(0, 40, 3):
        delays = tuple((steps + steps)[first : first + 3])
        rests = (delays[2], delays[0], delays[1])
        real = leds.breathe(1, delay_ms=[max(0, ms - 100) for ms in delays], off_ms=rests)
        leds.show()
        latched = [chip.breath_ms(led) for led in (3, 4, 5)]
        assert tuple(times[0] for times in latched) == tuple(real.delay_ms) == delays
        assert tuple(times[4] for times in latched) == tuple(real.off_ms) == rests


def test_hold_and_steady(bench, i2c):
    leds, chip = breathing(bench, i2c, hold="on")
    assert registers(chip, "03 05") == "10 10"
    leds.breathe(0)
    leds.breathe(1, hold="off")
    leds.show()
    assert registers(chip, "03 05") == "30 22"
    leds.steady(1)
    leds.show()
    assert chip.breathing == [True, False] and chip.duty[3:] == [200] * 3


@pytest.mark.needs("shims")
@pytest.mark.parametrize(
    "hold, codes",
    [(None, [100, 200, 0, 100]), ("on", [100, 200, 200, 200]), ("off", [100, 200, 0, 0])],
)
def test_the_light_breathes_with_no_traffic(bench, i2c, hold, codes):
    _, chip = breathing(bench, i2c, on_ms=260, off_ms=260, hold=hold)
    bench.sent()
    seen = []
    for ms in (520, 650, 1300, 650):
        bench.sleep(ms)
        seen.append(chip.duty[0])
    assert seen == pytest.approx(codes, abs=2) and bench.sent() == []


def test_show_restarts_a_breath_only_when_its_timing_changed(bench, i2c):
    leds, chip = breathing(bench, i2c, off_ms=520)
    restarts = chip.restarts
    leds.fill(50)
    leds.breathe(0, off_ms=500)
    apply(leds, brightness=0.5, current_ma=10, scales=(1, 1, 0), breathing_mark=0)
    assert chip.restarts == restarts and chip.breathing == [True, False]
    leds.breathe(0, off_ms=780)
    sent = shown(bench, leds)
    assert chip.restarts == restarts + 1 and sent[-1] == "26 00"


def test_a_finished_single_breath_runs_again_when_it_is_made_to_loop(bench, i2c):
    leds, chip = breathing(bench, i2c, hold="off")
    restarts = chip.restarts
    leds.breathe(0)
    leds.show()
    assert chip.hold == [None, None] and chip.restarts == restarts + 1


@pytest.mark.needs("shims")
@pytest.mark.parametrize("with_sdb", [False, True])
def test_a_breath_starts_over_after_sleep_and_restore(bench, bus_kind, with_sdb):
    sdb = bench.pin(6, bus_kind) if with_sdb else None
    leds, chip = breathing(bench, bench.i2c(bus_kind), sdb, rise_ms=520)
    leds.sleep()
    assert chip.breathing == [False, False]
    leds.wake()
    assert chip.breathing == [True, False]
    chip.brown_out()
    leds.restore()
    assert chip.breathing == [True, False] and chip.breath_ms(0) == (0, 520, 0, 520, 0)


def test_a_breath_runs_on_through_a_reboot(bench, i2c):
    leds, chip = breathing(bench, i2c)
    leds.deinit(keep_lit=True)
    restarts = chip.restarts
    leds = IS31FL3196A(i2c, reset=False)
    leds.fill(200)
    leds.breathe(0)
    leds.assume_shown()
    leds[0] = 9
    assert shown(bench, leds) == ["07 09", "10 00"]
    assert chip.restarts == restarts and chip.breathing == [True, False]


@pytest.mark.parametrize("driver, name, group", GROUPS)
def test_starting_a_breath_never_shows_its_peak_first(bench, i2c, driver, name, group):
    chip = bench.add(name)
    leds = driver(i2c)
    leds[3 * group] = 255
    leds.breathe(group, rise_ms=4160)
    leds.show()
    assert max(duty[3 * group] for _, duty, _ in chip.history) < 128


@pytest.mark.needs("shims")
@pytest.mark.parametrize("driver, name, group", GROUPS)
def test_a_breath_with_the_same_times_starts_over_after_steady(bench, i2c, driver, name, group):
    chip = bench.add(name)
    leds = driver(i2c)
    for _ in range(2):
        leds.breathe(group)
        assert shown(bench, leds)[-1] == "26 00" and chip.breathing[group]
        leds.steady(group)
        assert shown(bench, leds) == ["03 00"]


@pytest.mark.parametrize("driver, name, group", GROUPS)
def test_ending_a_breath_with_a_dark_frame_never_shows_its_peak(bench, i2c, driver, name, group):
    chip = bench.add(name)
    leds = driver(i2c)
    leds.fill(200)
    leds.breathe(group, delay_ms=31200)
    leds.show()
    chip.clear_history()
    leds.fill(0)
    leds.steady(group)
    leds.show()
    assert max(duty[3 * group] for _, duty, _ in chip.history) == 0


def test_audio_starts_and_ends_with_its_frame_and_without_a_flash(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3196A(i2c)
    for level, gain in ((255, 12), (0, None)):
        leds.fill(level)
        apply(leds, audio_gain_db=gain)
        assert chip.audio_gain_db == gain and chip.most_ma == 0  # the input is silent


@pytest.mark.parametrize(
    "settings, values",
    [
        ({"audio_gain_db": 21, "agc": "slow", "current_ma": 10}, "05 27 00"),
        ({"audio_gain_db": 0, "agc": "fast"}, "04 00 00"),
        ({"audio_gain_db": 12, "agc": None}, "06 04 00"),
        ({"follower": True}, "00 80 00"),
        ({"breathing_mark": 5}, "00 00 15"),
        ({"breathing_mark": 0}, "00 00 10"),
    ],
)
def test_features_by_keyword_and_by_property(bench, i2c, settings, values):
    chip = bench.add(NAME)
    IS31FL3196A(i2c, **settings)
    assert registers(chip, "03 04 06") == values
    leds = IS31FL3196A(i2c)
    defaults = {name: getattr(leds, name) for name in settings}
    apply(leds, **settings)
    assert registers(chip, "03 04 06") == values
    for name, setting in settings.items():
        assert getattr(leds, name) == getattr(chip, name) == setting
    apply(leds, **defaults)
    assert registers(chip, "03 04 06") == "00 00 00"


def test_audio_modulates_the_frame(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3196A(i2c, audio_gain_db=12, agc=None)
    leds[0] = 128
    leds.show()
    chip.play(0.8)
    assert chip.total_ma == about(9)


def test_cascade(bench, i2c):
    first, second = bench.add(NAME, cascade="clk"), bench.add(NAME, 0x67, cascade="clk")
    for leds in (IS31FL3196A(i2c), IS31FL3196A(i2c, 0x67, follower=True)):
        leds.breathe(0)
        leds.show()
    assert (first.follower, second.follower) == (False, True)
    assert first.breathing == second.breathing == [True, False]


@pytest.mark.needs("shims")
def test_the_mark_follows_the_chosen_led(bench, i2c):
    leds, _ = breathing(bench, i2c, rise_ms=260, off_ms=520, delay_ms=(0, 260, 0))
    apply(leds, breathing_mark=1)
    start = bench.seconds
    bench.sleep(1700)
    edges = [(ns / 1e9 - start, level) for ns, level in bench.edges(8)][-3:]
    assert [level for _, level in edges] == [0, 1, 0]
    assert [seconds for seconds, _ in edges] == pytest.approx([0.52, 0.78, 1.56], abs=0.01)


def test_a_follower_has_no_mark(bench, i2c):
    bench.add(NAME)
    with pytest.raises(ValueError, match="follower"):
        IS31FL3196A(i2c, follower=True, breathing_mark=0)


def test_3199_third_group(bench, i2c):
    chip = bench.add("IS31FL3199")
    leds = IS31FL3199(i2c, breathing_mark=8, scales=[1] * 7 + [0, 1])
    leds[8] = 0x22
    leds.breathe(2, on_ms=260, delay_ms=(0, 0, 260), off_ms=(0, 0, 780), hold="off")
    leds.show()
    assert registers(chip, "01 02 03 05 06 0F 19 1C 25") == "77 05 40 44 18 22 01 12 03"
    assert chip.breathing == [False, False, True]


@pytest.mark.parametrize(
    "name, value",
    [
        ("current_ma", 4.9),
        ("current_ma", 45),
        ("audio_gain_db", 24),
        ("audio_gain_db", -3),
        ("audio_gain_db", float("nan")),
        ("agc", "medium"),
        ("breathing_mark", 6),
        ("breathing_mark", 1.5),
    ],
)
def test_illegal_settings(bench, i2c, name, value):
    bench.add(NAME)
    check_refused(bench, i2c, IS31FL3196A, IS31FL3196A(i2c), name, value)


@pytest.mark.parametrize(
    "group, timing",
    [
        (2, {}),
        (-1, {}),
        (0, {"rise_ms": 10_000}),
        (0, {"rise_ms": float("nan")}),
        (0, {"on_ms": -1}),
        (0, {"on_ms": 40_000}),
        (0, {"fall_ms": 20_000}),
        (0, {"off_ms": 60_000}),
        (0, {"rise_ms": 520, "delay_ms": (0, 260)}),
        (0, {"rise_ms": 520, "hold": "yes"}),
    ],
)
def test_illegal_breaths(bench, i2c, group, timing):
    leds, _ = breathing(bench, i2c)
    with pytest.raises((ValueError, IndexError)):
        leds.breathe(group, **timing)
    assert shown(bench, leds) == []
