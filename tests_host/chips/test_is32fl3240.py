"""The IS32FL3240 driver, against the datasheet."""

import pytest

from issi_led.is32fl3240 import IS32FL3240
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

NAME = "IS32FL3240"
OTHER_READING = {"reset_needs_running": False, "scaling_latched": True, "unused_fault_bits": 1}
FUNCTIONS = "00 4B 4C 6C 6E 70 71 77 78"


def test_addresses(bench, i2c):
    check_addresses(bench, i2c, IS32FL3240, NAME, (0x34, 0x35, 0x36, 0x37))


@pytest.mark.parametrize(
    "frame_bits, bits, level, code",
    [
        (8, 8, 0xAA, 0xAA),
        (8, 10, 255, 0x3FF),
        (8, 12, 255, 0xFFF),
        (8, 16, 255, 0xFFFF),
        (16, 8, 0xAAAA, 0xAA),
        (16, 10, 0x8D23, 0x234),
        (16, 12, 0xC3AC, 0xC3A),
        (16, 16, 0x1234, 0x1234),
    ],
)
def test_each_led_alone_in_each_depth(bench, i2c, frame_bits, bits, level, code):
    chip = bench.add(NAME)
    check_each_led_alone(IS32FL3240(i2c, frame_bits=frame_bits, pwm_bits=bits), chip, level, code)
    assert chip.pwm_bits == bits


@pytest.mark.parametrize("doubts", [{}, OTHER_READING])
def test_wake_shows_only_the_current_frame(bench, i2c, doubts):
    check_wake(bench, i2c, IS32FL3240, NAME, **doubts)


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("doubts", [{}, OTHER_READING])
def test_start_never_flashes(bench, bus_kind, start, seed, doubts):
    _, chip = check_start(bench, bus_kind, IS32FL3240, NAME, start, "00 00", dirty=seed, **doubts)
    assert registers(chip, FUNCTIONS) == "01 FF FF FF FF 00 00 00 00"


@pytest.mark.needs("shims")
def test_it_is_reset_while_it_runs_with_no_current(bench, i2c):
    bench.add(NAME)
    IS32FL3240(i2c)
    assert bench.sent()[:3] == ["6E 00", "00 01", "7F 00"]


def test_frame_bytes(bench, i2c):
    chip = bench.add(NAME)
    leds = IS32FL3240(i2c, frame_bits=16)
    assert registers(chip, "00") == "07"
    for out, low in ((1, 3), (5, 0x0B), (6, 0x0F), (15, 0x21), (16, 0x27), (26, 0x3D), (30, 0x45)):
        leds[out - 1] = 0x1234
        assert shown(bench, leds) == ["%02X 34 12" % low, "49 00"]


@pytest.mark.parametrize(
    "bits, default, pairs",
    [
        (8, 62500, "01:62500 11:31250 21:3906 31:1953 41:977 51:488 61:244 71:122"),
        (10, 244, "03:15625 13:7813 23:977 33:488 43:244 53:122"),
        (12, 244, "05:3906 15:1953 25:244 35:122"),
        (16, 244, "07:244 17:122"),
    ],
)
def test_the_twenty_pairs_and_no_others(bench, i2c, bits, default, pairs):
    chip = bench.add(NAME)
    leds = IS32FL3240(i2c, pwm_bits=bits)
    assert leds.frequency == about(default) and chip.frequency == about(default)
    leds[0] = 255
    control = {int(pair[3:]): pair[:2] for pair in pairs.split()}
    for hz in (62500, 31250, 15625, 7813, 3906, 1953, 977, 488, 244, 122, 61):
        if hz in control:
            apply(leds, frequency=hz)
            assert registers(chip, "00") == control[hz] and leds.frequency == about(hz)
        else:
            with pytest.raises(ValueError, match="122"):
                leds.frequency = hz


