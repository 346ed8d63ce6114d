"""Gamma, brightness, scales, current_ma and frequency, on every chip and depth."""

import pytest

from drivers.plain import GAMMA_32, GAMMA_64
from drivers.rig import CHIPS, EVERY_SETUP, SCANNERS, SETUPS, Chip, cases, traffic

GAMMAS = {"1": 1.0, "2.2": 2.2, "10": 10, "32 steps": GAMMA_32, "64 steps": GAMMA_64}
DEPTHS = ["3236A", "3236A-wide", "3766-12", "3766-wide"] + [s for s in SETUPS if "3240-" in s]


def levels_to_try(top):
    """All of 8 bits. Of 16, both ends, the middle, and a stride through the rest."""
    if top == 255:
        return list(range(256))
    ends = list(range(20)) + list(range(250, 262)) + list(range(32760, 32776))
    return sorted(set(ends + list(range(0, 65536, 509)) + list(range(65516, 65536))))


def codes_for(chip, levels, check=True):
    codes = []
    for start in range(0, len(levels), chip.count):
        part = levels[start : start + chip.count]
        chip.draw(part + [0] * (chip.count - len(part)))
        chip.show() if check else chip.leds.show()
        codes += chip.model.duty[: len(part)]
    return codes


def check_shape(codes, top):
    assert codes[0] == 0 and min(codes[1:]) >= 1 and codes[-1] == top and codes == sorted(codes)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", DEPTHS)
@pytest.mark.parametrize("gamma", GAMMAS)
def test_the_curve_follows_the_formula_from_off_to_top(bench, setup, gamma):
    chip = Chip(bench, bench.i2c(), setup, gamma=GAMMAS[gamma])
    check_shape(codes_for(chip, levels_to_try(chip.top)), (1 << chip.pwm_bits) - 1)
    assert chip.leds.gamma == GAMMAS[gamma]


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", ["3236A", "3236A-wide", "3240-16", "3240-wide"])
@pytest.mark.parametrize("gamma", [0.1, 0.45, (0, 255), (0, 0, 0, 255, 255), (0,) * 299 + (255,)])
def test_odd_curves_keep_their_shape(bench, setup, gamma):
    chip = Chip(bench, bench.i2c(), setup, gamma=gamma)
    check_shape(codes_for(chip, levels_to_try(chip.top), False), (1 << chip.pwm_bits) - 1)


