"""limit_ma holds after every transaction, or the request is refused."""

import pytest

from drivers.rig import (
    CHIPS,
    EVERY_SETUP,
    FAILURES,
    SCANNERS,
    Chip,
    build,
    cases,
    fails,
    sleep,
    traffic,
    wake,
    within,
)
from support.raw import lit

LIMIT_MA = 30


def limited(bench, i2c, setup, **keywords):
    chip = Chip(bench, i2c, setup, limit_ma=LIMIT_MA, **keywords)
    chip.fill(chip.top)
    chip.show()
    return chip


def one_step(chip):
    """The current of one more PWM code on every LED."""
    return sum(chip.light().steps)


@pytest.mark.parametrize("setup", EVERY_SETUP)
def test_a_frame_over_the_limit_ends_just_under_it(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, gamma=2.2, scales=(1, 0.52, 1))
    for limit_ma, seed in ((20, 1), (7.5, 2)):
        chip.set(limit_ma=limit_ma)
        chip.draw([chip.top] + [chip.top - 40 * (chip.top // 255) * seed] * (chip.count - 1))
        chip.show()
        total = chip.model.total_ma
        assert within(total, limit_ma) and total > limit_ma * 0.99 - one_step(chip)
        assert chip.leds[:] == chip.levels and chip.leds.brightness == 1
    chip.set(limit_ma=None)
    chip.show()
    assert max(chip.model.duty) == (1 << chip.pwm_bits) - 1


@pytest.mark.parametrize("setup", cases(CHIPS, 3))
def test_a_frame_within_the_limit_is_untouched(bench, i2c, setup):
    chip = limited(bench, i2c, setup)
    chip.draw([0, 200] + [1] * (chip.count - 2))
    chip.leds.show()
    assert chip.model.duty == chip.levels


@pytest.mark.parametrize("setup", cases(CHIPS, 3))
def test_a_limit_of_0_is_dark(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, limit_ma=0)
    chip.leds.buffer[0] = 255
    chip.leds.show()
    assert chip.model.most_ma == 0 and chip.leds.draw_ma == 0


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", ["3240-wide", "3766-wide"])
def test_the_largest_loads_and_limits_do_not_overflow(bench, setup):
    resistor = {"r_ext": 2000} if setup == "3240-wide" else None
    chip = Chip(bench, bench.i2c(), setup, None, resistor, **(resistor or {"current_ma": 40.32}))
    chip.fill(65535)
    for limit_ma in (1_000_000, 1200, 1130, 630, 100.001, 1, 0.01):
        chip.set(limit_ma=limit_ma)
        chip.show()
        assert within(chip.model.total_ma, limit_ma)


SWINGS = [
    ("3236A", {"scales": (0.25,)}, {"scales": (1,)}),
    ("3236A", {"scales": (1, 0)}, {"scales": (0, 1)}),
    ("3236A", {"blank": True}, {"blank": False}),
    ("3196A", {"current_ma": 5}, {"current_ma": 40}),
    ("3196A", {"current_ma": 5, "scales": (1,)}, {"current_ma": 40, "scales": (1, 0, 0)}),
    ("3196A", {"current_ma": 5, "audio_gain_db": 6}, {"audio_gain_db": None, "current_ma": 40}),
    ("3766", {"current_ma": 2}, {"current_ma": 40}),
    ("3766", {"scales": (1, 0.11)}, {"scales": (0.11, 1)}),
    ("3766-12", {"half_current": True}, {"half_current": False}),
    ("3766", {"current_ma": 4, "scales": (1,)}, {"current_ma": 40, "scales": (0.11,)}),
    ("3240", {"current_ma": 1}, {"current_ma": 23}),
    ("3240-wide", {"scales": (1, 0.02)}, {"scales": (0.02, 1)}),
    ("3240", {"current_ma": 2, "scales": (1,)}, {"current_ma": 23, "scales": (0.11,)}),
    ("3240", {"current_ma": 2, "dc_groups": (0,)}, {"current_ma": 2, "dc_groups": (2,)}),
    ("3240", {"current_ma": 2, "dc_groups": (1,)}, {"current_ma": 23, "dc_groups": ()}),
]


def change(chip, settings):
    """In whichever order is not refused: the order of a dict differs between interpreters."""
    for names in (sorted(settings), sorted(settings, reverse=True)):
        try:
            for name in names:
                chip.set(**{name: settings[name]})
            return
        except ValueError:
            pass
    pytest.fail("refused in both orders")


@pytest.mark.parametrize("setup, one, other", cases(SWINGS, 0, 3, 8, 14))
def test_it_holds_while_currents_and_the_frame_change_together(bench, i2c, setup, one, other):
    options = {"scaling_latched": True} if "3240" in setup and not hasattr(i2c, "try_lock") else {}
    chip = Chip(bench, i2c, setup, None, options, limit_ma=LIMIT_MA)
    for turn, settings in enumerate((one, other, one)):
        change(chip, settings)
        chip.draw([chip.top * ((led + turn) % 3 > 0) for led in range(chip.count)])
        chip.leds.show()
        assert within(chip.model.most_ma, LIMIT_MA)
    chip.check()


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup, one, other", SWINGS)
def test_it_holds_when_a_failed_change_is_taken_back(bench, setup, one, other):
    chip = limited(bench, bench.i2c(), setup.replace("3766", "3766-threes").replace("s-12", "s"))
    for start, end in ((one, other), (other, one)):
        change(chip, start)
        chip.leds.show()
        change(chip, end)
        count = traffic(bench, chip.leds.show)[0]
        for n in range(max(count - 5, 0), count):
            change(chip, start)
            chip.leds.show()
            change(chip, end)
            assert fails(bench, chip.leds.show, n, "timeout")
            change(chip, start)
            chip.show()
            assert within(chip.model.most_ma, LIMIT_MA), n


@pytest.mark.parametrize("setup, one, other", cases(SWINGS, 4))
def test_it_holds_when_currents_change_during_sleep(bench, i2c, setup, one, other):
    chip = limited(bench, i2c, setup)
    for settings in (one, other):
        sleep(chip)
        change(chip, settings)
        wake(chip)
    chip.check()
    assert within(chip.model.most_ma, LIMIT_MA)


TAKEOVERS = [swing for swing in SWINGS if swing[0] != "3196A"]


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup, one, other", TAKEOVERS)
@pytest.mark.parametrize("asleep", [False, True], ids=["lit", "asleep"])
def test_it_holds_through_a_takeover(bench, i2c, setup, one, other, asleep):
    chip = limited(bench, i2c, setup)
    change(chip, one)
    chip.leds.show()
    for settings in (other, one):
        if asleep:
            chip.leds.deinit()
        chip.start(reset=False, limit_ma=LIMIT_MA, **settings)
        chip.fill(chip.top)
        chip.show()
        assert within(chip.model.most_ma, LIMIT_MA)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", ["3766-threes", "3240"])
@pytest.mark.parametrize("before, after", [(2, 20), (20, 2)])
def test_it_holds_when_a_takeover_fails_and_is_tried_again(bench, setup, before, after):
    chip = limited(bench, bench.i2c("busio"), setup)
    n = 0
    while True:
        chip.set(current_ma=before)
        chip.leds.show()
        chip.start(reset=False, limit_ma=LIMIT_MA, current_ma=after)
        chip.fill(255)
        if not fails(bench, chip.leds.show, n, FAILURES[n % 4]):
            break
        chip.show()
        assert within(chip.model.most_ma, LIMIT_MA), n
        n += 1


@pytest.mark.parametrize("first", ["faults", "sleep", "overheated"])
def test_it_holds_when_a_takeover_starts_with_something_else(bench, i2c, first):
    chip = limited(bench, i2c, "3240", current_ma=1)
    chip.start(reset=False, limit_ma=LIMIT_MA, current_ma=23)
    chip.fill(255)
    getattr(chip.leds, first)()
    wake(chip)
    chip.check()
    assert within(chip.model.most_ma, LIMIT_MA)


def test_the_3196a_is_taken_over_within_the_limit_at_the_same_current(bench, i2c):
    chip = limited(bench, i2c, "3196A", current_ma=40)
    chip.start(reset=False, limit_ma=LIMIT_MA, current_ma=40)
    chip.draw([255, 0, 0, 0, 0, 255])
    chip.show()
    assert within(chip.model.most_ma, LIMIT_MA)


def test_it_holds_at_the_top_of_a_breath(bench, i2c):
    chip = Chip(bench, i2c, "3196A", limit_ma=LIMIT_MA, current_ma=40)
    chip.leds.breathe(0, rise_ms=260, hold="on")
    chip.fill(255)
    chip.show()
    bench.sleep(300)
    assert within(chip.model.most_ma, LIMIT_MA) and chip.model.total_ma > LIMIT_MA - 1


@pytest.mark.parametrize(
    "setup, keywords, name, value",
    cases(
        [
            ("3240", {}, "dc_groups", (0,)),
            ("3240", {"current_ma": 2, "dc_groups": (0,)}, "dc_groups", (0, 1)),
            ("3240", {"current_ma": 2, "dc_groups": (0,)}, "current_ma", 4),
            ("3240", {"scales": (0.11,), "dc_groups": (0,)}, "scales", (0.2,)),
            ("3240", {"current_ma": 2, "dc_groups": (0,)}, "limit_ma", 10),
            ("3196A", {}, "audio_gain_db", 3),
            ("3196A", {"current_ma": 5, "audio_gain_db": 3}, "current_ma", 10),
            ("3196A", {"scales": (1, 0, 0, 0, 0, 0), "audio_gain_db": 3}, "scales", (1,)),
            ("3196A", {"current_ma": 5, "audio_gain_db": 3}, "limit_ma", 29),
        ],
        0,
        5,
    ),
)
def test_what_cannot_be_dimmed_to_fit_is_refused(bench, i2c, setup, keywords, name, value):
    chip = limited(bench, i2c, setup, **keywords)
    before = getattr(chip.leds, name)
    with pytest.raises(ValueError, match="limit_ma"):
        setattr(chip.leds, name, value)
    assert getattr(chip.leds, name) == before and traffic(bench, chip.leds.show) == (0, 0)
    sent = bench.transactions
    with pytest.raises(ValueError, match="limit_ma"):
        chip.start(**dict(dict(keywords, limit_ma=LIMIT_MA), **{name: value}))
    assert bench.transactions == sent and within(chip.model.most_ma, LIMIT_MA)


@pytest.mark.parametrize("setup", SCANNERS)
def test_a_scan_fits_the_limit_or_is_refused(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, limit_ma=1)
    chip.model.short_led(4)
    assert chip.leds.faults().short == (4,) and within(chip.model.most_ma, 1)
    chip.set(limit_ma=0.001)
    chip.leds.show()
    sent = bench.transactions
    with pytest.raises(ValueError, match="limit_ma"):
        chip.leds.faults()
    assert bench.transactions == sent and not lit(chip.model)


@pytest.mark.parametrize("setup", cases(CHIPS, 3))
def test_draw_ma_is_for_the_frame_on_show(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    chip.fill(128)
    assert chip.leds.draw_ma == 0
    chip.show()
    drawn = chip.leds.draw_ma
    chip.fill(255)
    chip.set(brightness=0.1, scales=(1, 0), limit_ma=5)
    assert chip.leds.draw_ma == drawn
    chip.show()


@pytest.mark.parametrize("setup", cases(CHIPS, 3))
def test_draw_ma_first_read_after_frames_were_shown(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    chip.draw(1)
    chip.leds.show()
    chip.leds.fill(0)
    chip.check()


@pytest.mark.parametrize(
    "before, after, level", [("3240-wide", "3240", 0x00FF), ("3766", "3766-threes", 255)]
)
def test_it_holds_through_a_takeover_from_another_mode(bench, i2c, before, after, level):
    """The old frame's bytes mean far more light at the new depth, or with fewer rows."""
    chip = Chip(bench, i2c, before, limit_ma=LIMIT_MA)
    chip.draw([level] * min(chip.count, 36) + [0] * (chip.count - 36))
    chip.leds.show()
    leds = build(after, i2c, reset=False, limit_ma=LIMIT_MA)
    leds.fill(1)
    leds.show()
    assert chip.model.duty == [1] * len(leds) and within(chip.model.most_ma, LIMIT_MA)
