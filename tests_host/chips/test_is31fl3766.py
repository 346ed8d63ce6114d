"""The IS31FL3766 driver, against the datasheet."""

import pytest

from issi_led.is31fl3766 import IS31FL3766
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
from support.raw import about, lit, send

NAME = "IS31FL3766"
C3A = 0xC3AC  # the 16-bit level of PWM code C3Ah
OTHER_READING = {"reset_works": False, "update_on_any_page": True, "continuous_detection": False}
FUNCTIONS = "49 4A 5A 60 61 62 63 64 65"


def test_addresses(bench, i2c):
    check_addresses(bench, i2c, IS31FL3766, NAME, (0x60, 0x65, 0x6A, 0x6F))


@pytest.mark.parametrize(
    "bits, dither, config", [(8, True, "B1"), (8, False, "B3"), (12, True, "B5"), (12, False, "B7")]
)
def test_each_led_alone_in_each_mode(bench, i2c, bits, dither, config):
    chip = bench.add(NAME)
    leds = IS31FL3766(i2c, frame_bits=16, pwm_bits=bits, dither=dither)
    assert registers(chip, "60", 1) == config
    check_each_led_alone(leds, chip, C3A, 0xC3A if bits == 12 else 0xC3)


@pytest.mark.parametrize("bits, top", [(8, 255), (12, 4095)])
def test_an_8_bit_frame_reaches_every_led(bench, i2c, bits, top):
    chip = bench.add(NAME)
    leds = IS31FL3766(i2c, pwm_bits=bits)
    leds[:] = [255] + list(range(1, 108))
    leds.show()
    assert chip.duty[0] == top
    assert [code >> bits - 8 for code in chip.duty[1:]] == list(range(1, 108))


@pytest.mark.parametrize(
    "options, slot, config, count",
    [
        ({"rows": 5}, "first", "C5", 90),
        ({"gang": 2}, "first", "E5", 54),
        ({"gang": 2}, "last", "E5", 54),
        ({"gang": 3}, "first", "F5", 36),
        ({"gang": 3}, "last", "F5", 36),
    ],
)
def test_fewer_rows(bench, i2c, options, slot, config, count):
    chip = bench.add(NAME, gang_slot=slot)
    leds = IS31FL3766(i2c, frame_bits=16, **options)
    assert registers(chip, "60", 1) == config and len(leds) == count
    check_each_led_alone(leds, chip, C3A, 0xC3A)
    leds.fill(65535)
    leds.show()
    assert leds.draw_ma == pytest.approx(chip.total_ma, rel=0.05)


@pytest.mark.parametrize("doubts", [{}, OTHER_READING])
def test_wake_shows_only_the_current_frame(bench, i2c, doubts):
    check_wake(bench, i2c, IS31FL3766, NAME, **doubts)


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("doubts", [{}, OTHER_READING, {"pwmm_shift": 2}])
def test_start_never_flashes(bench, bus_kind, start, seed, doubts):
    shut_down = "FF C5; FE 01; 60 B0; FF C5; FE 0%d" % seed
    _, chip = check_start(bench, bus_kind, IS31FL3766, NAME, start, shut_down, dirty=seed, **doubts)
    assert registers(chip, "60 62 63 64 65", 1) == "B1 11 00 00 00"


@pytest.mark.needs("shims")
def test_start_goes_dark_before_it_relies_on_the_reset(bench, i2c):
    chip = bench.add(NAME, dirty=0, reset_works=False)
    assert chip.total_ma > 0
    bench.fail(4, "address_nack")
    with pytest.raises(OSError):
        IS31FL3766(i2c)
    assert bench.sent() == ["FF C5", "FE 01", "61 00", "DF AE"] and chip.total_ma == 0


def test_taking_over_from_another_mode_never_lights_an_unlisted_pair(bench, i2c):
    chip = bench.add(NAME, dirty=2)
    send(chip, "FF C5; FE 01; 60 B1 40 00 06")
    leds = IS31FL3766(i2c, reset=False, pwm_bits=12, dither=False)
    leds[0] = 255
    leds.show()
    assert lit(chip) == {0: 4095} and chip.frequency == 4800
    leds = IS31FL3766(i2c, reset=False, frequency=4500)
    leds[1] = 255
    leds.show()
    assert lit(chip) == {1: 255} and chip.frequency == 4500