@pytest.mark.parametrize("setup", EVERY_SETUP)
def test_every_depth_from_off_to_top(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, gamma=2.2)
    assert (chip.leds.frame_bits, chip.leds.pwm_bits) == (chip.frame_bits, chip.pwm_bits)
    levels = [0, 1] + [chip.top * led // (chip.count - 1) for led in range(2, chip.count)]
    check_shape(codes_for(chip, levels), (1 << chip.pwm_bits) - 1)


@pytest.mark.parametrize("table", [GAMMA_32, GAMMA_64], ids=["32", "64"])
def test_a_table_may_be_any_sequence_and_is_copied(bench, table):
    chip = Chip(bench, bench.i2c(), "3196A", gamma=table)
    for given in (bytes(table), list(table)):
        chip.leds.gamma = given
    given[1:] = [255] * (len(table) - 1)
    chip.draw([0, 1, 85, 170, 254, 255])
    chip.show()
    assert tuple(chip.leds.gamma) == table
    if table is GAMMA_64:  # a third and two thirds of the way are entries 21 and 42
        assert chip.model.duty[2:4] == [38, 124]


@pytest.mark.parametrize("setup", ["3236A", "3240-wide"])
def test_going_back_to_gamma_1_makes_the_level_the_code(bench, setup):
    chip = Chip(bench, bench.i2c(), setup, gamma=2.2, brightness=0.5)
    chip.draw(1)
    chip.show()
    chip.set(gamma=1, brightness=1)
    chip.leds.show()
    assert chip.model.duty == chip.levels


@pytest.mark.parametrize("setup", EVERY_SETUP)
def test_brightness_is_linear_and_only_0_darkens(bench, setup):
    chip = Chip(bench, bench.i2c(), setup, gamma=3)
    chip.draw([0, 1, chip.top] + [chip.top // 2] * (chip.count - 3))
    for brightness in (0.25, 1e-9, 0):
        chip.set(brightness=brightness)
        chip.show()
        lit = [bool(code) for code in chip.model.duty]
        assert lit == [False] + [brightness > 0] * (chip.count - 1)
        assert chip.leds.brightness == brightness


def test_brightness_resolves_one_part_in_4096(bench):
    chip = Chip(bench, bench.i2c(), "3240-wide")
    chip.leds[0] = 65535
    for step in (1, 2, 2047, 2048, 4095, 4096):
        chip.leds.brightness = step / 4096
        chip.leds.show()
        assert abs(chip.model.duty[0] - 65535 * step / 4096) <= 2


def test_chips_with_other_curves_do_not_disturb_each_other(bench):
    i2c = bench.i2c()
    chips = [Chip(bench, i2c, setup, gamma=2) for setup in ("3236A", "3196A", "3240-12")]
    chips[1].set(gamma=3)
    for chip in chips:
        chip.draw(1)
        chip.show()


@pytest.mark.parametrize("setup", cases(CHIPS + ("3766-five", "3766-pairs-12"), 0, 5))
def test_scales_repeat_and_read_back_the_real_values(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    chip.fill(200)
    chip.leds.show()
    full = chip.model.peak_ma[0]
    chip.set(scales=[1, 0.72, 0.31, 0])
    chip.show()
    scales = chip.leds.scales
    assert len(scales) == (18 if "3766" in setup else chip.count) and scales[4:6] == scales[:2]
    assert [peak / full for peak in chip.model.peak_ma[:3]] == pytest.approx(scales[:3], abs=1e-4)
    assert scales[3] == chip.model.ma[3] == 0
    chip.leds.scales = scales
    assert traffic(bench, chip.leds.show) == (0, 0)
    chip.set(scales=(1,))
    chip.show()


@pytest.mark.parametrize("setup", SCANNERS)
def test_current_rounds_down_and_reads_back_the_real_value(bench, setup):
    chip = Chip(bench, bench.i2c(), setup)
    chip.leds[0] = 255
    for asked in (0, 0.05, 1, 10, 22.5):
        chip.leds.current_ma = asked
        chip.leds.show()
        real = chip.leds.current_ma
        assert asked - 0.16 < real <= asked and chip.model.peak_ma[0] == pytest.approx(real, 1e-4)


@pytest.mark.parametrize("setup", SCANNERS)
def test_a_current_that_was_read_back_stays_on_its_step(bench, setup):
    """Boards have single-precision floats."""
    leds = Chip(bench, bench.i2c(), setup).leds
    for tenths in range(1, 230, 19):
        leds.current_ma = tenths / 10
        real = leds.current_ma
        leds.current_ma = real
        assert leds.current_ma == real


@pytest.mark.parametrize("setup, legal", [("3236A", 3000), ("3766", 9000), ("3240-12", 1953)])
def test_a_frequency_within_5_percent_selects_the_legal_one(bench, i2c, setup, legal):
    chip = Chip(bench, i2c, setup)
    default = chip.leds.frequency
    for factor in (0.96, 1.04):
        chip.set(frequency=legal * factor)
        chip.show()
        assert chip.leds.frequency == legal
    for factor in (0.94, 1.06):
        with pytest.raises(ValueError, match=str(legal)):
            chip.leds.frequency = legal * factor
    chip.leds.frequency = None
    assert chip.leds.frequency == default and not 300 <= default <= 18_000


@pytest.mark.parametrize("setup", cases(["3236A", "3766", "3766-12", "3240", "3240-wide"], 1))
def test_the_defaults_neither_hum_nor_ghost(bench, setup):
    model = Chip(bench, bench.i2c(), setup).model
    assert not 300 <= model.frequency <= 18_000
    assert "3766" not in setup or tuple(model.deghost) == pytest.approx((3.2, 3.2))


@pytest.mark.parametrize("setup", cases(["3236A", "3236A-wide", "3741-two"], 0))
def test_stay_lit_false_keeps_the_hue_of_a_dim_colour(bench, setup):
    chip = Chip(bench, bench.i2c(), setup, gamma=2.2)
    leds = chip.leds
    leds[0:3] = [level * (chip.top // 255) for level in (20, 6, 1)]
    for stay_lit, codes in ((True, [1, 1, 1]), (False, [1, 0, 0]), (True, [1, 1, 1])):
        leds.stay_lit = stay_lit
        leds.show()
        assert chip.model.duty[:3] == codes and leds.stay_lit is stay_lit
    chip.start(stay_lit=False, brightness=0.1)
    chip.leds[0:3] = [level * (chip.top // 255) for level in (20, 6, 4)]
    chip.leds.show()
    assert chip.model.duty[:3] == [2, 1, 0]
    with pytest.raises(ValueError, match="stay_lit"):
        chip.leds.stay_lit = "no"
