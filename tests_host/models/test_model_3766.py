"""The IS31FL3766 model, fed the datasheet's bytes."""

import pytest

from issi_sim.errors import DatasheetError
from issi_sim.pins import Net
from support.raw import Alone, OnBus, about, lit

PAGE_0 = "FF C5; FE 00; "
PAGE_1 = "FF C5; FE 01; "
SCALING = "49" + " FF" * 18 + "; "
NAME = "IS31FL3766"


def run(raw, config="B7"):
    raw.send(PAGE_1 + SCALING + "60 %s FF" % config)
    return raw


def test_the_unlock_covers_one_page_select(bench):
    raw = OnBus(bench, NAME)
    raw.send("FE 01")
    assert raw.chip.page == 0
    raw.send("FF C5")
    assert raw.read(0xFF) == "C5"
    raw.send("FE 01; FE 00")
    assert raw.chip.page == 1 and raw.read(0xFF) == "00"
    raw.send("FE 00 C5")
    assert raw.chip.page == 1


@pytest.mark.parametrize(
    "text, shown",
    [
        (PAGE_0 + "01 C3; 03 0A", {0: 0xC3A}),
        (PAGE_0 + "02 C3 A0", {18: 0xC3A}),
        (PAGE_0 + "04 C3 C3 AA", {36: 0xC3A, 54: 0xC3A}),
        (PAGE_0 + "13 00 00 00 BA 00 08 00 00 00", {37: 0xBA8}),
        (PAGE_0 + "DF AE", {84: 0xAE0}),
        (PAGE_0 + "F2 01", {103: 0x010}),
        (PAGE_1 + "01 01", {14: 0x010}),
        (PAGE_1 + "3E FF F0", {107: 0xFFF}),
    ],
)
def test_pwm_map(bench, text, shown):
    raw = run(OnBus(bench, NAME))
    raw.send(text)
    assert lit(raw.chip) == {}
    raw.send(PAGE_1 + "FD 00")
    assert lit(raw.chip) == shown


@pytest.mark.parametrize(
    "shift, config, bits, dither",
    [
        (1, "B1", 8, True),
        (1, "B3", 8, False),
        (1, "B5", 12, True),
        (1, "B7", 12, False),
        (1, "BF", 12, False),
        (2, "B1", 8, True),
        (2, "B3", 8, True),
        (2, "B5", 8, False),
        (2, "B7", 8, False),
        (2, "BF", 12, False),
    ],
)
def test_modes_under_each_position_of_pwmm(shift, config, bits, dither):
    raw = run(Alone(NAME, pwmm_shift=shift), config)
    raw.send("01 C3 00 0A; FD 00")
    assert (raw.chip.pwm_bits, raw.chip.dither) == (bits, dither)
    assert lit(raw.chip) == {14: 0xC3A if bits == 12 else 0xC3}


@pytest.mark.parametrize(
    "config, khz",
    [
        ("B1", (288, 144, 72, 36, 18, 9, 4.5, None)),
        ("B3", (72, 36, 18, 9, 4.5, 2.25, None, None)),
        ("B5", (72, 36, 18, None, None, 2.25, None, None)),
        ("B7", (4.8, 2.4, None, None, None, None, None, None)),
    ],
)
def test_frequencies_are_judged_only_when_lit(config, khz):
    raw = run(Alone(NAME), config)
    raw.send("01 80; FD 00")
    for pfs, expected in enumerate(khz):
        raw.send("61 00; 63 %02X" % pfs)
        if expected:
            raw.send("61 FF")
            assert raw.chip.frequency == round(expected * 1000)
        else:
            raw.refuses("61 FF", "PFS %d, a pair that Table 9 does not list" % pfs)


def test_the_writes_that_mend_an_illegal_setting_are_not_blamed():
    raw = run(Alone(NAME))
    raw.refuses("01 80; FD 00; 63 06", "Table 9")
    raw.send(PAGE_1 + "63 00")
    assert len(raw.chip.violations) == 1


def test_currents(bench):
    raw = run(OnBus(bench, NAME))
    raw.send("57 7F; 13 FF 00 0F; FD 00")
    assert raw.chip.peak_ma[14:16] == about([19.92, 40.0])
    assert raw.chip.ma[15] == about(5.92)
    raw.send("63 10")
    assert raw.chip.half_current and not raw.chip.low_power
    assert raw.chip.peak_ma[15] == about(20.0)


def test_features(bench):
    raw = OnBus(bench, NAME)
    chip = raw.chip
    assert chip.deghost == (None, None) and chip.spread_spectrum is None
    raw.send(PAGE_1 + "60 B1; 62 11 02 14")
    assert (chip.frequency, chip.refresh_hz) == (72000, 12000)
    assert chip.deghost == about((3.2, 3.2)) and not chip.phase_shift
    assert chip.spread_spectrum == (15, 4.0) and chip.spreading
    raw.send("62 C7 23 13")
    assert chip.deghost == (2.0, 0) and chip.phase_shift and chip.low_power
    assert chip.spread_spectrum == about((10, 1.1)) and not chip.spreading
    assert raw.read(0x60, 5) == "B1 00 C7 23 13"


@pytest.mark.parametrize(
    "config, slot, codes",
    [
        ("B1", "first", [1, 2, 3, 4, 5, 6]),
        ("C1", "first", [1, 2, 3, 4, 5]),
        ("E1", "first", [1, 3, 5]),
        ("E1", "last", [2, 4, 6]),
        ("F1", "first", [1, 4]),
        ("F1", "last", [3, 6]),
    ],
)
def test_rows(config, slot, codes):
    raw = run(Alone(NAME, gang_slot=slot), config)
    raw.send("01 01 02 00 03 04 00 05 06 00; FD 00")
    assert len(raw.chip.duty) == 18 * len(codes)
    assert raw.chip.duty[14::18] == codes
    assert raw.chip.ma[14] == about(40 * codes[0] / 256 / 1.125 / len(codes))