@pytest.mark.parametrize(
    "levels, page, addresses, values",
    [
        ({0: C3A}, 0, "01 02 03", "C3 00 0A"),
        ({18: C3A}, 0, "01 02 03", "00 C3 A0"),
        ({36: C3A, 54: C3A}, 0, "04 05 06", "C3 C3 AA"),
        ({37: 0xBA8B}, 0, "13 14 15 16 17 18 19 1A 1B", "00 00 00 BA 00 08 00 00 00"),
        ({84: C3A, 103: 0xBA8B}, 0, "DF F2", "C3 BA"),
        ({14: C3A, 107: 65535}, 1, "01 3E 3F", "C3 FF F0"),
    ],
)
def test_pwm_registers(bench, i2c, levels, page, addresses, values):
    chip = bench.add(NAME)
    leds = IS31FL3766(i2c, frame_bits=16)
    for led, level in levels.items():
        leds[led] = level
    sent = shown(bench, leds)
    assert registers(chip, addresses, page) == values
    assert sent[-1] == "FD 00" and sent.count("FD 00") == 1


def test_a_page_0_frame_selects_each_page_after_an_unlock(bench, i2c):
    bench.add(NAME)
    leds = IS31FL3766(i2c)
    leds[0] = 0xC3
    assert shown(bench, leds) == ["FF C5", "FE 00", "01 C3", "FF C5", "FE 01", "FD 00"]


@pytest.mark.parametrize(
    "bits, dither, default, listed",
    [
        (8, True, 288, (288, 144, 72, 36, 18, 9, 4.5)),
        (8, False, 72, (72, 36, 18, 9, 4.5, 2.25)),
        (12, True, 72, (72, 36, 18, None, None, 2.25)),
        (12, False, 4.8, (4.8, 2.4)),
    ],
)
def test_frequencies(bench, i2c, bits, dither, default, listed):
    chip = bench.add(NAME)
    leds = IS31FL3766(i2c, pwm_bits=bits, dither=dither)
    assert leds.frequency == chip.frequency == round(default * 1000)
    leds[0] = 255
    for khz in (288, 144, 72, 36, 18, 9, 4.8, 4.5, 2.4, 2.25):
        if khz in listed:
            apply(leds, frequency=khz * 1000)
            assert chip.register(0x63, 1) == listed.index(khz)
            assert leds.frequency == chip.frequency == round(khz * 1000)
        else:
            with pytest.raises(ValueError, match=str(round(default * 1000))):
                leds.frequency = khz * 1000


@pytest.mark.parametrize("bits, dither", [(8, True), (8, False), (12, True), (12, False)])
def test_the_other_position_of_pwmm_keeps_the_top_eight_bits(bench, i2c, bits, dither):
    chip = bench.add(NAME, pwmm_shift=2)
    leds = IS31FL3766(i2c, frame_bits=16, pwm_bits=bits, dither=dither)
    leds[107] = C3A
    leds.show()
    assert lit(chip) == {107: 0xC3}


