"""The IS31FL3731, IS31FL3741 and IS31FL3733: their datasheets' bytes, and what is their own."""

import pytest

from drivers.rig import SDB, Chained, Chip, cases, fails, pattern, traffic, within
from issi_led.is31fl3731 import IS31FL3731
from issi_led.is31fl3733 import IS31FL3733
from issi_led.is31fl3733b import IS31FL3733B
from issi_led.is31fl3741 import IS31FL3741
from issi_led.is31fl3741a import IS31FL3741A
from issi_sim import Bench
from support.blackbox import apply, registers, shown
from support.raw import lit, send

UNLATCHED = cases(("3741-two", "3733"), 0)


@pytest.mark.parametrize("setup, most", [("3731", 155), ("3741", 367), ("3733", 200)])
def test_the_bytes_of_a_full_frame_and_of_small_changes(bench, i2c, setup, most):
    chip = Chip(bench, i2c, setup)
    sizes = []
    for level in (255, 7, 0):
        chip.fill(level)
        sizes.append(traffic(bench, chip.leds.show)[1])
    assert max(sizes) == most and traffic(bench, chip.leds.show) == (0, 0)
    chip.leds[5] = 1
    chip.leds.show()  # the 3731's other frame catches up
    chip.leds[5] = 2
    assert traffic(bench, chip.leds.show)[1] <= 12


# IS31FL3731


def check_the_wait_after_a_flip(bench):
    """A scan takes 1.1 ms. These frames take under 0.4 ms on the wire."""
    bench.add("IS31FL3731")
    leds = IS31FL3731(bench.i2c())
    for level, pause_ms, least_ms, most_ms in ((1, 5, 0, 0.5), (2, 0, 1.1, 2.5), (3, 5, 0, 0.5)):
        bench.sleep(pause_ms)
        leds[0] = level
        start = bench.seconds
        leds.show()
        assert least_ms <= 1000 * (bench.seconds - start) < most_ms


def test_a_3731_fills_the_hidden_frame_and_flips(bench, i2c):
    model = bench.add("IS31FL3731")
    leds = IS31FL3731(i2c)
    leds[17] = 0xB5
    assert shown(bench, leds) == ["FD 01", "35 B5", "FD 0B", "01 01"]
    assert model.total_ma == pytest.approx(2.29, abs=0.005) == leds.draw_ma
    leds[17] = 0
    assert shown(bench, leds) == ["01 00"]
    leds.scales = [int(led != 17) for led in range(144)]
    assert shown(bench, leds) == ["FD 01", "35 00", "02 FD", "FD 0B", "01 01"]


@pytest.mark.parametrize("seed", cases((None, 1, 2, 3), 1))
def test_a_3731s_noise_never_flashes(bench, seed):
    model = bench.add("IS31FL3731", dirty=seed, flip_waits=True)
    found = model.most_ma
    leds = IS31FL3731(bench.i2c())
    assert model.running and model.total_ma == 0 and within(model.most_ma, found)
    model.brown_out()
    model.clear_history()
    for step in (leds.restore, leds.show, leds.show):
        leds[0] += 1
        step()
        bench.sleep(2)
    assert lit(model) == {0: 3} and model.most_ma == model.total_ma


@pytest.mark.needs("shims")
@pytest.mark.parametrize("waits", [False, True])
def test_every_frame_of_a_3731_appears_whole(bench, waits):
    chip = Chip(bench, bench.i2c(), "3731", None, {"flip_waits": waits})
    frames = [[0] * 144] + [pattern(144, seed) for seed in range(8)]
    for frame in frames[1:]:
        chip.draw(frame)
        chip.leds.show()
    chip.check()
    assert [duty for _, duty, _ in chip.model.history] == frames


@pytest.mark.needs("shims")
@pytest.mark.parametrize("flips", [1, 2])
@pytest.mark.parametrize("assumed", [False, True])
def test_a_takeover_of_a_3731_asks_which_frame_is_shown(bench, flips, assumed):
    chip = Chip(bench, bench.i2c(), "3731")
    for seed in range(flips):
        chip.draw(seed)
        chip.leds.show()
    before = chip.levels
    chip.model.clear_history()
    chip.start(reset=False)
    if assumed:
        chip.draw(before)
        chip.leds.assume_shown()
    chip.draw(9)
    chip.show()
    assert [duty for _, duty, _ in chip.model.history] == [before, chip.levels]