def test_update_needs_ssd_and_sdb():
    sdb = Net()
    raw = run(Alone(NAME, sdb=sdb))
    raw.send("01 80; FD 00; 60 B6")
    sdb.drive(1)
    raw.send("FD 00; 60 B7")
    assert raw.chip.latches == 0 and lit(raw.chip) == {}


def test_update_on_page_0():
    run(Alone(NAME)).refuses(PAGE_0 + "FD 00", "undocumented register FDh on page 0")
    raw = run(Alone(NAME, update_on_any_page=True))
    raw.send(PAGE_0 + "01 80; FD 00")
    assert lit(raw.chip) == {0: 0x800}


@pytest.mark.parametrize("works, page, gcc", [(True, 0, 0), (False, 1, 0xFF)])
def test_reset(bench, works, page, gcc):
    raw = run(OnBus(bench, NAME, reset_works=works))
    raw.send("DF AE")
    assert (raw.chip.page, raw.chip.register(0x61, 1)) == (page, gcc)


def test_a_dirty_chip_starts_on_either_page():
    assert [Alone(NAME, dirty=seed).chip.page for seed in (2, 3)] == [0, 1]


def test_a_browned_out_chip_forgives_a_host_that_is_on_the_wrong_page():
    raw = run(Alone(NAME))
    raw.chip.brown_out()
    raw.send(SCALING + "FD 00")
    assert raw.chip.register(0x49, 0) == 0xFF and raw.chip.register(0x49, 1) == 0
    raw.refuses(PAGE_0 + "52 00", "undocumented register 52h on page 0")


def test_scaling_0_alone_glows():
    raw = run(Alone(NAME))
    raw.send("01 FF; FD 00; 57 00")
    assert raw.chip.glowing == [14] and 0 < raw.chip.total_ma < 0.01
    for proper_off in ("61 00", "61 FF; 01 00; FD 00"):
        raw.send(proper_off)
        assert raw.chip.glowing == [] and raw.chip.total_ma == 0


@pytest.mark.parametrize(
    "text, rule",
    [
        (PAGE_0 + "00 00", "undocumented register 00h"),
        (PAGE_0 + "09 00 00", "undocumented register 0Ah"),
        (PAGE_0 + "F3 00 00", "undocumented register F4h"),
        ("3F 00 00", "undocumented register 40h on page 1"),
        ("5A 00 00", "undocumented register 5Bh"),
        ("FF 00 00", "undocumented register 100h"),
        ("66 00", "66h, which is read-only"),
        ("FF C4", "only 00h or C5h"),
        ("FF C5; FE 02", "no page 2"),
        ("DF A5", "takes only AEh"),
        ("FD 01", "takes only 00h"),
        ("60 01", "undefined SWS code 0h"),
        ("60 D1", "undefined SWS code Dh"),
        ("64 18", "spread spectrum range"),
        ("65 86", "undefined SW"),
    ],
)
def test_rules(text, rule):
    raw = run(Alone(NAME))
    raw.send("01 80; FD 00")
    raw.refuses(text, rule)


@pytest.mark.parametrize(
    "register, rule",
    [(0xFE, "write-only"), (0xFD, "write-only"), (0xDF, "write-only"), (0x69, "undocumented")],
)
def test_unreadable_registers(register, rule):
    with pytest.raises(DatasheetError, match=rule):
        run(Alone(NAME)).read(register)


def ready_to_scan(**options):
    """SW3 has CS1 and CS18 open and CS7 shorted. Two scans take 2.5 ms."""
    raw = run(Alone(NAME, **options))
    raw.send("61 20; 3A 10; " + PAGE_0 + "04 10; 70 10; " + PAGE_1 + "FD 00")
    raw.chip.open_led(36)
    raw.chip.open_led(53)
    raw.chip.short_led(42)
    return raw


@pytest.mark.parametrize(
    "text, result",
    [
        ("65 82", "01 00 20"),
        ("65 C2", "00 01 00"),
        ("65 81", "00 00 00"),
        ("61 0F; 65 82", "01 00 20"),
        ("61 40; 65 82", "01 00 20"),
        ("61 0E; 65 82", "00 00 00"),
        ("61 41; 65 82", "00 00 00"),
        ("61 41; 65 82; 61 20", "00 00 00"),
        ("62 11; 65 82", "00 00 00"),
        ("60 B6; 65 82", "00 00 00"),
        ("49 00; 65 82", "00 00 20"),
        ("3A 00; FD 00; 65 82", "01 00 00"),
    ],
)
def test_scan_and_its_preconditions(text, result):
    raw = ready_to_scan()
    raw.send(text)
    raw.wait(us=2499)
    assert raw.read(0x66, 3) == "00 00 00"
    raw.wait(us=2)
    assert raw.read(0x66, 3) == result


@pytest.mark.parametrize("continuous, result", [(True, "00 01 00"), (False, "01 00 20")])
def test_a_one_shot_scan_needs_rearming(continuous, result):
    raw = ready_to_scan(continuous_detection=continuous)
    for text, expected in (("65 82", "01 00 20"), ("65 C2", result), ("65 00; 65 C2", "00 01 00")):
        raw.send(text)
        raw.wait(ms=3)
        assert raw.read(0x66, 3) == expected
