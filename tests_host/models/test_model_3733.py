"""The models of the IS31FL3733 and IS31FL3733B against their datasheets."""

import pytest

from issi_sim.errors import DatasheetError
from support.raw import Alone, about, lit

pytestmark = pytest.mark.needs("shims")  # these take minutes on the emulated Pico

PAGE = ["FE C5; FD %02X; " % page for page in range(4)]


def started(name="IS31FL3733", **options):
    raw = Alone(name, **options)
    raw.send("00" + " FF" * 24 + "; " + PAGE[3] + "00 01 FF")
    return raw


@pytest.mark.parametrize(
    "led, switch, pwm", [(0, "00 01", "00"), (17, "02 02", "11"), (191, "17 80", "BF")]
)
def test_an_led_needs_its_switch_and_its_pwm(led, switch, pwm):
    raw = Alone("IS31FL3733")
    raw.send(PAGE[1] + pwm + " FF; " + PAGE[3] + "00 01 FF")
    assert lit(raw.chip) == {}
    raw.send(PAGE[0] + switch)
    assert lit(raw.chip) == {led: 255}
    assert raw.chip.ma[led] == about(3.27) and raw.chip.peak_ma[led] == about(41.84)


def test_the_total_follows_gcc_and_the_resistor():
    raw = started()
    raw.send(PAGE[1] + "00" + " FF" * 192)
    assert raw.chip.total_ma == about(628)
    raw = started(r_ext=10_000)
    raw.send("01 40; " + PAGE[1] + "00 80")
    assert raw.chip.peak_ma[0] == about(21) and raw.chip.total_ma == about(21 / 2 / 12.75)


def test_two_pictures_mix_during_a_write():
    raw = started()
    raw.send(PAGE[1] + "60" + " FF" * 96 + "; 00" + " FF" * 96 + " 00" * 96)
    assert raw.chip.total_ma == about(314) and raw.chip.most_ma == about(628)


def test_a_breath_left_on_defeats_pwm():
    raw = started()
    raw.send(PAGE[1] + "00 10 20; " + PAGE[2] + "01 02")
    assert lit(raw.chip) == {0: 0x10, 1: 0x20}
    raw.send(PAGE[3] + "00 03; 0E 00")
    assert lit(raw.chip) == {0: 0x10, 1: 255}
    raw.send(PAGE[2] + "01 00")
    assert lit(raw.chip) == {0: 0x10, 1: 0x20}


@pytest.mark.parametrize("keeps, page", [(False, 0), (True, 3)])
def test_reading_11h_resets(keeps, page):
    raw = started(reset_keeps_page=keeps)
    assert raw.chip.register(0x11) == 0 and raw.chip.running
    raw.read(0x11)
    assert not raw.chip.running and raw.chip.page == page and raw.chip.register(0x00, 0) == 0


def test_frequencies():
    raw = started("IS31FL3733B")
    raw.send(PAGE[1] + "00 01; " + PAGE[3])
    for config, hz in (("01", 8400), ("09", 4200), ("11", 26_700), ("19", 2100), ("21", 1050)):
        raw.send("00 " + config)
        assert raw.chip.frequency == hz
    raw.refuses("00 29", "Table 13 does not list")
    raw = started()
    raw.refuses(PAGE[1] + "00 01; " + PAGE[3] + "00 11", "Table 13 does not list")


@pytest.mark.parametrize(
    "name, ohms", [("IS31FL3733", (2000, 4000)), ("IS31FL3733B", (3000, 68_000))]
)
def test_deghost(name, ohms):
    raw = started(name)
    assert raw.chip.deghost == (None, None)
    raw.send("0F 03 04")
    assert raw.chip.deghost == ohms


def test_sync():
    raw = started()
    for config, role in (("41", "master"), ("81", "follower"), ("C1", None), ("01", None)):
        raw.send("00 " + config)
        assert raw.chip.sync == role


@pytest.mark.parametrize(
    "name, config, us", [("IS31FL3733", "05", 3264), ("IS31FL3733B", "25", 22_560)]
)
def test_one_trigger_finds_both_faults_after_two_scans(name, config, us):
    raw = started(name)
    raw.chip.open_led(17)
    raw.chip.short_led(191)
    raw.send("01 01; 00 %s; %s" % (config, PAGE[0]))
    raw.wait(us=us - 1)
    assert raw.read(0x1A) == "00"
    raw.wait(us=1)
    assert raw.read(0x18, 48) == "00 00 02" + " 00" * 44 + " 80"


def test_an_led_that_is_switched_off_keeps_its_old_result():
    raw = started()
    raw.chip.open_led(16)
    raw.chip.open_led(17)
    raw.send("01 01; 00 05")
    raw.wait(ms=4)
    raw.chip.mend_led(16)
    raw.chip.mend_led(17)
    raw.send(PAGE[0] + "02 FD; " + PAGE[3] + "00 01; 00 05; " + PAGE[0])
    raw.wait(ms=4)
    assert raw.read(0x1A) == "02"


def test_detection_may_need_light():
    raw = started(detection_needs_light=True)
    raw.chip.open_led(16)
    raw.chip.open_led(17)
    raw.send(PAGE[1] + "11 01; " + PAGE[3] + "01 01; 00 05; " + PAGE[0])
    raw.wait(ms=4)
    assert raw.read(0x1A) == "02"


@pytest.mark.parametrize("page, register", [(0, 0x11), (1, 0x00), (2, 0x00), (3, 0x01), (3, 0xF0)])
def test_settings_cannot_be_read(page, register):
    raw = started()
    raw.send(PAGE[page])
    with pytest.raises(DatasheetError, match="write-only"):
        raw.read(register)


def test_breaches():
    raw = started()
    raw.refuses("11 00", "read-only")
    raw.refuses("0E 01", "takes only 00h")
    raw.refuses("FE C5; FD 04", "no page 4")
    raw.refuses(PAGE[0] + "17 FF FF", "18h, which is read-only")
    raw.refuses(PAGE[1] + "BF 00 00", "undocumented register C0h on page 1")


def test_a_frame_sent_after_a_brown_out_is_not_blamed_for_its_page():
    raw = started()
    raw.send(PAGE[1])
    raw.chip.brown_out()
    raw.send("00" + " 55" * 192)
    assert raw.chip.register(0x17, 0) == 0x55 and raw.chip.violations == []
    raw.refuses(PAGE[0] + "48 00", "undocumented")
