"""The IS32FL3240 model, fed the datasheet's bytes."""

import pytest

from issi_sim.errors import DatasheetError
from support.raw import Alone, OnBus, about, lit

NAME = "IS32FL3240"
SCALING = "4B" + " FF" * 5 + "; 51" + " FF" * 10 + "; 5D" + " FF" * 10 + "; 68" + " FF" * 5


def run(raw, control="07"):
    raw.send("00 %s; %s; 6E FF" % (control, SCALING))
    return raw


@pytest.mark.parametrize(
    "out, pwm, scaling",
    [
        (1, "03", "4B"),
        (5, "0B", "4F"),
        (6, "0F", "51"),
        (15, "21", "5A"),
        (16, "27", "5D"),
        (25, "39", "66"),
        (26, "3D", "68"),
        (30, "45", "6C"),
    ],
)
def test_channel_map(bench, out, pwm, scaling):
    raw = OnBus(bench, NAME)
    raw.send("00 07; 6E FF; %s FF; %s 34 12" % (scaling, pwm))
    assert lit(raw.chip) == {} and raw.read(int(pwm, 16), 2) == "34 12"
    raw.send("49 00")
    assert lit(raw.chip) == {out - 1: 0x1234}


@pytest.mark.parametrize("r_ext, most", [(3300, 23.18), (2000, 38.25)])
def test_current_with_the_high_byte_ignored(bench, r_ext, most):
    raw = run(OnBus(bench, NAME, r_ext=r_ext), "01")
    raw.send("03 AA 77; 49 00")
    assert lit(raw.chip) == {0: 170}
    assert raw.chip.peak_ma[0] == about(most * 0.9922)
    assert raw.chip.ma[0] == about(15.27 * 3300 / r_ext)


@pytest.mark.parametrize(
    "pms, bits, hz",
    [
        (0, 8, (62500, 31250, 3906, 1953, 977, 488, 244, 122)),
        (1, 10, (15625, 7813, 977, 488, 244, 122)),
        (2, 12, (3906, 1953, 244, 122)),
        (3, 16, (244, 122)),
    ],
)
def test_the_twenty_pairs_and_no_others(pms, bits, hz):
    raw = run(Alone(NAME))
    raw.send("03 FF FF; 49 00")
    for osc in range(8):
        raw.send("6E 00; 00 %02X" % (osc << 4 | pms << 1 | 1))
        if osc < len(hz):
            raw.send("6E FF")
            assert raw.chip.frequency == about(hz[osc])
            assert raw.chip.pwm_bits == bits and lit(raw.chip) == {0: 2**bits - 1}
        else:
            raw.refuses("6E FF", "Table 4 marks NA")


def test_update_needs_ssd(bench):
    raw = run(OnBus(bench, NAME), "00")
    raw.send("03 80; 49 00; 00 01")
    assert lit(raw.chip) == {} and raw.chip.latches == 0


@pytest.mark.parametrize(
    "gated, control, gcc", [(True, "01", "00"), (True, "00", "FF"), (False, "00", "00")]
)
def test_reset(bench, gated, control, gcc):
    raw = run(OnBus(bench, NAME, reset_needs_running=gated), control)
    raw.send("7F 00")
    assert raw.read(0x6E) == gcc and not raw.chip.running


@pytest.mark.parametrize("latched, before_update", [(False, 11.54), (True, 23.0)])
def test_scaling_immediate_or_latched(latched, before_update):
    raw = run(Alone(NAME, scaling_latched=latched))
    raw.send("49 00; 4B 80")
    assert raw.chip.peak_ma[0] == about(before_update)
    raw.send("49 00")
    assert raw.chip.peak_ma[0] == about(11.54)


def test_phase_spread_and_dc(bench):
    raw = run(OnBus(bench, NAME), "01")
    chip = raw.chip
    raw.send("70 BF; 78 16")
    assert chip.phase_shift and chip.phase_invert == 0x3F
    assert chip.spread_spectrum == about((15, 0.82)) and chip.dc_groups == ()
    raw.send("78 60")
    assert chip.spread_spectrum is None and chip.dc_groups == (0, 1)
    assert chip.duty == [256] * 20 + [0] * 10
    assert chip.total_ma == about(20 * 23.0)


def test_roll_off_and_a_flag_that_needs_rewriting(bench):
    raw = run(OnBus(bench, NAME))
    raw.send("77 82")
    assert raw.chip.thermal_rolloff == about((100, 0.55))
    raw.chip.heat(100)
    assert raw.chip.peak_ma[0] == about(23.0)
    raw.chip.heat(101)
    assert raw.chip.peak_ma[0] == about(12.65) and raw.chip.overheated
    assert raw.read(0x77) == "82"
    raw.send("77 82")
    assert raw.read(0x77) == "92"


def ready_to_scan(**options):
    """OUT1, OUT16 and OUT30 are open and OUT6 is shorted. Two periods take 8.2 ms."""
    raw = run(Alone(NAME, **options))
    raw.send("6E 01; 03 FF; 0F FF; 27 FF; 45 FF; 49 00")
    for led in (0, 15, 29):
        raw.chip.open_led(led)
    raw.chip.short_led(5)
    return raw


@pytest.mark.parametrize(
    "text, result",
    [
        ("71 03", "02 00 08 00 04"),
        ("71 02", "80 00 00 00 00"),
        ("71 01", "00 00 00 00 00"),
        ("71 03; 71 02", "00 00 00 00 00"),
        ("6E 02; 71 03", "00 00 00 00 00"),
        ("00 06; 71 03", "00 00 00 00 00"),
        ("4B 00; 71 03", "00 00 08 00 04"),
        ("45 00; 49 00; 71 03", "02 00 08 00 00"),
    ],
)
def test_scan_and_its_preconditions(text, result):
    raw = ready_to_scan()
    raw.send(text)
    raw.wait(ms=8)
    assert raw.read(0x72, 5) == "00 00 00 00 00"
    raw.wait(ms=1)
    assert raw.read(0x72, 5) == result


def test_unused_fault_bits_may_read_as_1():
    assert ready_to_scan(unused_fault_bits=1).read(0x72, 5) == "41 00 06 20 F8"


@pytest.mark.parametrize(
    "register", "01 02 0D 0E 23 26 3B 3C 47 48 4A 50 5B 5C 67 6D 6F 79 7E 80".split()
)
def test_gaps_are_undocumented(register):
    Alone(NAME).refuses(register + " 00", "undocumented register %sh" % register)


@pytest.mark.parametrize(
    "register, rule", [(0x49, "write-only"), (0x7F, "write-only"), (0x6F, "undocumented")]
)
def test_unreadable_registers(register, rule):
    with pytest.raises(DatasheetError, match=rule):
        Alone(NAME).read(register)
