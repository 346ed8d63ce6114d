"""The IS31FL3236A driver and its siblings, against the datasheet."""

import pytest

from issi_led.is31fl3235a import IS31FL3235A
from issi_led.is31fl3236 import IS31FL3236
from issi_led.is31fl3236a import IS31FL3236A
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

NAME = "IS31FL3236A"
FAMILY = [(IS31FL3236A, NAME), (IS31FL3236, "IS31FL3236"), (IS31FL3235A, "IS31FL3235A")]


@pytest.mark.parametrize("driver, name", FAMILY)
def test_addresses(bench, i2c, driver, name):
    check_addresses(bench, i2c, driver, name, (0x3C, 0x3D, 0x3E, 0x3F))


@pytest.mark.parametrize("driver, name", FAMILY)
def test_each_led_alone(bench, i2c, driver, name):
    chip = bench.add(name)
    check_each_led_alone(driver(i2c), chip, 0xB5, 0xB5)


def test_each_led_alone_from_a_16_bit_frame(bench, i2c):
    chip = bench.add(NAME)
    check_each_led_alone(IS31FL3236A(i2c, frame_bits=16), chip, 0xB5B5, 0xB5)


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("seed, honoured", [(0, True), (1, False)])
@pytest.mark.parametrize("driver, name", FAMILY)
def test_start_never_flashes(bench, bus_kind, driver, name, start, seed, honoured):
    _, chip = check_start(
        bench, bus_kind, driver, name, start, "00 00", dirty=seed, update_in_shutdown=honoured
    )
    assert set(chip.dividers) == {1}


def test_frame_bytes(bench, i2c):
    bench.add(NAME)
    leds = IS31FL3236A(i2c)
    leds[0] = 64
    assert shown(bench, leds) == ["01 40", "25 00"]
    leds[35] = 255
    assert shown(bench, leds) in (["24 FF", "25 00"], ["24 FF 00"])
    leds.fill(7)
    frame = "01" + " 07" * 36
    assert shown(bench, leds) in ([frame, "25 00"], [frame + " 00"])


def test_3235a_bytes(bench, i2c):
    chip = bench.add("IS31FL3235A")
    leds = IS31FL3235A(i2c, scales=[0.5] + [1] * 26 + [0.25])
    leds[0] = 64
    assert shown(bench, leds)[0] == "05 40"
    leds[27] = 255
    assert shown(bench, leds) == ["20 FF", "25 00"]
    assert registers(chip, "2A 2B 45 4B") == "03 01 07 01"


@pytest.mark.parametrize("r_ext, peak, average", [(3300, 23.05, 16.29), (2000, 38.03, 26.88)])
def test_current(bench, i2c, r_ext, peak, average):
    chip = bench.add(NAME, r_ext=r_ext)
    leds = IS31FL3236A(i2c, r_ext=r_ext)
    leds[0] = 0xB5
    leds.show()
    assert leds.r_ext == r_ext and leds.current_ma == about(peak)
    assert chip.total_ma == about(average)
    assert leds.draw_ma == pytest.approx(average, rel=0.05)


def test_dividers(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3236A(i2c)
    leds.fill(255)
    apply(leds, scales=(0.5, 1, 0.3, 0.25, 0.1, 0.8))
    assert registers(chip, "26 27 28 29 2B 49") == "03 01 05 07 01 01"
    assert list(leds.scales) == about([0.5, 1, 1 / 3, 0.25, 0, 1] * 6)
    assert chip.peak_ma == about([11.52, 23.05, 7.68, 5.76, 0, 23.05] * 6)
    apply(leds, scales=(0.25,))
    assert chip.dividers == [4] * 36 and chip.duty == [255] * 36


def test_blank_keeps_the_frame(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3236A(i2c)
    leds[3] = 9
    leds.show()
    leds.blank = True
    assert "4A 01" in shown(bench, leds) and lit(chip) == {} and leds.draw_ma == 0
    leds.blank = False
    assert "4A 00" in shown(bench, leds) and lit(chip) == {3: 9}


def test_blanking_and_a_new_frame_together_never_show_that_frame(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3236A(i2c)
    leds.fill(255)
    apply(leds, blank=True)
    leds.fill(1)
    apply(leds, blank=False)
    assert chip.duty == [1] * 36 and chip.most_ma == chip.total_ma


def test_frequency(bench, i2c):
    chip = bench.add(NAME)
    leds = IS31FL3236A(i2c)
    assert leds.frequency == chip.frequency == 22000
    leds.frequency = 2900
    assert "4B 00" in shown(bench, leds) and leds.frequency == 3000
    leds.frequency = 21600
    assert "4B 01" in shown(bench, leds) and leds.frequency == 22000


def test_the_3236_has_one_frequency(bench, i2c):
    bench.add("IS31FL3236")
    leds = IS31FL3236(i2c)
    assert leds.frequency == 3000
    check_refused(bench, i2c, IS31FL3236, leds, "frequency", 22000)


@pytest.mark.parametrize("honoured", [True, False])
def test_wake_shows_only_the_current_frame(bench, i2c, honoured):
    check_wake(bench, i2c, IS31FL3236A, NAME, update_in_shutdown=honoured)


@pytest.mark.parametrize(
    "name, value",
    [
        ("frequency", 10_000),
        ("frequency", float("nan")),
        ("frequency", "fast"),
        ("scales", (1.5,)),
        ("scales", (1, -0.1)),
        ("scales", ()),
        ("scales", (1,) * 37),
    ],
)
def test_illegal_settings(bench, i2c, name, value):
    bench.add(NAME)
    check_refused(bench, i2c, IS31FL3236A, IS31FL3236A(i2c), name, value)


@pytest.mark.parametrize(
    "options, legal", [({"r_ext": 1999}, "2000"), ({"address": 0x78}, "0x3[Cc]")]
)
def test_illegal_construction(bench, i2c, options, legal):
    bench.add(NAME)
    with pytest.raises(ValueError, match=legal):
        IS31FL3236A(i2c, **options)
    assert bench.sent() == []
