"""The IS31FL3731's model against its datasheet."""

import pytest

from issi_sim.errors import DatasheetError
from issi_sim.pins import Net
from support.raw import Alone, OnBus, about, lit

pytestmark = pytest.mark.needs("shims")  # these take minutes on the emulated Pico

BLANK = "00" + " FF" * 18 + " 00" * (18 + 144)


def started(raw=None, **options):
    """Frames 0 and 1 blank with every LED switched on, and frame 0 on show."""
    raw = raw or Alone("IS31FL3731", **options)
    raw.send("FD 00; %s; FD 01; %s; FD 0B; 0A 01" % (BLANK, BLANK))
    return raw


def test_frames_power_up_as_noise_and_functions_as_zero():
    raw = Alone("IS31FL3731")
    raw.send("FD 0B")
    assert raw.read(0x00, 13) == " ".join(["00"] * 13)
    raw.send("0A 01")
    for frame in range(8):
        raw.send("01 %02X" % frame)
        assert len(lit(raw.chip)) > 40
    started(raw).send("01 00")
    assert lit(raw.chip) == {}
    raw.chip.brown_out()
    raw.send("FD 0B; 0A 01")
    assert len(lit(raw.chip)) > 40


def test_a_hidden_frame_appears_whole_at_the_flip():
    raw = started()
    chip = raw.chip
    raw.send("FD 01; 35 B5")
    assert lit(chip) == {} and chip.most_ma == 0
    raw.send("FD 0B; 01 01")
    assert lit(chip) == {17: 0xB5} and (chip.frame, chip.latches) == (1, 1)
    assert chip.ma[17] == about(2.287) and chip.peak_ma[17] == about(34)
    assert raw.read(0x07) == "01" and chip.register(0x35, 1) == 0xB5


@pytest.mark.parametrize(
    "led, pwm, switch",
    [(0, "24", "00 FE"), (8, "2C", "01 FE"), (17, "35", "02 FD"), (143, "B3", "11 7F")],
)
def test_table_7(led, pwm, switch):
    raw = started()
    raw.send("FD 00; %s 40" % pwm)
    assert lit(raw.chip) == {led: 0x40}
    raw.send(switch)
    assert lit(raw.chip) == {} and raw.chip.total_ma == 0


@pytest.mark.parametrize("r_ext, ma", [(20_000, 464), (10_000, 928)])
def test_all_leds_at_full(r_ext, ma):
    raw = started(r_ext=r_ext)
    raw.send("FD 00; 24" + " FF" * 144)
    assert raw.chip.total_ma == about(ma)


def test_writing_the_frame_on_show_mixes_two_pictures():
    raw = started()
    raw.send("FD 00; 6C" + " FF" * 72 + "; 24" + " FF" * 72 + " 00" * 72)
    assert raw.chip.total_ma == about(232) and raw.chip.most_ma == about(464)


@pytest.mark.parametrize(
    "stale, shown",
    [
        ("01 00", {0: 0x20, 1: 0x10}),
        ("00 08", {0: 0x20, 1: 0x10}),  # auto play, from frame 0
        ("00 10", {0: 0x20, 1: 0x10}),  # audio play
        ("05 20", {0: 0x20, 1: 0x10}),  # frame 0's PWM for every frame
        ("05 08", {1: 0x40}),  # blink
        ("06 01", {0: 0x40, 1: 0x20}),  # audio sync
        ("09 10", {0: 0x40, 1: 0x20}),  # breath
        ("02 77 3F FF; 08 77; 0B 1F FF", {0: 0x80, 1: 0x40}),  # these alone do nothing
    ],
)
def test_a_mode_left_on_spoils_the_picture(stale, shown):
    raw = started()
    raw.send("FD 00; 24 20 10; FD 01; 12 01; 24 80 40; FD 0B; 01 01")
    raw.send(stale)
    assert lit(raw.chip) == shown


@pytest.mark.host
def test_dirty_chips_have_every_mode_both_on_and_off():
    chips = [Alone("IS31FL3731", dirty=seed).chip for seed in range(12)]
    for register, bits in ((0, 0x08), (1, 0x01), (5, 0x20), (5, 0x08), (6, 0x01), (9, 0x10)):
        assert {chip.register(register, 0x0B) & bits for chip in chips} == {0, bits}


def test_a_flip_may_wait_for_the_end_of_the_scan():
    raw = started(flip_waits=True)
    raw.send("FD 01; 24 80; FD 0B; 01 01")
    raw.wait(us=1088)
    assert lit(raw.chip) == {}
    raw.wait(us=1)
    assert lit(raw.chip) == {0: 0x80}


def test_the_bus_is_dead_while_sdb_is_low(bench):
    bench.drive(6, 0)
    raw = OnBus(bench, "IS31FL3731", sdb=6)
    with pytest.raises(OSError):
        raw.send("FD 0B")
    bench.drive(6, 1)
    assert started(raw).chip.running


def test_a_chip_that_acknowledges_with_sdb_low_still_takes_nothing():
    sdb = Net()
    sdb.drive(0)
    raw = started(sdb=sdb, acks_with_sdb_low=True)
    assert raw.chip.acknowledges
    sdb.drive(1)
    assert not raw.chip.running and raw.chip.page == 0


def test_frames_are_read_only_in_software_shutdown():
    raw = started()
    raw.send("FD 01; 24 5A")
    with pytest.raises(DatasheetError, match="needs software shutdown"):
        raw.read(0x24)
    raw.send("FD 0B; 0A 00; FD 01")
    assert raw.read(0x23, 2) == "00 5A"
    raw = started(frames_read_while_running=True)
    raw.send("FD 01")
    assert raw.read(0x11, 2) == "FF 00"


def test_an_unfitted_led_must_be_switched_off():
    raw = Alone("IS31FL3731", unfitted=[17])
    raw.send("FD 00; %s; 02 FD; FD 01; %s; FD 0B; 0A 01" % (BLANK, BLANK))
    raw.refuses("01 01", "LED 17 is not fitted, but is switched on in frame 1")
    raw.send("FD 01; 35 FF")
    assert raw.chip.total_ma == 0
    with pytest.raises(IndexError, match="LEDs 0-143"):
        Alone("IS31FL3731", unfitted=[144])


def test_a_dirty_chip_is_not_blamed_for_its_unfitted_leds():
    for seed in range(3):
        raw = Alone("IS31FL3731", dirty=seed, unfitted=range(100, 144))
        raw.send("FD 0B; 00 00")
        assert raw.chip.violations == []


def test_breaches():
    raw = started()
    raw.refuses("FD 08", "no page 08h")
    raw.refuses("0D 00", "undocumented register 0Dh on page 0Bh")
    raw.refuses("C2 10", "undocumented register C2h")
    raw.refuses("FD 00; B3 00 00", "undocumented register B4h on page 00h")
    started(ghost_register=True).send("C2 10")


def test_a_lenient_chip_keeps_the_good_part_of_a_long_write():
    raw = started(strict=False)
    raw.send("FD 00; B3 11 22")
    assert lit(raw.chip) == {143: 0x11} and len(raw.chip.violations) == 1
