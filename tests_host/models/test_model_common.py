"""What all the models share."""

import pytest

from issi_sim import chips
from issi_sim.clock import Clock
from issi_sim.errors import DatasheetError
from issi_sim.pins import Net
from support.raw import Alone, OnBus, about, lit

# Bytes that take each chip from power-on to LED 0 at code 128.
LIGHT = {
    "IS31FL3236A": "00 01; 26 01; 01 80; 25 00",
    "IS31FL3236": "00 01; 26 01; 01 80; 25 00",
    "IS31FL3235A": "00 01; 2A 01; 05 80; 25 00",
    "IS31FL3766": "01 80; FF C5; FE 01; 49 FF; 60 B1 FF; FD 00",
    "IS32FL3240": "00 01; 4B FF; 6E FF; 03 80; 49 00",
    "IS31FL3196A": "00 01; 07 80; 10 00",
    "IS31FL3199": "00 01; 07 80; 10 00",
    "IS31FL3731": "FD 01; 00 01" + " 00" * 17 + "; 24 80; FD 0B; 01 01; 0A 01",
    "IS31FL3741": "00 80; FE C5; FD 02; 00 FF; FE C5; FD 04; 00 01 FF",
    "IS31FL3741A": "00 80; FE C5; FD 02; 00 FF; FE C5; FD 04; 00 01 FF",
    "IS31FL3733": "00 01; FE C5; FD 01; 00 80; FE C5; FD 03; 00 01 FF",
    "IS31FL3733B": "00 01; FE C5; FD 01; 00 80; FE C5; FD 03; 00 01 FF",
}
SLOW_ON_A_PICO = ("IS31FL3731", "IS31FL3741", "IS31FL3741A", "IS31FL3733", "IS31FL3733B")
I2C_CHIPS = [
    pytest.param(name, marks=pytest.mark.needs("shims")) if name in SLOW_ON_A_PICO else name
    for name in sorted(LIGHT)
]


@pytest.mark.parametrize(
    "name, addresses",
    [
        ("IS31FL3236A", (0x3C, 0x3D, 0x3E, 0x3F)),
        ("IS31FL3766", (0x60, 0x65, 0x6A, 0x6F)),
        ("IS31FL3196A", (0x64, 0x65, 0x66, 0x67)),
        ("IS32FL3240", (0x34, 0x35, 0x36, 0x37)),
        ("IS31FL3731", (0x74, 0x75, 0x76, 0x77)),
        ("IS31FL3741", (0x30, 0x31, 0x32, 0x33)),
        ("IS31FL3733", tuple(range(0x50, 0x60))),
    ],
)
def test_addresses_follow_the_ad_strap(name, addresses):
    model = chips.model_class(name)
    assert model.STRAPS == ("GND", "SCL", "SDA", "VCC")
    assert model.ADDRESSES == addresses
    assert chips.create(name, Clock()).address == addresses[0]
    with pytest.raises(ValueError, match="answers at 0x%02X" % addresses[0]):
        chips.create(name, Clock(), addresses[0] << 1)


def test_names():
    assert chips.model_class("is31bl3228").name == "IS31BL3228A"
    assert chips.model_class("is31fl3766").name == "IS31FL3766"
    with pytest.raises(ValueError, match="choose from IS31FL3236A"):
        chips.model_class("IS31FL3730")


def test_pin_names():
    assert chips.model_class("IS31FL3235A").pin_names()[-1] == "OUT28"
    assert chips.model_class("IS31BL3228B").pin_names() == ["D0", "D1", "D2", "D3", "D4", "D5"]
    matrix = chips.model_class("IS31FL3766")
    assert matrix.pin_names()[19] == "SW2/CS2"
    assert matrix.pin_names(gang=3)[-1] == "SW4+5+6/CS18"
    assert len(matrix.pin_names(rows=5)) == 90


def test_bad_options_are_named():
    with pytest.raises(TypeError, match="no option 'r_ext'"):
        Alone("IS31FL3766", r_ext=3300)
    with pytest.raises(ValueError, match="pwmm_shift must be one of"):
        Alone("IS31FL3766", pwmm_shift=3)
    with pytest.raises(ValueError, match="r_ext"):
        Alone("IS32FL3240", r_ext=0)
    with pytest.raises(IndexError, match="LEDs 0-5"):
        Alone("IS31FL3196A").chip.open_led(6)
    with pytest.raises(ValueError, match="no register"):
        Alone("IS31FL3236A").chip.register(0, 1)


@pytest.mark.parametrize("name", I2C_CHIPS)
def test_dark_at_power_on_and_after_a_brown_out(bench, name):
    raw = OnBus(bench, name)
    assert not raw.chip.running and raw.chip.total_ma == 0
    raw.send(LIGHT[name])
    assert raw.chip.running and lit(raw.chip) == {0: 128}
    assert raw.chip.latches == 1
    raw.chip.brown_out()
    assert not raw.chip.running and lit(raw.chip) == {}
    raw.send(LIGHT[name])
    assert lit(raw.chip) == {0: 128}


@pytest.mark.parametrize("name", I2C_CHIPS)
def test_sdb_darkens_and_keeps_the_registers(name):
    sdb = Net()
    sdb.drive(1)
    raw = Alone(name, sdb=sdb)
    raw.send(LIGHT[name])
    sdb.drive(0)
    assert not raw.chip.running and raw.chip.total_ma == 0 and max(raw.chip.peak_ma) == 0
    sdb.drive(1)
    assert lit(raw.chip) == {0: 128}


@pytest.mark.parametrize("name", I2C_CHIPS)
def test_a_dirty_chip_is_lit_and_follows_its_seed(name):
    first, again, other = [Alone(name, dirty=seed).chip for seed in (4, 4, 5)]
    assert first.running and first.total_ma > 0 and other.total_ma > 0
    assert first.duty == again.duty != other.duty