@pytest.mark.parametrize("r_ext, peak", [(3300, 23.0), (2000, 37.95)])
def test_current(bench, i2c, r_ext, peak):
    chip = bench.add(NAME, r_ext=r_ext)
    leds = IS32FL3240(i2c, r_ext=r_ext)
    leds[0] = 170
    leds.show()
    assert leds.current_ma == about(peak) and chip.peak_ma[0] == about(peak)
    assert leds.draw_ma == pytest.approx(peak * 170 / 256, rel=0.05)
    apply(leds, current_ma=10)
    assert 10 - peak / 255 < chip.peak_ma[0] <= 10 and leds.current_ma == about(chip.peak_ma[0])


@pytest.mark.parametrize("latched", [False, True])
def test_scales(bench, i2c, latched):
    chip = bench.add(NAME, scaling_latched=latched)
    leds = IS32FL3240(i2c)
    leds.fill(255)
    leds.show()
    apply(leds, scales=[out / 255 for out in range(1, 31)])
    assert registers(chip, "4B 4F 51 5A 5D 66 68 6C") == "01 05 06 0F 10 19 1A 1E"
    assert chip.peak_ma == about([23.0 * out / 255 for out in range(1, 31)])
    apply(leds, scales=(1,))
    assert chip.peak_ma == about([23.0] * 30)


@pytest.mark.parametrize(
    "settings, register, value",
    [
        ({"phase_shift": True}, "70", "80"),
        ({"phase_invert": 0x15}, "70", "15"),
        ({"phase_shift": True, "phase_invert": 0x3F}, "70", "BF"),
        ({"spread_spectrum": (5, 1.98)}, "78", "10"),
        ({"spread_spectrum": (15, 0.82)}, "78", "16"),
        ({"spread_spectrum": (24, 1.2)}, "78", "19"),
        ({"spread_spectrum": (34, 0.66)}, "78", "1F"),
        ({"dc_groups": (0, 1)}, "78", "60"),
        ({"dc_groups": (2,), "spread_spectrum": (15, 0.82)}, "78", "96"),
        ({"thermal_rolloff": (100, 0.55)}, "77", "82"),
        ({"thermal_rolloff": (140, 0.75)}, "77", "40"),
        ({"thermal_rolloff": (90, 0.3)}, "77", "C3"),
        ({"thermal_rolloff": (120, 1.0)}, "77", "01"),
    ],
)
def test_features_by_keyword_and_by_property(bench, i2c, settings, register, value):
    chip = bench.add(NAME)
    IS32FL3240(i2c, **settings).show()
    assert registers(chip, register) == value
    leds = IS32FL3240(i2c)
    defaults = {name: getattr(leds, name) for name in settings}
    apply(leds, **settings)
    assert registers(chip, register) == value
    for name, setting in settings.items():
        assert getattr(leds, name) == getattr(chip, name) == setting
    apply(leds, **defaults)
    assert registers(chip, register) == "00"


def test_dc_groups_are_counted_and_end_with_the_driver(bench, i2c):
    chip = bench.add(NAME)
    leds = IS32FL3240(i2c, dc_groups=(1,))
    assert chip.most_ma == 0
    leds[0] = 128
    leds.show()
    assert chip.duty == [128] + [0] * 9 + [256] * 10 + [0] * 10
    assert leds.draw_ma == pytest.approx(10.5 * 23, rel=0.05)
    leds.deinit()
    assert chip.total_ma == 0


@pytest.mark.needs("shims")
@pytest.mark.parametrize("group", [0, 1, 2])
def test_each_dc_group_waits_until_the_frame_has_made_room(bench, i2c, group):
    """Ten outputs at 23 mA take 230 mA, which leaves 20 mA for the other twenty."""
    chip = bench.add(NAME)
    leds = IS32FL3240(i2c, limit_ma=250)
    leds.fill(255)
    for groups in ((), (group,), ()):
        apply(leds, dc_groups=groups)
        assert chip.dc_groups == groups and 247 < chip.total_ma <= chip.most_ma <= 250
        assert leds.draw_ma == pytest.approx(chip.total_ma, rel=0.01)


def test_the_temperature_flag_is_fresh_at_each_reading(bench, i2c):
    chip = bench.add(NAME)
    leds = IS32FL3240(i2c, thermal_rolloff=(100, 0.55))
    for celsius, flag, register in ((99, False, "82"), (101, True, "92"), (60, False, "82")):
        chip.heat(celsius)
        assert leds.overheated() is flag and registers(chip, "77") == register
    apply(leds, thermal_rolloff=None)
    for celsius, flag in ((139, False), (141, True)):
        chip.heat(celsius)
        assert leds.overheated() is flag and chip.peak_ma[0] == about(23.0)


