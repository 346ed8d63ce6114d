"""The IS31FL3236A model and its siblings, fed the datasheet's bytes."""

import pytest

from support.raw import Alone, OnBus, about, lit

ALL_ON = "00 01; 26" + " 01" * 36


def test_first_last_and_whole_frame(bench):
    raw = OnBus(bench, "IS31FL3236A")
    raw.send("4F 00; " + ALL_ON + "; 01 40; 25 00")
    assert lit(raw.chip) == {0: 64}
    raw.send("24 FF; 25 00")
    assert lit(raw.chip) == {0: 64, 35: 255}
    raw.write(bytes([0x01] + list(range(100, 136))))
    raw.send("25 00")
    assert raw.chip.duty == list(range(100, 136))


def test_pwm_and_control_wait_for_the_update(bench):
    raw = OnBus(bench, "IS31FL3236A")
    raw.send("00 01; 26 01; 01 FF")
    assert lit(raw.chip) == {} and raw.chip.register(0x01) == 0xFF
    raw.send("25 00; 26 00")
    assert lit(raw.chip) == {0: 255}
    raw.send("25 00")
    assert lit(raw.chip) == {}


def test_control_bytes_after_the_update_in_one_burst_wait_for_the_next(bench):
    raw = OnBus(bench, "IS31FL3236A")
    raw.send("00 01" + " 10" * 36 + " 00" + " 01" * 36 + " 00")
    assert lit(raw.chip) == {} and raw.chip.latches == 1
    raw.send("25 00")
    assert raw.chip.duty == [16] * 36


def test_dividers(bench):
    raw = OnBus(bench, "IS31FL3236A")
    raw.send("00 01; 26 03 01 05 07 06; 25 00")
    assert raw.chip.peak_ma[:5] == about([11.52, 23.05, 7.68, 5.76, 0])
    assert raw.chip.dividers[:5] == [2, 1, 3, 4, 4]
    assert raw.chip.enabled[:5] == [True, True, True, True, False]


@pytest.mark.parametrize("r_ext, peak, average", [(3300, 23.05, 16.29), (2000, 38.03, 26.88)])
def test_current(bench, r_ext, peak, average):
    raw = OnBus(bench, "IS31FL3236A", r_ext=r_ext)
    raw.send("00 01; 26 01; 01 B5; 25 00")
    assert raw.chip.peak_ma[0] == about(peak)
    assert raw.chip.ma[0] == about(average) and raw.chip.total_ma == about(average)


def test_blank_frequency_shutdown_and_reset_act_at_once(bench):
    raw = OnBus(bench, "IS31FL3236A")
    chip = raw.chip
    raw.send(ALL_ON + "; 01 40; 25 00; 4A 01")
    assert chip.blank and lit(chip) == {} and chip.frequency == 3000
    raw.send("4A 00; 4B 01")
    assert lit(chip) == {0: 64} and chip.frequency == 22000
    raw.send("00 00")
    assert lit(chip) == {}
    raw.send("00 01")
    assert lit(chip) == {0: 64}
    raw.send("4F 00; 00 01")
    assert lit(chip) == {} and chip.frequency == 3000 and chip.register(0x26) == 0


@pytest.mark.parametrize("honoured, shown", [(True, {0: 64}), (False, {})])
def test_update_in_shutdown(bench, honoured, shown):
    raw = OnBus(bench, "IS31FL3236A", update_in_shutdown=honoured)
    raw.send("26 01; 01 40; 25 00; 00 01")
    assert lit(raw.chip) == shown


@pytest.mark.parametrize(
    "name, text, rule",
    [
        ("IS31FL3236A", "4C 00", "undocumented register 4Ch"),
        ("IS31FL3236A", "4A 00 00 00", "undocumented register 4Ch"),
        ("IS31FL3236A", "25 01", "25h takes only 00h"),
        ("IS31FL3236A", "4F 01", "4Fh takes only 00h"),
        ("IS31FL3236", "4B 01", "undocumented register 4Bh"),
        ("IS31FL3235A", "04 00", "undocumented register 04h"),
        ("IS31FL3235A", "20 00 00", "undocumented register 21h"),
        ("IS31FL3235A", "29 00", "undocumented register 29h"),
        ("IS31FL3235A", "45 00 00", "undocumented register 46h"),
    ],
)
def test_rules(name, text, rule):
    Alone(name).refuses(text, rule)


def test_3235a_map(bench):
    raw = OnBus(bench, "IS31FL3235A")
    raw.send("00 01; 2A 01; 45 01; 05 11; 20 22; 25 00; 4B 01")
    assert raw.chip.duty == [0x11] + [0] * 26 + [0x22]
    assert raw.chip.frequency == 22000
