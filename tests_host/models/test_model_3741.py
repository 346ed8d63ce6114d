"""The models of the IS31FL3741 and IS31FL3741A against the A's datasheet."""

import pytest

from issi_sim.errors import DatasheetError
from issi_sim.pins import Net
from support.raw import Alone, OnBus, about, lit

pytestmark = pytest.mark.needs("shims")  # these take minutes on the emulated Pico

PAGE = ["FE C5; FD %02X; " % page for page in range(5)]
SCALING = PAGE[2] + "00" + " FF" * 180 + "; " + PAGE[3] + "00" + " FF" * 171
FULL = PAGE[0] + "00" + " FF" * 180 + "; " + PAGE[1] + "00" + " FF" * 171


def started(name="IS31FL3741A", **options):
    raw = Alone(name, **options)
    raw.send(SCALING + "; " + PAGE[4] + "00 01 FF")
    return raw


def test_defaults_and_id():
    raw = Alone("IS31FL3741A", address=0x32)
    assert raw.read(0xFC) == "64" and raw.chip.page == 0
    raw.send(PAGE[4])
    assert raw.read(0x00, 4) == "00 00 55 00" and raw.read(0xFC) == "64"
    assert raw.chip.deghost == (8000, 8000) and raw.chip.frequency == 29_000


def test_an_unlock_covers_one_page_select():
    raw = Alone("IS31FL3741A")
    raw.send("FD 02; FE C5")
    assert raw.chip.page == 0 and raw.read(0xFE) == "C5"
    raw.send("FD 03; FD 04")
    assert raw.chip.page == 3 and raw.read(0xFE) == "00"


@pytest.mark.parametrize(
    "led, page, register",
    [
        (0, 0, "00"),
        (29, 0, "1D"),
        (39, 0, "1E"),
        (224, 0, "B3"),
        (234, 1, "00"),
        (341, 1, "59"),
        (30, 1, "5A"),
        (38, 1, "62"),
        (69, 1, "63"),
        (350, 1, "AA"),
    ],
)
def test_figures_8_and_9(led, page, register):
    raw = started()
    raw.send(PAGE[page] + register + " B5")
    assert lit(raw.chip) == {led: 0xB5} and raw.read(int(register, 16)) == "B5"
    assert raw.chip.ma[led] == about(2.654) and raw.chip.peak_ma[led] == about(38)
    raw.send(PAGE[page + 2] + register + " 7F")
    assert raw.chip.peak_ma[led] == about(18.93)


@pytest.mark.parametrize(
    "config, leds, each_ma",
    [
        ("01", 351, 3.738),
        ("11", 312, 4.206),
        ("71", 78, 16.82),
        ("81", 39, 37.85),
        ("91", 351, 3.738),
    ],
)
def test_fewer_rows_are_each_lit_for_longer(config, leds, each_ma):
    raw = started()
    raw.send("00 %s; %s" % (config, FULL))
    assert raw.chip.duty == [255] * leds and raw.chip.total_ma == about(leds * each_ma)


def test_which_row_feeds_the_mode_with_no_scan():
    for slot, code in (("first", 0x11), ("last", 0x99)):
        raw = started(no_scan_slot=slot)
        raw.send("00 81; " + PAGE[0] + "00 11; " + PAGE[1] + "3C 99")
        assert lit(raw.chip) == {0: code}


@pytest.mark.parametrize("page", [0, 2])
def test_the_extremes_within_one_write_are_seen(bench, page):
    raw = OnBus(bench, "IS31FL3741A")
    chip = raw.chip
    raw.send(SCALING + "; " + PAGE[0] + "00 FF FF FF FF; " + PAGE[4] + "00 01 FF")
    raw.send(PAGE[page] + "00 00 FF FF 00")
    bench.clear_history()
    raw.send("00 FF 00 00 FF")
    assert chip.total_ma == about(2 * 3.738) and chip.least_ma == about(3.738)
    assert chip.most_ma == bench.most_ma == about(3 * 3.738)


@pytest.mark.host
@pytest.mark.parametrize("name", ["IS31FL3741A", "IS31FL3733B", "IS31FL3731"])
def test_a_burst_has_the_extremes_of_its_bytes_sent_one_by_one(name):
    from random import Random

    blocks = {
        "IS31FL3741A": [(PAGE[page], 0, 171 if page & 1 else 180) for page in range(4)],
        "IS31FL3733B": [(PAGE[1], 0, 192)],
        "IS31FL3731": [("FD 0B; 00 00 00; 06 00; 09 00; FD 00", 0x24, 144)],
    }[name]
    for seed in range(12):
        random = Random(seed)
        select, first, length = blocks[seed % len(blocks)]
        skipped = random.randrange(40)
        data = random.randbytes(length - skipped)
        doubts = {"no_scan_slot": "last"} if "41" in name else {}
        whole, piecemeal = pair = [Alone(name, dirty=seed, **doubts) for _ in range(2)]
        for raw in pair:
            raw.send(select)
            for led in range(0, 144, 3):
                raw.chip.open_led(led)
            raw.chip.clear_history()
        whole.write(bytes([first + skipped]) + data)
        for register, byte in enumerate(data, first + skipped):
            piecemeal.write(bytes([register, byte]))
        assert whole.chip.ma == piecemeal.chip.ma
        assert whole.chip.most_ma == pytest.approx(piecemeal.chip.most_ma)
        assert whole.chip.least_ma == pytest.approx(piecemeal.chip.least_ma)