@pytest.mark.parametrize("doubts", [{}, OTHER_READING])
@pytest.mark.parametrize("asleep", [False, True])
def test_scan_finds_faults_and_puts_everything_back(bench, i2c, doubts, asleep):
    chip = bench.add(NAME, **doubts)
    leds = IS32FL3240(i2c, scales=(0, 1, 0.5), current_ma=15, pwm_bits=16, frequency=122)
    leds[1] = 200
    leds.show()
    if asleep:
        leds.sleep()
    opens, shorts = (0, 4, 13, 15, 24, 27, 29), (5, 6, 14, 19, 20, 25)
    for led in opens:
        chip.open_led(led)
    for led in shorts:
        chip.short_led(led)
    before = registers(chip, FUNCTIONS), chip.ma
    bench.sent()
    found = leds.faults()
    assert found and (found.open, found.short) == (opens, shorts)
    sent = bench.sent()
    assert "71 03" in sent and "71 02" in sent
    assert (registers(chip, FUNCTIONS), chip.ma) == before and chip.running != asleep


@pytest.mark.parametrize("doubts", [{}, OTHER_READING])
def test_scan_is_dim_and_reports_only_fitted_leds(bench, i2c, doubts):
    chip = bench.add(NAME, **doubts)
    leds = IS32FL3240(i2c)
    found = leds.faults()
    assert not found and (found.open, found.short) == ((), ())
    chip.open_led(2)
    chip.open_led(28)
    assert leds.faults(only=range(24)).open == (2,)
    assert chip.most_ma < 2.8 and lit(chip) == {}  # thirty outputs at GCC 01h


@pytest.mark.needs("shims")
def test_a_scan_ends_the_dc_groups_for_a_while_and_leaves_the_clock_alone(bench, i2c):
    chip = bench.add(NAME)
    leds = IS32FL3240(i2c, dc_groups=(0, 1, 2), spread_spectrum=(34, 0.66))
    leds.show()
    bench.sent()
    leds.faults()
    first = [write for write in bench.sent() if write.startswith("77")][0]
    assert first == "77 00 1F" and registers(chip, "78") == "FF"


@pytest.mark.needs("shims")
@pytest.mark.parametrize("fault", ["open_led", "short_led"])
def test_one_fault_of_either_kind_is_true(bench, i2c, fault):
    getattr(bench.add(NAME), fault)(7)
    assert IS32FL3240(i2c).faults()


@pytest.mark.needs("shims")
@pytest.mark.parametrize("value", [15, (15,), (15, 1.2, 1), "15"])
def test_a_setting_with_two_parts_says_what_they_are(bench, i2c, value):
    bench.add(NAME)
    with pytest.raises(TypeError, match="spread_spectrum .*percent, period_ms"):
        IS32FL3240(i2c, spread_spectrum=value)


@pytest.mark.parametrize(
    "name, value",
    [
        ("current_ma", 24),
        ("current_ma", float("nan")),
        ("frequency", 20_000),
        ("phase_invert", 64),
        ("phase_invert", -1),
        ("spread_spectrum", (10, 1.2)),
        ("spread_spectrum", (15, 820)),
        ("dc_groups", (3,)),
        ("dc_groups", 1),
        ("thermal_rolloff", (110, 0.55)),
        ("thermal_rolloff", (100, 55)),
    ],
)
def test_illegal_settings(bench, i2c, name, value):
    bench.add(NAME)
    check_refused(bench, i2c, IS32FL3240, IS32FL3240(i2c), name, value)


@pytest.mark.parametrize(
    "options",
    [{"r_ext": 1999}, {"pwm_bits": 14}, {"pwm_bits": 16, "frequency": 977}, {"address": 0x68}],
)
def test_illegal_construction(bench, i2c, options):
    bench.add(NAME)
    with pytest.raises(ValueError):
        IS32FL3240(i2c, **options)
    assert bench.sent() == []