@pytest.mark.needs("shims")
@pytest.mark.parametrize("frame", [0, 1, 5])
def test_a_takeover_stops_a_3731s_animation_on_the_frame_that_is_on_show(bench, frame):
    model = bench.add("IS31FL3731")
    for each in range(8):
        send(model, "FD %02X; 00 FF%s; 24 %02X%s" % (each, " 00" * 35, 10 + each, " 00" * 143))
    send(model, "FD 0B; 01 03; 00 %02X; 0A 01" % (0x08 | frame))  # auto play, from that frame
    model.clear_history()
    leds = IS31FL3731(bench.i2c(), reset=False)
    leds[0] = 200
    leds.show()
    seen = [duty[0] for _, duty, _ in model.history]
    assert seen == [10 + frame, 200] and model.register(0, 0x0B) == 0


@pytest.mark.host
@pytest.mark.parametrize("platform", ["circuitpython", "blinka"])
def test_a_3731s_old_frame_is_left_alone_for_one_scan_and_little_longer(platform):
    bench = Bench()
    bench.install(platform)
    try:
        check_the_wait_after_a_flip(bench)
    finally:
        bench.uninstall()


@pytest.mark.needs("shims")
def test_a_3731_waits_for_the_scan_on_this_target(bench):
    check_the_wait_after_a_flip(bench)


def test_a_3731s_unfitted_leds_stay_switched_off(bench):
    model = bench.add("IS31FL3731", unfitted=range(8, 16), dirty=2)
    leds = IS31FL3731(bench.i2c(), scales=[0 if 8 <= led < 16 else 1 for led in range(144)])
    for level in (9, 10):
        leds.fill(level)
        leds.show()
        assert len(lit(model)) == 136


@pytest.mark.parametrize("shared", [False, True])
def test_a_3731_is_never_written_while_sdb_is_low(bench, bus_kind, shared):
    pin = bench.pin(SDB, bus_kind)
    keywords = {"reset": False} if shared else {"sdb": pin}
    rig = Chip(bench, bench.i2c(bus_kind), "3731", None, {"sdb": SDB}, **keywords)
    if shared:
        rig = Chained(rig, sdb=pin)
    rig.draw(1)
    rig.show()
    rig.leds.sleep()
    assert not bench.level(SDB) and traffic(bench, rig.leds.restore) == (0, 0)
    rig.leds.wake()
    rig.check()


# IS31FL3741


@pytest.mark.parametrize(
    "led, page, register",
    [(0, 0, 0x00), (29, 0, 0x1D), (39, 0, 0x1E), (224, 0, 0xB3)]
    + [(234, 1, 0x00), (30, 1, 0x5A), (350, 1, 0xAA)],
)
def test_the_3741s_map(bench, led, page, register):
    model = bench.add("IS31FL3741")
    leds = IS31FL3741(bench.i2c(), current_ma=38.3)
    leds[led] = 0xB5
    assert shown(bench, leds) == ["FE C5", "FD %02X" % page, "%02X B5" % register]
    assert model.total_ma == pytest.approx(2.65, abs=0.005) == leds.draw_ma
    leds.scales = [0.2 if each == led else 1 for each in range(351)]
    assert shown(bench, leds) == ["FE C5", "FD %02X" % (page + 2), "%02X 33" % register]


def test_the_3741s_settings(bench, i2c):
    model = bench.add("IS31FL3741A")
    leds = IS31FL3741A(i2c, rows=8)
    assert len(leds) == 312 and [model.register(at, 4) for at in (0, 1, 2)] == [0x11, 134, 0x55]
    assert (leds.frequency, leds.deghost, leds.rows, leds.r_ext) == (29000, 8000, 8, 10_000)
    for hertz, code in ((3600, "03"), (1800, "07"), (900, "0B"), (29000, "00")):
        leds.frequency = hertz
        assert shown(bench, leds) == ["36 " + code] and leds.frequency == hertz
    for ohms, code in ((32000, "77"), (None, "00"), (500, "11")):
        leds.deghost = ohms
        assert shown(bench, leds) == ["02 " + code] and leds.deghost == ohms