def test_currents(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3766(i2c, pwm_bits=12)
    leds[1] = 255
    leds.show()
    assert 19.84 < chip.peak_ma[1] <= 20 and leds.current_ma == about(chip.peak_ma[1])
    apply(leds, current_ma=40.01, scales=(127 / 255, 1))
    assert registers(chip, "61 49 4A 59 5A", 1) == "FF 7F FF 7F FF"
    assert chip.peak_ma == about([19.92, 40.0] * 54) and chip.total_ma == about(5.92)
    assert leds.draw_ma == pytest.approx(5.92, rel=0.05)


@pytest.mark.parametrize(
    "settings, register, value",
    [
        ({"deghost": (None, None)}, "62", "00"),
        ({"deghost": (2.0, 1.6)}, "62", "45"),
        ({"deghost": (2.8, 2.4)}, "62", "23"),
        ({"deghost": (1.2, None)}, "62", "60"),
        ({"deghost": (0, 0)}, "62", "77"),
        ({"phase_shift": True}, "62", "91"),
        ({"phase_shift": True, "deghost": (None, 1.2)}, "62", "86"),
        ({"spread_spectrum": (10, 4.0)}, "64", "10"),
        ({"spread_spectrum": (15, 2.2)}, "64", "15"),
        ({"spread_spectrum": (10, 1.5)}, "64", "12"),
        ({"spread_spectrum": (15, 1.1)}, "64", "17"),
        ({"low_power": True}, "63", "20"),
        ({"half_current": True}, "63", "10"),
        ({"low_power": True, "half_current": True, "frequency": 72_000}, "63", "32"),
    ],
)
def test_features_by_keyword_and_by_property(bench, i2c, settings, register, value):
    chip = bench.add(NAME)
    IS31FL3766(i2c, **settings)
    assert registers(chip, register, 1) == value
    leds = IS31FL3766(i2c)
    defaults = {name: getattr(leds, name) for name in settings}
    before = registers(chip, FUNCTIONS, 1)
    leds[0] = 1
    apply(leds, **settings)
    assert registers(chip, register, 1) == value
    for name, setting in settings.items():
        assert getattr(leds, name) == getattr(chip, name) == setting
    apply(leds, **defaults)
    assert registers(chip, FUNCTIONS, 1) == before


def test_half_current_is_counted(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3766(i2c, current_ma=10, half_current=True)
    leds.fill(255)
    leds.show()
    assert leds.draw_ma == pytest.approx(chip.total_ma, rel=0.05)
    assert chip.peak_ma[0] == about(leds.current_ma / 2)


def test_scale_0_is_properly_off(bench, i2c):
    """Note 8: scaling 0 needs PWM 0 as well."""
    chip = bench.add(NAME)
    leds = IS31FL3766(i2c, scales=(1, 0))
    leds.fill(255)
    leds.show()
    assert chip.duty == [255, 0] * 54
    apply(leds, scales=(0, 1))
    assert chip.duty == [0, 255] * 54 and chip.glowing == []


@pytest.mark.parametrize("doubts", [{}, OTHER_READING, {"pwmm_shift": 2}])
@pytest.mark.parametrize("asleep", [False, True])
def test_scan_finds_faults_and_puts_everything_back(bench, i2c, doubts, asleep):
    chip = bench.add(NAME, **doubts)
    leds = IS31FL3766(i2c, scales=(0, 1, 0.5), phase_shift=True, current_ma=30)
    leds[1] = 200
    leds.show()
    if asleep:
        leds.sleep()
    opens, shorts = (0, 23, 36, 53, 78, 107), (6, 29, 66, 90)
    for led in opens:
        chip.open_led(led)
    for led in shorts:
        chip.short_led(led)
    before = registers(chip, FUNCTIONS, 1), chip.duty
    bench.sent()
    found = leds.faults()
    assert found and (found.open, found.short) == (opens, shorts)
    sent = bench.sent()
    assert "65 82" in sent and "65 C5" in sent
    assert (registers(chip, FUNCTIONS, 1), chip.duty) == before and chip.running != asleep


@pytest.mark.parametrize(
    "options",
    [
        {"pwm_bits": 12, "dither": False, "frequency": 2400},
        {"dither": False, "frequency": 2250},
        {"rows": 5},
        {"gang": 2},
        {"gang": 3},
        {"current_ma": 1, "low_power": True, "half_current": True},
        {"limit_ma": 20},
    ],
)
def test_scan_in_other_set_ups(bench, i2c, options):
    chip = bench.add(NAME, gang_slot="last")
    leds = IS31FL3766(i2c, **options)
    last = len(leds) - 1
    chip.open_led(last)
    chip.short_led(18)
    found = leds.faults()
    assert (found.open, found.short) == ((last,), (18,))
    assert chip.most_ma <= options.get("limit_ma", 200) and lit(chip) == {}


@pytest.mark.needs("local_models")
def test_open_detection_never_meets_a_lit_column_at_scale_0(bench, i2c):
    """Note 10."""
    chip = bench.add(NAME)
    leds = IS31FL3766(i2c, scales=(0, 1))
    states = []
    chip.listen(lambda: states.append((chip.detecting, bool(chip.glowing))))
    chip.open_led(0)
    assert leds.faults().open == (0,)
    assert states and ("open", True) not in states and chip.glowing == []


def test_scan_reports_only_fitted_leds_and_nothing_stale(bench, i2c):
    chip = bench.add(NAME, dirty=1, reset_works=False)
    leds = IS31FL3766(i2c)
    for led in (3, 40, 100):
        chip.open_led(led)
    assert leds.faults(only=range(30, 50)).open == (40,)
    for led in (3, 40, 100):
        chip.mend_led(led)
    found = leds.faults()
    assert not found and (found.open, found.short) == ((), ())


@pytest.mark.parametrize(
    "name, value",
    [
        ("current_ma", 41),
        ("current_ma", -1),
        ("current_ma", float("nan")),
        ("frequency", 100_000),
        ("scales", (1,) * 19),
        ("deghost", (3.0, 3.2)),
        ("deghost", (3.2, 5)),
        ("deghost", 3.2),
        ("spread_spectrum", (24, 4.0)),
        ("spread_spectrum", (10, 3)),
        ("spread_spectrum", 10),
    ],
)
def test_illegal_settings(bench, i2c, name, value):
    bench.add(NAME)
    check_refused(bench, i2c, IS31FL3766, IS31FL3766(i2c), name, value)


@pytest.mark.parametrize(
    "options",
    [
        {"rows": 4},
        {"gang": 4},
        {"rows": 5, "gang": 2},
        {"pwm_bits": 10},
        {"pwm_bits": 12, "frequency": 9000},
        {"address": 0x61},
    ],
)
def test_illegal_construction(bench, i2c, options):
    bench.add(NAME)
    with pytest.raises(ValueError):
        IS31FL3766(i2c, **options)
    assert bench.sent() == []
