"""With strict=False a model notes each breach, and then does what the chip most likely does."""

import pytest

from issi_sim import chips
from issi_sim.chips.is31fl3196a import Cascade
from issi_sim.clock import Clock
from issi_sim.errors import DatasheetError
from issi_sim.pins import Net
from support.raw import Alone, OnBus, about, lit, send

# Bytes that take a chip from power-on to LED 0 at code 128.
LIT_3236A = "00 01; 26 01; 01 80; 25 00; "
LIT_3766 = "01 80; FF C5; FE 01; 49 FF; 60 B1 FF; FD 00; "
LIT_3240 = "00 01; 4B FF; 6E FF; 03 80; 49 00; "
LIT_3196A = "00 01; 07 80; 10 00; "


@pytest.mark.parametrize("name", ["IS31FL3236A", "IS31FL3236"])
def test_the_traffic_of_qmks_driver_lights_the_chip(bench, name):
    """As drivers/led/issi/is31fl3236.c sends it for twelve RGB keys."""
    raw = OnBus(bench, name, strict=False, dirty=1)
    raw.send("4F 00; 00 01")
    for register in list(range(0x01, 0x25)) + list(range(0x26, 0x4A)):
        raw.send("%02X 00" % register)
    raw.send("4B 00; 25 01")
    for register in range(0x26, 0x4A):
        raw.send("%02X 01" % register)
    assert lit(raw.chip) == {}
    for frame in ([255, 64, 0] * 12, list(range(36))):
        before = raw.chip.duty
        raw.write(bytes([0x01] + frame))
        assert raw.chip.duty == before
        raw.send("25 01")
        assert raw.chip.duty == frame
    assert raw.chip.peak_ma[35] == about(23.05)
    rules = [text.split(": ")[1] for text in raw.chip.violations]
    no_frequency = ["write to undocumented register 4Bh"] if name == "IS31FL3236" else []
    assert rules == no_frequency + ["register 25h takes only 00h, not 01h"] * 3


@pytest.mark.parametrize(
    "name, traffic, rule, light",
    [
        ("IS31FL3236A", LIT_3236A + "01 40; 25 FF", "25h takes only", {0: 64}),
        ("IS31FL3236A", LIT_3236A + "4F 01", "4Fh takes only", {}),
        ("IS31FL3236A", LIT_3236A + "4E 07 00", "undocumented register 4Eh", {}),
        ("IS31FL3235A", "00 01; 2A 01; 04 11 80; 25 00", "undocumented register 04h", {0: 128}),
        ("IS32FL3240", LIT_3240 + "03 40; 49 01", "49h takes only", {0: 64}),
        ("IS32FL3240", LIT_3240 + "7F AE", "7Fh takes only", {}),
        ("IS32FL3240", LIT_3240 + "00 77", "Table 4", {0: 128}),
        ("IS31FL3196A", LIT_3196A + "07 40; 10 01", "10h takes only", {0: 64}),
        ("IS31FL3196A", LIT_3196A + "FF 01", "FFh takes only", {}),
        ("IS31FL3196A", LIT_3196A + "07 01 02 03; 10 00", "burst", {0: 1, 1: 2, 2: 3}),
        ("IS31FL3196A", LIT_3196A + "06 17", "undefined channel", {0: 128}),
        ("IS31FL3199", "FF 00 01; 07 80; 10 00", "undocumented register 100h", {0: 128}),
        ("IS31FL3766", LIT_3766 + "FF C5; FE 00; 01 40; FF C5; FE 01; FD 01", "FDh", {0: 64}),
        ("IS31FL3766", LIT_3766 + "DF 00", "DFh takes only AEh", {0: 128}),
        ("IS31FL3766", LIT_3766 + "FF C5; FF 5C; FE 00; 61 00", "FFh takes only", {}),
        ("IS31FL3766", LIT_3766 + "FF C5; FE 02; 61 00", "no page 2", {}),
        ("IS31FL3766", LIT_3766 + "66 3F", "read-only", {0: 128}),
        ("IS31FL3766", LIT_3766 + "60 01", "undefined SWS", {0: 128}),
        ("IS31FL3766", LIT_3766 + "63 07", "Table 9", {0: 128}),
        ("IS31FL3766", LIT_3766 + "64 18", "spread spectrum range", {0: 128}),
        ("IS31FL3766", LIT_3766 + "65 87", "undefined SW", {0: 128}),
    ],
)
def test_a_breach_is_noted_once_and_the_chip_goes_on(name, traffic, rule, light):
    raw = Alone(name, strict=False)
    raw.send(traffic)
    raw.wait(ms=10)
    assert lit(raw.chip) == light
    assert [rule in text for text in raw.chip.violations] == [True]
    with pytest.raises(DatasheetError, match=rule):
        Alone(name).send(traffic)


def test_a_time_update_with_the_wrong_value_starts_the_breath():
    raw = Alone("IS31FL3196A", strict=False)
    raw.send(LIT_3196A + "03 10; 1A 01; 26 FF")
    raw.wait(ms=260)  # half of the rise that was just latched
    assert lit(raw.chip) == {0: 64} and len(raw.chip.violations) == 1


def test_a_chip_that_is_known_not_to_step_keeps_the_last_byte_of_a_burst():
    raw = Alone("IS31FL3196A", strict=False, auto_increment=False)
    raw.send("00 01; 07 01 02 03; 10 00")
    assert lit(raw.chip) == {0: 3}


@pytest.mark.parametrize(
    "name, before, register, answer",
    [
        ("IS31FL3236A", "00 01", 0x00, "FF FF"),
        ("IS32FL3240", "03 80", 0x02, "00 80"),
        ("IS32FL3240", "6E 12", 0x6E, "12 00"),
        ("IS31FL3766", "FF C5", 0xFE, "00 C5"),
    ],
)
def test_a_forbidden_read_is_answered(name, before, register, answer):
    raw = Alone(name, strict=False)
    raw.send(before)
    assert raw.read(register, 2) == answer and len(raw.chip.violations) == 1


def test_a_clock_that_is_too_fast_still_gets_through(bench):
    raw = OnBus(bench, "IS31FL3236A", frequency=1_000_000, strict=False)
    raw.send(LIT_3236A)
    assert lit(raw.chip) == {0: 128} and "too fast" in raw.chip.violations[0]


def test_two_leaders_breathe_and_their_follower_stands_still():
    clock, cascade = Clock(), Cascade()
    trio = [
        chips.create("IS31FL3196A", clock, address, cascade=cascade, strict=False)
        for address in (0x64, 0x65, 0x66)
    ]
    send(trio[2], "04 80")
    for chip in trio:
        send(chip, LIT_3196A + "03 10; 26 00")
    clock.advance(130_000_000)
    assert [chip.duty[0] for chip in trio] == [64, 64, 0]
    assert [len(chip.violations) for chip in trio] == [0, 1, 0]


@pytest.mark.parametrize(
    "edges, low_ns, rule, level",
    [
        (15, 2000, "more than 14", 1),
        (40, 2000, "more than 14", 1),
        (2, 100, "too short", 13),
        (2, 100_000, "undefined", 13),
    ],
)
def test_a_backlight_lights_after_a_bad_burst(edges, low_ns, rule, level):
    clock, pin = Clock(), Net()
    chip = chips.create("IS31BL3228A", clock, pin=pin, strict=False)
    for _ in range(edges):
        pin.drive(0)
        clock.advance(low_ns)
        pin.drive(1)
        clock.advance(2000)
    clock.advance(1_000_000)
    assert chip.level == level
    assert [rule in text for text in chip.violations] == [True]