@pytest.mark.needs("shims")
@pytest.mark.parametrize("chunk", [None, 18])
def test_a_3741s_scaling_rises_only_after_it_has_fallen_elsewhere(bench, chunk):
    chip = Chip(bench, bench.i2c(), "3741-two", chunk=chunk, limit_ma=100, max_transfer=20)
    chip.fill(255)
    for which in (1, 0, 1):
        chip.set(scales=[1 if level else 0.11 for level in half(chip, which)])
        chip.show()
        assert within(chip.model.most_ma, 100)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("old, new", [(0, 1), (1, 0)])
def test_a_takeover_of_a_3741_minds_the_leds_of_both_pages(bench, old, new):
    chip = Chip(bench, bench.i2c(), "3741", limit_ma=100)
    chip.draw(half(chip, old))
    chip.show()
    chip.model.clear_history()
    chip.start(reset=False, limit_ma=100)
    chip.draw(half(chip, new))
    chip.leds[0] = chip.leds[350] = chip.levels[0] = chip.levels[350] = 255
    chip.show()
    assert within(chip.model.most_ma, 100) and chip.model.least_ma > 0
    chip.model.clear_history()
    chip.start(reset=False, limit_ma=100)
    chip.draw([255 * (led in (0, 350)) for led in range(351)])
    chip.show()
    assert all(duty[0] and duty[350] for _, duty, _ in chip.model.history)


# IS31FL3733


def test_the_3733s_example(bench, i2c):
    model = bench.add("IS31FL3733", 0x5D)
    leds = IS31FL3733(i2c, 0x5D, current_ma=42, scales=[int(led == 17) for led in range(192)])
    leds.fill(255)
    assert shown(bench, leds) == ["FE C5", "FD 01", "11 FF"]
    assert [model.register(2, 0), model.register(0, 3), model.register(1, 3)] == [2, 1, 0xFF]
    assert model.total_ma == pytest.approx(3.27, abs=0.005) == leds.draw_ma


def test_the_3733s_settings(bench, i2c):
    model = bench.add("IS31FL3733B")
    leds = IS31FL3733B(i2c)
    assert (leds.frequency, model.register(0, 3), leds.deghost) == (26700, 0x11, (32000, 32000))
    for name, value, write in (
        ("frequency", 1050, "00 21"),
        ("sync", "leader", "00 61"),
        ("sync", "follower", "00 A1"),
        ("deghost", (3000, 68000), "0F 03 04"),
    ):
        setattr(leds, name, value)
        assert shown(bench, leds) == [write] and getattr(leds, name) == value


OHMS = (None, 500, 1000, 2000, 4000, 8000, 16000, 32000)
B_PULL_UPS = (None, 500, 500, 3000, 4000, 8000, 16000, 32000)
B_PULL_DOWNS = (None, 500, 500, 3000, 68000, 8000, 16000, 32000)


@pytest.mark.needs("shims")
@pytest.mark.parametrize(
    "driver, name, ups, downs",
    [
        (IS31FL3733, "IS31FL3733", OHMS, OHMS),
        (IS31FL3733B, "IS31FL3733B", B_PULL_UPS, B_PULL_DOWNS),
    ],
)
def test_every_resistor_of_a_3733(bench, driver, name, ups, downs):
    model = bench.add(name)
    leds = driver(bench.i2c())
    for ohms in zip(ups, reversed(downs)):
        apply(leds, deghost=ohms)
        assert (ups[model.register(0x0F, 3)], downs[model.register(0x10, 3)]) == ohms
        assert leds.deghost == ohms
    apply(leds, deghost=None)
    assert registers(model, "0F 10", 3) == "00 00"


@pytest.mark.needs("shims")
def test_every_resistor_of_a_3741(bench):
    model = bench.add("IS31FL3741")
    leds = IS31FL3741(bench.i2c())
    for code, ohms in enumerate(OHMS):
        apply(leds, deghost=ohms)
        assert model.register(2, 4) == code << 4 | code and leds.deghost == ohms


@pytest.mark.needs("shims")
def test_every_frequency_of_a_3733b(bench):
    model = bench.add("IS31FL3733B")
    leds = IS31FL3733B(bench.i2c())
    for code, hertz in enumerate((8400, 4200, 26700, 2100, 1050)):
        apply(leds, frequency=hertz)
        assert model.register(0, 3) == code << 3 | 1 and leds.frequency == hertz