@pytest.mark.host
@pytest.mark.parametrize("name", I2C_CHIPS)
def test_a_dirty_chip_breaks_no_rule(name):
    for seed in range(100):
        raw = Alone(name, dirty=seed)
        raw.send("00")
        assert raw.chip.total_ma > 0


@pytest.mark.parametrize(
    "name, limit",
    [
        ("IS31FL3236A", 400_000),
        ("IS31FL3196A", 400_000),
        ("IS31FL3766", 1_000_000),
        ("IS32FL3240", 1_000_000),
        ("IS31FL3731", 400_000),
        ("IS31FL3741", 1_000_000),
        ("IS31FL3733", 1_000_000),
    ],
)
def test_clock_limit(name, limit):
    chip = Alone(name).chip
    chip.check_clock(limit)
    with pytest.raises(DatasheetError, match="too fast"):
        chip.check_clock(limit + 1)


@pytest.mark.parametrize("name", ["IS31FL3236A", "IS31FL3196A"])
def test_a_write_only_chip_refuses_a_read(name):
    with pytest.raises(DatasheetError, match="write-only"):
        Alone(name).read(0x00)


@pytest.mark.parametrize("name", I2C_CHIPS)
def test_a_write_cut_short_is_no_offence(name):
    raw = Alone(name)
    raw.send("; F8")
    assert raw.chip.violations == []


def test_a_lenient_chip_only_notes_a_broken_rule():
    raw = Alone("IS31FL3236A", strict=False)
    raw.send("4C 00")
    assert raw.chip.violations == ["IS31FL3236A at 0x3C: write to undocumented register 4Ch"]


def test_history_and_extremes_see_every_byte():
    raw = Alone("IS31FL3236A")
    chip, heard = raw.chip, []
    raw.send(LIGHT["IS31FL3236A"])
    raw.wait(ms=500)
    chip.clear_history()
    chip.listen(lambda: heard.append(chip.duty[0]))
    raw.wait(ms=500)
    raw.send("25 00; 4B 01")
    assert heard == []
    raw.send("01 FF; 25 00" + " 01" * 36 + " 01")  # latches 255, then blanks, in one write
    assert heard == [255, 0]
    assert [duty[0] for _, duty, _ in chip.history] == [128, 255, 0]
    assert [seconds for seconds, _, _ in chip.history] == pytest.approx([0.5, 1, 1], abs=1e-5)
    assert chip.history[0][2][0] == about(11.52)
    assert chip.most_ma == about(22.96) and chip.least_ma == 0


@pytest.mark.host
def test_history_is_bounded():
    raw = Alone("IS31FL3235A")
    raw.send(LIGHT["IS31FL3235A"])
    for step in range(20_001):
        raw.write(bytes([0x4A, ~step & 1]))
    history = raw.chip.history
    assert len(history) == 20_000 and history[-1][1][0] == 0


def test_an_open_led_draws_nothing_and_a_shorted_one_draws_unseen():
    raw = Alone("IS31FL3196A")
    chip = raw.chip
    raw.send("00 01; 07 80; 08 80; 09 80; 10 00")
    chip.open_led(0)
    chip.short_led(1)
    assert chip.ma == [0, 0, 10, 0, 0, 0] and lit(chip) == {2: 128}
    assert chip.total_ma == 20
    chip.mend_led(0)
    assert lit(chip) == {0: 128, 2: 128}


@pytest.mark.parametrize("name, limit", [("IS31FL3236A", 160), ("IS32FL3240", 165)])
def test_thermal_shutdown_has_20_degrees_of_hysteresis(name, limit):
    raw = Alone(name)
    raw.send(LIGHT[name])
    for below, code in ((1, 128), (0, 0), (19, 0), (20, 128), (19, 128)):
        raw.chip.heat(limit - below)
        assert raw.chip.duty[0] == code


@pytest.mark.parametrize(
    "name, before, data, text",
    [
        ("IS31FL3236A", "", b"", "probe"),
        ("IS31FL3236A", "", b"\x23\1\2\0", "PWM OUT35..OUT36, update"),
        ("IS31FL3236A", "", b"\x4b\0\0\0", "frequency, undocumented 4Ch..4Dh"),
        ("IS31FL3235A", "", b"\x2a\1", "LED control OUT1"),
        ("IS31FL3766", "", b"\xdf\xae", "PWM CS13"),
        ("IS31FL3766", "FF C5; FE 01", b"\xdf\xae", "reset"),
        ("IS31FL3766", "FF C5; FE 01", b"\x66", "open/short result"),
        ("IS31FL3766", "FF C5; FE 01", b"\x59\0\0", "scaling CS17..CS18"),
        ("IS32FL3240", "", b"\x0f\0\0", "PWM OUT6"),
        ("IS31FL3196A", "", b"\x1b\0", "T1-T3 RGB2"),
        ("IS31FL3731", "FD 01", b"\x23\0\0\0", "frame 1 blink, frame 1 PWM C1-1..C1-2"),
        ("IS31FL3731", "FD 0B", b"\x01\1", "picture"),
        ("IS31FL3741", "", b"\x1d\0\0", "PWM SW1/CS30..SW2/CS1"),
        ("IS31FL3741", "FE C5; FD 03", b"\xaa\0\0", "scaling SW9/CS39, undocumented ABh"),
        ("IS31FL3733", "FE C5; FD 01", b"\x11\0", "PWM SW2/CS2"),
        ("IS31FL3733", "FE C5; FD 03", b"\x11", "reset"),
    ],
)
def test_describe(name, before, data, text):
    raw = Alone(name)
    raw.send(before)
    assert raw.chip.describe(data) == text
