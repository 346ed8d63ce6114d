"""The IS31FL3196A and IS31FL3199 models, fed the datasheet's bytes."""

import pytest

from issi_sim.pins import Net
from support.raw import Alone, OnBus, about, lit

NAME = "IS31FL3196A"
# OUT1 peaks at 200: 260 ms of delay, then 1040 up, 260 on, 2080 down and 520 off.
BREATHE = "00 01; 03 10; 11 01; 1A 92; 1D 02; 07 C8; 10 00; 26 00"


def codes_at(raw, times_ms):
    codes = []
    for ms in times_ms:
        raw.wait(ms=ms - raw.clock.ns // 1_000_000)
        codes.append(raw.chip.duty[0])
    return codes


def test_enable_bits_and_pwm_wait_for_the_update(bench):
    raw = OnBus(bench, NAME)
    raw.send("FF 00; 00 01; 07 B5; 0A 80")
    assert lit(raw.chip) == {} and raw.chip.register(0x01) == 0x77
    raw.send("10 00; 01 10")
    assert lit(raw.chip) == {0: 0xB5, 3: 128}
    assert raw.chip.ma[0] == about(14.14)
    raw.send("10 00")
    assert lit(raw.chip) == {3: 128}


def test_the_update_works_in_shutdown(bench):
    raw = OnBus(bench, NAME)
    raw.send("0C 01; 10 00; 00 01")
    assert lit(raw.chip) == {5: 1}


def test_currents(bench):
    raw = OnBus(bench, NAME)
    for code, ma in enumerate((20, 15, 10, 5, 40, 35, 30, 25)):
        raw.send("00 01; 04 %X0" % code)
        assert raw.chip.current_ma == ma and raw.chip.peak_ma == [ma] * 6


@pytest.mark.parametrize(
    "text, times",
    [
        ("1A 27; 1D 15", (0, 0.1, 520, 0.1, 2600)),
        ("1A 12", (0, 1040, 260, 1040, 0)),
        ("1A 03", (0, 2080, 0, 2080, 0)),
        ("11 3F; 1A 74; 1D 3F", (31200, 4160, 16640, 4160, 31200)),
        ("1A F4", (0, 4160, 16640, 8320, 0)),
    ],
)
def test_times_wait_for_their_own_update(bench, text, times):
    raw = OnBus(bench, NAME)
    raw.send(text + "; 10 00")
    assert raw.chip.breath_ms(0) == (0, 260, 0, 260, 0)
    raw.send("26 00")
    assert raw.chip.breath_ms(0) == about(times)


def test_features(bench):
    raw = OnBus(bench, NAME)
    chip = raw.chip
    assert (chip.audio_gain_db, chip.agc, chip.breathing_mark) == (None, "fast", None)
    raw.send("00 01; 03 05; 04 27; 05 10; 06 15")
    assert (chip.audio_gain_db, chip.agc, chip.current_ma) == (21, "slow", 10)
    assert chip.hold == ["on", None] and chip.breathing_mark == 5
    raw.send("03 32; 04 80; 05 22")
    assert chip.breathing == [True, True] and chip.agc is None and chip.hold == [None, "off"]
    assert chip.follower and chip.breathing_mark is None


def test_a_breath_waits_once_and_then_loops():
    raw = Alone(NAME)
    raw.send(BREATHE)
    times = (260, 780, 1300, 1560, 2600, 3640, 4160, 4680, 3900 * 1000 + 780)
    assert codes_at(raw, times) == [0, 100, 200, 200, 100, 0, 0, 100, 100]


@pytest.mark.parametrize("ramp, codes", [("10", [100, 200, 200, 200]), ("11", [100, 200, 100, 0])])
def test_hold(ramp, codes):
    raw = Alone(NAME)
    raw.send("05 %s; %s" % (ramp, BREATHE))
    assert codes_at(raw, (780, 1300, 2600, 4680)) == codes
    assert raw.chip.crest_ma == raw.chip.total_ma


def test_the_record_sees_a_breath_that_nobody_watched():
    raw = Alone(NAME)
    raw.send(BREATHE)
    raw.chip.clear_history()
    assert raw.clock.next_ns is None
    raw.wait(ms=4000)
    assert raw.chip.total_ma == 0 and raw.chip.most_ma == about(15.625)
    shown = [(round(seconds * 1000), duty[0]) for seconds, duty, _ in raw.chip.history]
    assert (1300, 200) in shown and (1560, 200) in shown and (3640, 0) in shown
    assert shown == sorted(shown)


def test_only_the_time_update_restarts_a_breath():
    raw = Alone(NAME)
    raw.send(BREATHE)
    raw.wait(ms=780)
    raw.send("07 64; 10 00")
    assert raw.chip.duty[0] == 50 and raw.chip.restarts == 1
    raw.send("26 00")
    assert raw.chip.duty[0] == 0 and raw.chip.restarts == 2


@pytest.mark.parametrize("by_pin", [False, True])
def test_shutdown_halts_a_breath_until_the_time_update(by_pin):
    sdb = Net()
    sdb.drive(1)
    raw = Alone(NAME, sdb=sdb)
    raw.send(BREATHE)
    if by_pin:
        sdb.drive(0)
    raw.send("26 00" if by_pin else "00 00; 26 00; 00 01")
    sdb.drive(1)
    assert codes_at(raw, [1300]) == [0] and raw.chip.breathing == [False, False]
    raw.send("26 00")
    assert codes_at(raw, [2600]) == [200]


@pytest.mark.parametrize("ramp", ["05", "06"])
def test_ramp_codes_5_and_6_do_not_breathe(ramp):
    raw = Alone(NAME)
    raw.send(BREATHE + "; 1A %s; 26 00" % ramp)
    assert raw.chip.breathing == [False, False] and lit(raw.chip) == {0: 200}


@pytest.mark.parametrize(
    "text, edges",
    [
        ("06 10", [(0, 1), (1300, 0), (3640, 1), (5200, 0), (7540, 1)]),
        ("06 11", [(0, 1), (1040, 0), (3380, 1), (4420, 0), (6760, 1), (7800, 0)]),
        ("06 10; 05 10", [(0, 1), (1300, 0)]),
        ("06 13", [(0, 1)]),
        ("04 80; 06 10", []),
    ],
)
def test_the_mark_is_low_from_the_end_of_t1_to_the_end_of_t3(text, edges):
    mark, seen = Net(), []
    raw = Alone(NAME, mark=mark)
    mark.listen(lambda level: seen.append((raw.clock.ns // 1_000_000, level)))
    raw.send(text + "; " + BREATHE)
    raw.wait(ms=8000)
    assert seen == edges


def test_audio():
    raw = Alone(NAME)
    raw.send("00 01; 03 06; 04 04; 07 FF; 10 00")
    assert lit(raw.chip) == {}
    raw.chip.play(0.8)
    assert raw.chip.peak_ma[0] == about(18)
    raw.send("04 02")
    assert raw.chip.peak_ma[0] == about(9.02)
    for louder in ("04 07", "04 00; 03 04"):
        raw.send(louder)
        assert raw.chip.peak_ma[0] == 20


@pytest.mark.parametrize(
    "text, rule",
    [
        ("07 01 02", "no auto-increment"),
        ("02 00", "undocumented register 02h"),
        ("0D 00", "undocumented register 0Dh"),
        ("17 00", "undocumented register 17h"),
        ("1C 00", "undocumented register 1Ch"),
        ("23 00", "undocumented register 23h"),
        ("10 01", "takes only 00h"),
        ("06 16", "undefined channel code 6"),
    ],
)
def test_rules(text, rule):
    raw = Alone(NAME)
    raw.send("00 01; 07 80; 10 00")
    raw.refuses(text, rule)


def test_a_burst_with_auto_increment(bench):
    raw = OnBus(bench, NAME, auto_increment=True)
    raw.send("00 01; 07 01 02; 10 00")
    assert lit(raw.chip) == {0: 1, 1: 2}


def test_3199_has_a_third_group(bench):
    raw = OnBus(bench, "IS31FL3199")
    raw.send("00 01; 07 01 02 03 04 05 06 07 08 09 00")
    assert raw.chip.duty == [1, 2, 3, 4, 5, 6, 7, 8, 9]
    raw.send("01 00 05; 10 00")
    assert lit(raw.chip) == {6: 7, 8: 9}
    raw.send("03 40 00 44 18; 19 01; 1C 12; 25 02; 26 00")
    assert raw.chip.breathing == [False, False, True] and raw.chip.hold == [None, None, "off"]
    assert raw.chip.breath_ms(8) == (260, 1040, 260, 1040, 520) and raw.chip.breathing_mark == 8
