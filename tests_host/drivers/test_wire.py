"""What show() puts on the wire."""

import pytest

from drivers.rig import CHIPS, EVERY_SETUP, SETUPS, Chip, cases, pattern, sleep, traffic, wake
from support.blackbox import shown
from views.rig import Dice

# 3766 at 8 bits: 18 runs of 10, two page selects of 6, and the latch of 3.
MOST_BYTES = {
    "3236A": 41,
    "3196A": 21,
    "3766": 195,
    "3766-12": 213,
    "3240": 67,
    "3240-wide": 71,
}


@pytest.mark.parametrize("setup", MOST_BYTES)
def test_the_bytes_of_a_full_frame_and_of_an_unchanged_one(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    for level in (chip.top, 0):
        chip.fill(level)
        latches = chip.model.latches
        assert traffic(bench, chip.leds.show)[1] == MOST_BYTES[setup]
        assert chip.model.latches == latches + 1
        chip.fill(7)
        chip.fill(level)
        assert traffic(bench, chip.leds.show) == (0, 0)


@pytest.mark.parametrize("setup", EVERY_SETUP)
def test_what_changes_no_register_sends_nothing(bench, setup):
    chip = Chip(bench, bench.i2c(), setup, gamma=2.2, limit_ma=20)
    chip.draw(1)
    chip.show()
    leds = chip.leds
    for name in ("gamma", "brightness", "limit_ma", "scales", "frequency"):
        setattr(leds, name, getattr(leds, name))
    assert traffic(bench, leds.show) == (0, 0)
    leds.brightness = 0
    leds.show()
    chip.draw(2)
    assert traffic(bench, leds.show) == (0, 0)


@pytest.mark.parametrize(
    "levels, writes",
    [
        ({0: 1}, ["01 01"]),
        ({4: 1, 5: 2}, ["05 01 02"]),
        ({4: 1, 6: 2}, ["05 01 00 02"]),
        ({4: 1, 7: 2}, ["05 01 00 00 02"]),
        ({4: 1, 8: 2}, ["05 01", "09 02"]),
        ({0: 1, 35: 2}, ["01 01", "24 02"]),
    ],
)
def test_nearby_changes_are_joined_when_that_is_not_more_bytes(bench, i2c, levels, writes):
    leds = Chip(bench, i2c, "3236A").leds
    for led, level in levels.items():
        leds[led] = level
    assert shown(bench, leds) == writes + ["25 00"]


def test_a_3766_changes_page_only_when_it_must(bench, i2c):
    leds = Chip(bench, i2c, "3766").leds
    leds[17] = 1
    assert shown(bench, leds) == ["37 01", "FD 00"]
    leds[0] = 2
    assert shown(bench, leds) == ["FF C5", "FE 00", "01 02", "FF C5", "FE 01", "FD 00"]


@pytest.mark.needs("shims")
@pytest.mark.parametrize(
    "setup, writes",
    [
        ("3236A", ["4A 01", "00 00"]),
        ("3196A", ["00 00"]),
        ("3766", ["FF C5", "FE 01", "61 00", "60 B0"]),
        ("3240", ["6E 00", "00 00"]),
        ("3731", ["FD 0B", "0A 00"]),
    ],
)
def test_the_bytes_of_going_to_sleep(bench, setup, writes):
    leds = Chip(bench, bench.i2c(), setup).leds
    bench.sent()
    leds.sleep()
    assert bench.sent() == writes


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", CHIPS)
def test_restore_writes_no_register_twice(bench, setup):
    leds = Chip(bench, bench.i2c(), setup).leds
    bench.sent()
    leds.restore()
    page, written = None, []
    for write in bench.sent():
        first, *data = write.split()
        if first == "FE":
            page = data[0]
        elif write != "FF C5":
            written += [(page, int(first, 16) + at) for at in range(len(data))]
    assert len(set(written)) == len(written) > len(leds)


@pytest.mark.needs("shims")
def test_a_takeover_reads_each_register_of_the_currents_once(bench):
    chip = Chip(bench, bench.i2c(), "3240")
    chip.start(reset=False, limit_ma=50)
    chip.leds.show()
    # The mode, the global current, the DC groups, and the scaling of 30 outputs.
    assert sum(len(entry["data"]) for entry in bench.log if entry["read"]) == 33


def runs_of(name):
    """Page, first register and length of each stretch of documented PWM registers."""
    if name == "IS31FL3766":
        return [(cs // 14, 1 + 18 * (cs % 14), 9) for cs in range(18)]
    if name == "IS32FL3240":
        return [(None, 0x03, 10), (None, 0x0F, 20), (None, 0x27, 20), (None, 0x3D, 10)]
    if name == "IS31FL3196A":
        return [(None, register, 1) for register in range(0x07, 0x0D)]
    return [(None, 0x01, 36)]


def registers(chip):
    read = chip.model.register
    runs = runs_of(chip.name)
    return [[read(first + at, page) for at in range(length)] for page, first, length in runs]


def fewest_bytes(chip, before, after):
    """Each write costs two bytes more than its data, so a gap costs itself or two."""
    total, pages = 0, set()
    for (page, _, _), old, new in zip(runs_of(chip.name), before, after):
        changed = [at for at in range(len(old)) if old[at] != new[at]]
        if changed:
            pages.add(page)
            total += 2 + len(changed) + sum(min(b - a - 1, 2) for a, b in zip(changed, changed[1:]))
    return total and total + 3 + (12 if 0 in pages else 0)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", [each for each in SETUPS if each.split("-")[0] in CHIPS])
def test_any_change_takes_the_fewest_bytes_and_one_latch(bench, bus_kind, setup):
    chip = Chip(bench, bench.i2c(bus_kind), setup, gamma=1.5 if bus_kind == "busio" else 1)
    dice = Dice(len(setup))
    after = registers(chip)
    for turn in range(14):
        for _ in range(1 + turn * chip.count // 14):
            chip.leds[dice.between(0, chip.count - 1)] = dice.between(0, chip.top)
        latches, sent = chip.model.latches, traffic(bench, chip.leds.show)[1]
        before, after = after, registers(chip)
        assert sent == fewest_bytes(chip, before, after)
        assert chip.model.latches == latches + (sent > 0)


@pytest.mark.parametrize("setup", cases(["3236A", "3766-threes-wide", "3240-wide", "3196A"], 1, 2))
@pytest.mark.parametrize("most", cases((2, 3, 4, 7, 9, 10, 20, 36, 37), 3))
def test_max_transfer_caps_the_writes_of_a_frame(bench, i2c, setup, most):
    chip = Chip(bench, i2c, setup, max_transfer=most)
    assert chip.leds.max_transfer == most
    chip.draw(1)
    bench.sent()
    chip.show()
    assert max(len(write.split()) for write in bench.sent()[1:]) <= most


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", ["3236A", "3766-threes", "3240"])
@pytest.mark.parametrize("most", [2, 3, 5, 16])
def test_max_transfer_caps_the_writes_of_every_operation(bench, i2c, setup, most):
    chip = Chip(bench, i2c, setup, max_transfer=most, scales=(1, 0.31))
    chip.draw(1)
    sleep(chip)
    wake(chip)
    chip.check()
    if setup != "3236A":
        chip.model.open_led(chip.count - 1)
        assert chip.leds.faults().open == (chip.count - 1,)
        chip.model.mend_led(chip.count - 1)
    chip.start(reset=False, max_transfer=most, limit_ma=50)
    chip.draw(2)
    chip.show()
    for entry in bench.log:
        assert len(entry["data"]) <= (18 if entry["read"] else most)


class Counting:
    """A busio.I2C that counts how often it is locked."""

    def __init__(self, i2c):
        self.i2c, self.locks = i2c, 0
        self.writeto, self.unlock = i2c.writeto, i2c.unlock

    def try_lock(self):
        self.locks += 1
        return self.i2c.try_lock()


@pytest.mark.needs("busio")
@pytest.mark.parametrize("setup", cases(CHIPS, 0))
def test_the_lock_is_taken_once_a_frame_and_not_for_an_unchanged_one(bench, setup):
    i2c = Counting(bench.i2c("busio"))
    chip = Chip(bench, i2c, setup)
    i2c.locks = 0
    chip.leds[:] = pattern(chip.count, 1)
    chip.leds.show()
    chip.leds.show()
    assert i2c.locks == 1
    chip.set(scales=(1, 0), limit_ma=10)
    chip.leds.show()
    chip.leds.show()
    assert i2c.locks == 2


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", ["3236A", "3196A"])
def test_a_write_only_chip_is_never_read_or_probed(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    chip.start(reset=False, limit_ma=10)
    for step in ("show", "sleep", "wake", "restore", "deinit"):
        getattr(chip.leds, step)()
    assert all(not entry["read"] and len(entry["data"]) >= 2 for entry in bench.log)