@pytest.mark.parametrize(
    "driver, keywords, word",
    [
        (IS31FL3731, {"current_ma": 10}, "r_ext"),
        (IS31FL3731, {"frequency": 900}, "frequency"),
        (IS31FL3741, {"frequency": 900}, "29000"),
        (IS31FL3741, {"rows": 10}, "1 to 9"),
        (IS31FL3741, {"deghost": 3000}, "4000"),
        (IS31FL3733, {"address": 0x60}, "0x50 to 0x5F"),
        (IS31FL3733, {"sync": "master"}, "leader"),
        (IS31FL3733, {"current_ma": 43}, "42"),
    ],
)
def test_bad_keywords(bench, driver, keywords, word):
    with pytest.raises((TypeError, ValueError), match=word):
        driver(bench.i2c(), **keywords)
    assert bench.transactions == 0


# With no latch


def half(chip, which):
    return [255 * (led * 2 // chip.count == which) for led in range(chip.count)]


@pytest.mark.parametrize("setup", UNLATCHED)
@pytest.mark.parametrize("chained", [False, True])
def test_only_a_frame_that_would_pass_the_limit_pays(bench, setup, chained):
    chip = Chip(bench, bench.i2c(), setup, current_ma=2)
    rig = Chained(chip) if chained else chip
    one, three = [0] * chip.count, [0] * chip.count
    one[1] = one[3] = three[0] = three[2] = 255  # a single burst takes the one to the other
    rig.draw(one)
    rig.show()
    ma = chip.model.total_ma
    for limit_ma, levels, writes in (
        (1.6 * ma, three, 1),  # it passes through three LEDs
        (1.1 * ma, one, 1),  # each LED goes out before the next comes on
        (1.4 * ma, three, 2),
    ):
        rig.set(limit_ma=limit_ma)
        rig.leds.show()
        rig.draw(levels)
        chip.model.clear_history()
        assert traffic(bench, rig.show)[0] == writes and within(chip.model.most_ma, limit_ma)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setups", [("3741",), ("3733",), ("3741-two", "3733", "3236A")])
def test_the_limit_holds_as_the_light_moves_and_any_write_fails(bench, setups):
    chips = [Chip(bench, bench.i2c(), setup, max_transfer=40) for setup in setups]
    rig = Chained(*chips) if chips[1:] else chips[0]
    rig.set(limit_ma=100)
    for n in range(14):
        for turn in range(3):
            rig.draw(half(rig, (n + turn) % 2))
            fails(bench, rig.leds.show, (n, 99, n // 2)[turn], "data_nack", 1 + n)
        rig.show()
    assert within(bench.most_ma, 100)


@pytest.mark.parametrize("setup", UNLATCHED)
@pytest.mark.parametrize("before, after", [(2, 30), (30, 2)])
def test_the_limit_holds_through_a_takeover(bench, setup, before, after):
    chip = Chip(bench, bench.i2c(), setup, limit_ma=20, current_ma=before)
    for which, seen in ((1, 0), (0, 0), (0, 1)):
        chip.draw(half(chip, which))
        chip.show()
        assert within(chip.model.most_ma, 20)
        assert not seen or setup == "3733" or chip.model.least_ma > 0  # only a 3741 can be read
        chip.model.clear_history()
        chip.start(reset=False, limit_ma=20, current_ma=after)


@pytest.mark.parametrize("setup", cases(("3741", "3741-two", "3733", "3733-B"), 1, 2))
@pytest.mark.parametrize("asleep", [False, True])
def test_a_scan_finds_faults_within_the_limit_and_puts_all_back(bench, setup, asleep):
    chip = Chip(bench, bench.i2c(), setup, limit_ma=30, scales=(0, 1))
    if setup in ("3741-two", "3733-B"):
        chip.set(frequency=900 if setup == "3741-two" else 1050)
    chip.draw(1)
    chip.show()
    if asleep:
        chip.leds.sleep()
    opens, shorts = (0, 17, chip.count - 1), (8, 38)
    for led in opens:
        chip.model.open_led(led)
    for led in shorts:
        chip.model.short_led(led)
    found = chip.leds.faults()
    assert (found.open, found.short) == (opens, shorts) and chip.model.running != asleep
    for led in opens + shorts:
        chip.model.mend_led(led)
    chip.leds.wake()
    chip.check()
    assert within(chip.model.most_ma, 30)


def test_a_3733_cannot_dim_its_scan(bench):
    chip = Chip(bench, bench.i2c(), "3733", limit_ma=2)
    with pytest.raises(ValueError, match="2.47 mA"):
        chip.leds.faults()
    assert not chip.leds.faults(only=range(100))