@pytest.mark.parametrize("keeps, page", [(False, 0), (True, 4)])
def test_reset(keeps, page):
    raw = started(reset_keeps_page=keeps)
    raw.send(FULL + "; " + PAGE[4] + "02 77; 3F AE")
    chip = raw.chip
    assert not chip.running and chip.page == page
    assert [chip.register(0x01, each) for each in range(5)] == [0] * 5
    assert chip.register(0x02, 4) == 0x55


def test_frequencies():
    raw = started()
    for code, hz in (("03", 3600), ("07", 1800), ("0B", 900), ("00", 29_000)):
        raw.send("36 " + code)
        assert raw.chip.frequency == hz
    assert raw.chip.refresh_hz == about(1e6 / 324)
    raw.refuses(FULL + "; " + PAGE[4] + "36 01", "undefined PFS code 1h")


def test_the_plain_part_has_one_frequency():
    raw = started("IS31FL3741")
    raw.send("36 00")
    raw.refuses("36 03", "undocumented register 36h on page 4")
    assert raw.chip.frequency == 29_000
    raw = started("IS31FL3741", frequency_register=True)
    raw.send("36 03")
    assert raw.chip.frequency == 3600


@pytest.mark.parametrize("swapped, ohms", [(False, (32_000, 500)), (True, (500, 32_000))])
def test_deghost(swapped, ohms):
    raw = started(pull_fields_swapped=swapped)
    raw.send("02 71")
    assert raw.chip.deghost == ohms


def faulty(**options):
    raw = started(**options)
    raw.chip.open_led(350)
    raw.chip.short_led(48)
    return raw


def test_detection_takes_two_scans_and_fires_once():
    raw = faulty()
    raw.send(FULL + "; F0 03; " + PAGE[4] + "01 01; 00 03")
    raw.wait(us=647)
    assert raw.read(0x2F) == "00"
    raw.wait(us=1)
    assert raw.read(0x03, 45) == "00 " * 44 + "40"
    assert (raw.read(0xF1), raw.read(0xF1)) == ("01", "00")
    raw.send("00 05")  # not by way of 00
    raw.wait(ms=1)
    assert raw.read(0x2F) == "40"
    raw.send("00 01; 00 05")
    raw.wait(ms=1)
    assert raw.read(0x03, 45) == "00 " * 6 + "02" + " 00" * 38


@pytest.mark.parametrize("writes", ["01 02; 00 03", "01 01; 00 02", "01 01; 00 03; 01 FF"])
def test_detection_needs_a_running_chip_and_gcc_1_throughout(writes):
    raw = faulty()
    raw.send(FULL + "; " + PAGE[4] + writes)
    raw.wait(ms=1)
    assert raw.read(0x2F) == "00"


@pytest.mark.parametrize("needs_light, result", [(True, "00"), (False, "40")])
def test_detection_of_a_dark_led(needs_light, result):
    raw = faulty(detection_needs_light=needs_light)
    raw.send("01 01; 00 03")
    raw.wait(ms=1)
    assert raw.read(0x2F) == result


@pytest.mark.parametrize("all_pages, shown", [(True, {0: 0x80}), (False, {})])
def test_with_sdb_low_the_functions_work_and_the_other_pages_may(all_pages, shown):
    sdb = Net()
    sdb.drive(0)
    raw = started(sdb=sdb, all_pages_with_sdb_low=all_pages)
    raw.send(PAGE[0] + "00 80")
    sdb.drive(1)
    assert raw.chip.running and lit(raw.chip) == shown


def test_breaches():
    raw = started()
    raw.refuses("03 00", "read-only")
    raw.refuses("3F 00", "takes only AEh")
    raw.refuses("FE C5; FD 05", "no page 5")
    raw.refuses("FE 5C", "only 00h or C5h")
    raw.refuses(PAGE[1] + "AA 01 02", "undocumented register ABh on page 1")
    with pytest.raises(DatasheetError, match="FDh, which is write-only"):
        raw.read(0xFD)


def test_a_lenient_chip_keeps_the_good_part_of_a_long_write():
    raw = started(strict=False)
    raw.send("3F 00; " + PAGE[1] + "AA 11 22")
    assert lit(raw.chip) == {350: 0x11} and len(raw.chip.violations) == 2
