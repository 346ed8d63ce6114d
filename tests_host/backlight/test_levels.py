"""Levels, currents and the life cycle, by every method."""

import pytest

from backlight.rig import BEST, MA, MASKED, PIN, Rig, on_a_pico
from issi_led.is31bl3228 import IS31BL3228
from support.heap import check_allocates_nothing


def wire_levels(bench, since):
    return [level for _, level in bench.edges(PIN)[since:]]


def test_from_off_one_rise_is_20_ma(rig):
    rig.open(14)
    assert wire_levels(rig.bench, 0) == [1]
    assert rig.chips[0].ma == [20] * 4
    assert rig.chips[1].ma == [20] * 6


def test_from_off_14_rises_are_the_dimmest(rig):
    rig.open(1)
    assert wire_levels(rig.bench, 0) == [1] + [0, 1] * 13
    assert rig.chips[0].ma == pytest.approx([1.8] * 4)


def test_from_on_one_low_pulse_is_20_ma(rig):
    light = rig.open(5)
    since = len(rig.bench.edges(PIN))
    light.level = 14
    assert wire_levels(rig.bench, since) == [0, 1]
    assert rig.chips[0].ma == [20] * 4


@pytest.mark.parametrize(
    "currents, edges",
    [((3, 5, 8.6, 14, 20), [12, 9, 6, 3, 1]), ((10, 14), [5, 3]), ((20, 1.8), [1, 14])],
)
def test_each_burst_is_an_absolute_count(rig, currents, edges):
    light = rig.open()
    for ma in currents:
        light.current_ma = ma
        assert rig.chips[0].ma == pytest.approx([ma] * 4)
    assert list(rig.chips[0].bursts) == edges


def test_all_15_by_15_changes_go_straight_there(rig):
    light = rig.open()
    for home in range(15):
        light.level = home
        rig.shown()
        expected = [home]
        light.level = home
        for away in range(home + 1, 15):
            light.level = away
            light.level = home
            expected += [away, home]
        assert rig.chips[1].ma == pytest.approx([MA[home]] * 6)
        if home < 14 and not on_a_pico():  # which takes too long to fetch them
            shortest, longest = rig.phases_us()
            assert shortest >= 1 and longest <= 30
        assert rig.shown() == expected


@pytest.mark.parametrize("level", [0, 7])
def test_the_same_level_sends_nothing(rig, level):
    light = rig.open(level)
    before = rig.bench.edges(PIN)
    light.level = level
    light.current_ma = MA[level]
    light.brightness = level / 14
    assert rig.bench.edges(PIN) == before


def test_changes_back_to_back_are_a_millisecond_apart(rig):
    light = rig.open()
    for level in (14, 0, 14, 0):
        light.level = level
    times = [ns for ns, _ in rig.bench.edges(PIN)]
    assert len(times) == 4
    assert min(times[at + 1] - times[at] for at in range(3)) >= 1_000_000


def test_restore_resends_without_a_blink(rig):
    light = rig.open(7)
    light.restore()
    assert list(rig.chips[0].bursts) == [8, 8]
    assert rig.shown() == [0, 7]


def test_restore_mends_a_chip_that_lost_power(rig):
    light = rig.open(7)
    for chip in rig.chips:
        chip.brown_out()
    rig.bench.sleep(2)
    assert rig.chips[0].level != 7
    light.restore()
    assert [chip.level for chip in rig.chips] == [7, 7]


@pytest.mark.parametrize("level", [0, 1, 14])
def test_construction_on_a_dark_chip_shows_only_its_level(rig, level):
    assert rig.open(level).level == level
    assert rig.shown() == ([0, level] if level else [0])


@pytest.mark.parametrize("level", [0, 3, 9])
def test_construction_on_a_lit_chip_does_not_blink(rig, level):
    if rig.kind == "machine":
        pin = rig.pin  # as an earlier run leaves it
    else:
        import digitalio

        pin = digitalio.DigitalInOut(rig.pin)
    try:
        IS31BL3228(pin, level=9, method="bitbang")
        rig.open(level, pin)
        assert rig.shown() == ([0, 9] if level == 9 else [0, 9, level])
    finally:
        rig.close()
        if pin is not rig.pin:
            pin.deinit()


def test_deinit_darkens_and_is_final(rig):
    with rig.open(8) as light:
        pass
    light.deinit()
    for name in ("level", "current_ma", "brightness"):
        with pytest.raises(ValueError, match="deinit"):
            setattr(light, name, 1)
    with pytest.raises(ValueError, match="deinit"):
        light.restore()
    rig.bench.sleep(2)
    assert light.level == 0
    assert rig.shown() == [0, 8, 0]


@pytest.mark.needs("shims")  # test_rp2.py and test_rp2pio.py make the rounds on the firmwares
def test_a_hundred_rounds_leak_no_pin_or_state_machine(rig):
    for _ in range(100):
        rig.open().deinit()  # which checks that the method is still the best
    rig.open(4)
    assert rig.shown() == [0, 4]


@pytest.mark.needs("shims")
def test_a_change_after_the_clocks_have_wrapped_is_as_quick_as_any(rig):
    light = rig.open(2)
    rig.bench.wrap_ticks_in(1)
    for idle_ms in (0, 2**29 // 1000, 2**30 // 1000, 2**29, 2**30):
        rig.bench.sleep(idle_ms)
        before = rig.bench.clock.ns
        light.level += 1
        assert rig.bench.clock.ns - before < 1_300_000
    assert rig.shown() == [0, 2, 3, 4, 5, 6, 7]


@pytest.mark.needs("shims")
def test_the_fastest_processor_still_makes_phases_of_a_microsecond(rig):
    rig.bench.costs(pin_write_ns=10, read_ns=10)
    rig.open(1)
    assert rig.phases_us()[0] >= 1


@pytest.mark.needs("heap")
@pytest.mark.parametrize("route", BEST + MASKED)
def test_a_change_allocates_nothing(rig):
    light = rig.open(3)

    def change():
        light.level = 1
        light.level = 0

    check_allocates_nothing(change)
    assert rig.shown() == [0, 3, 1, 0]


@pytest.mark.needs("machine")
@pytest.mark.parametrize("method", [None, "bitbang"])
@pytest.mark.parametrize("pin", [7, "GP7"])
def test_a_pin_may_be_given_by_its_id(bench, pin, method):
    rig = Rig(bench, "machine", method)
    rig.open(6, pin).deinit()
    assert rig.shown() == [0, 6, 0]


@pytest.mark.needs("busio")
def test_a_digitalinout_is_bit_banged_and_stays_the_callers(bench):
    rig = Rig(bench, "busio", None)
    import digitalio

    with digitalio.DigitalInOut(rig.pin) as pin:
        with pytest.raises(ValueError, match="needs a board pin"):
            IS31BL3228(pin, method="pio")
        with IS31BL3228(pin, level=6) as light:
            assert light.method == "bitbang"
        assert pin.value is False  # it would raise had it been released
    assert rig.shown() == [0, 6, 0]
