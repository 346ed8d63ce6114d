"""Chips on a bus that queues their frames."""

import random
import time

import pytest

from dma.rig import queued_bus, raises_oserror, settle
from drivers.rig import (
    CHIPS,
    MATRIX_CHIPS,
    SDB,
    Chained,
    Chip,
    build,
    cases,
    sleep,
    wake,
)

pytestmark = pytest.mark.needs("viper")

# One for each table of runs.
LAYOUTS = cases(CHIPS + ("3766-12", "3240-wide", "3731", "3741", "3733"), 4, 6, 7)


def lose_a_frame(bench, rig, seed=1, how="address_nack"):
    rig.draw(seed)
    bench.fail(1, how)
    rig.leds.show()


def writes_of(bench, i2c, setup, max_transfer, frames):
    leds = build(setup, i2c, max_transfer=max_transfer)
    random.seed(7)
    top = (1 << leds.frame_bits) - 1
    for frame in range(frames):
        for _ in range(random.choice((0, 1, 3, len(leds) // 3, 3 * len(leds)))):
            leds[random.randrange(len(leds))] = random.randint(0, top)
        if frame % 5 == 3:
            leds.brightness = random.choice((0.3, 1))
        if frame % 7 == 4:
            leds.scales = (random.choice((0.5, 1)),)
        leds.show()
    leds.deinit()
    return bench.sent()


@pytest.mark.parametrize("setup", LAYOUTS)
@pytest.mark.parametrize("max_transfer", cases((None, 3), 0))
def test_it_sends_the_bytes_of_a_plain_bus(bench, setup, max_transfer):
    frames = 6 if max_transfer else 12
    Chip(bench, bench.i2c("machine"), setup)
    bench.sent()
    plain = writes_of(bench, bench.i2c("machine"), setup, max_transfer, frames)
    assert len(plain) > frames
    assert writes_of(bench, queued_bus(), setup, max_transfer, frames) == plain


@pytest.mark.parametrize("max_transfer", cases((None, 2), 0))
@pytest.mark.parametrize("setup", LAYOUTS)
def test_a_full_frame_is_under_way_in_one_piece(bench, setup, max_transfer):
    i2c = queued_bus(hz=100_000)
    rig = Chip(bench, i2c, setup, max_transfer=max_transfer)
    rig.draw(1)
    starts, start = [], i2c._queue.start
    i2c._queue.start = lambda chip: starts.append(chip.filled) or start(chip)
    try:
        rig.leds.show()
    finally:
        del i2c._queue.start
    assert i2c.busy and len(list(filter(None, starts))) == 1
    i2c.wait()
    rig.check()


def test_more_words_than_the_buffer_holds_go_in_pieces(bench, i2c):
    rig = Chip(bench, i2c, "3766-12")
    rig.leds._registers.size = 20
    rig.draw(1)
    settle(rig)


@pytest.mark.parametrize(
    "name, value, waits",
    [("brightness", 0.5, False), ("limit_ma", 30, False), ("current_ma", 9, True)],
)
def test_only_a_setting_that_the_chip_holds_waits(bench, i2c, name, value, waits):
    rig = Chip(bench, i2c, "3766")
    rig.draw(1)
    rig.set(**{name: value})
    rig.leds.show()
    assert i2c.busy != waits
    settle(rig)


@pytest.mark.parametrize("how, errno", [("address_nack", 5), ("data_nack", 5), ("timeout", 110)])
@pytest.mark.parametrize("call", ["wait", "show", "unchanged show", "deinit"])
def test_a_failure_is_raised_once_and_then_heals(bench, i2c, call, how, errno):
    rig = Chip(bench, i2c, "3766")
    before = bench.transactions
    lose_a_frame(bench, rig, how=how)
    if call == "show":
        rig.draw(2)
    elif call == "unchanged show":
        while i2c.busy:
            pass
    action = {"wait": i2c.wait, "deinit": lambda: rig.leds.deinit(True)}.get(call, rig.leds.show)
    with pytest.raises(OSError, match="IS31FL3766 at 0x60") as caught:
        action()
    assert caught.value.errno == errno
    i2c.wait()
    assert bench.transactions - before == 2
    settle(rig)


def test_a_failure_stays_with_its_chip(bench, i2c):
    first, second = Chip(bench, i2c, "3766"), Chip(bench, i2c, "3236A")
    lose_a_frame(bench, first)
    second.draw(2)
    second.leds.show()
    assert i2c.writeto(0x3C, b"\x25\x00") == 2
    second.check()
    assert raises_oserror(first.leds.show)
    settle(first)


@pytest.mark.parametrize("setup", cases(CHIPS + MATRIX_CHIPS, 2, 4))
@pytest.mark.parametrize("lost", [False, True])
def test_the_life_cycle_waits_and_raises_only_its_own_errors(bench, i2c, setup, lost):
    rig = Chip(bench, i2c, setup)

    def begin_a_frame(seed):
        rig.draw(seed + 10)
        settle(rig)  # after a rewrite, an IS31FL3731's other frame is rewritten too
        rig.draw(seed)
        if lost:
            bench.fail(2 if setup == "3731" else 0, "data_nack")  # its flip
        rig.leds.show()

    begin_a_frame(1)
    sleep(rig)
    rig.check()
    wake(rig)
    rig.check()
    begin_a_frame(2)
    rig.leds.restore()
    rig.check()
    if hasattr(rig.leds, "faults"):
        begin_a_frame(3)
        rig.model.open_led(3)
        assert rig.leds.faults().open == (3,)
        rig.model.mend_led(3)
        rig.check()
    if hasattr(rig.leds, "overheated"):
        begin_a_frame(4)
        assert rig.leds.overheated() is False
    assert raises_oserror(i2c.wait) == (lost and setup == "3240")
    bench.fail(0, "address_nack")
    assert raises_oserror(rig.leds.sleep)
    wake(rig)
    begin_a_frame(5)
    rig.leds.deinit()
    assert not rig.model.running and not i2c.busy


@pytest.mark.parametrize("pause_ms", [0, pytest.param(4, marks=pytest.mark.needs("rp2"))])
def test_an_is31fl3731_is_left_a_scan_after_a_queued_flip(bench, i2c, pause_ms):
    """It may go on showing the old frame until then, so that one must not be written yet."""
    rig = Chip(bench, i2c, "3731")
    for level in (1, 2):
        rig.leds.buffer[:] = bytes([level]) * 144
        rig.leds.show()
        assert i2c.busy
        time.sleep_ms(pause_ms)
    i2c.wait()
    writes = bench.log[-8:]
    assert [entry["data"][:1] for entry in writes[3::4]] == [b"\x01"] * 2
    assert writes[4]["ns"] - writes[3]["end_ns"] >= 1_090_000


def test_deinit_that_keeps_the_light_waits_for_it(bench, i2c):
    rig = Chip(bench, i2c, "3766")
    rig.fill(9)
    rig.leds.show()
    rig.leds.deinit(keep_lit=True)
    assert not i2c.busy and rig.model.duty == [9] * 108


def test_sdb_rises_on_a_quiet_bus(bench, i2c):
    other = Chip(bench, i2c, "3766")
    pin = bench.pin(SDB, "machine")
    busy = []

    class Watched:
        OUT, on, value = pin.OUT, pin.on, pin.value

        def init(self, mode, value):
            busy.append(i2c.busy)
            pin.init(mode, value=value)

    def begin_a_frame():
        other.draw(len(busy))
        other.leds.show()

    bench.add("IS31FL3236A", sdb=SDB)
    begin_a_frame()
    leds = build("3236A", i2c, sdb=Watched())
    for action in (leds.sleep, leds.wake):
        begin_a_frame()
        action()
    assert busy == [False] * 3


def test_a_chain_names_the_chip_that_failed_and_shows_the_rest(bench, i2c):
    rig = Chained(Chip(bench, i2c, "3766"), Chip(bench, i2c, "3236A"))
    rig.draw(1)
    bench.fail(3, "data_nack")
    with pytest.raises(OSError, match="chip 0, the IS31FL3766 at 0x60$"):
        rig.leds.show()
    i2c.wait()
    rig.chips[1].check()
    settle(rig)


def test_every_method_waits_for_the_frame(bench, i2c):
    rig = Chip(bench, i2c, "3766")
    bench.add_mux(0x70)  # it reads back the last byte that it was written
    byte = bytearray(1)
    calls = (
        (lambda: i2c.writeto(0x70, b"\x01"), 1),
        (lambda: i2c.readfrom(0x70, 1), b"\x01"),
        (lambda: i2c.writevto(0x70, (b"\x00", b"\x02")), 2),
        (lambda: i2c.readfrom_into(0x70, byte) or byte, b"\x02"),
        (lambda: i2c.writeto_mem(0x70, 0, b"\x04", addrsize=16) or i2c.readfrom(0x70, 1), b"\x04"),
        (lambda: i2c.readfrom_mem(0x70, 0x108, 1, addrsize=16), b"\x08"),
        (lambda: i2c.readfrom_mem_into(0x70, 0x10, byte) or byte, b"\x10"),
        (i2c.scan, [0x60, 0x70]),
    )
    for level, (call, result) in enumerate(calls):
        rig.fill(level + 1)
        rig.leds.show()
        assert i2c.busy
        assert call() == result
        assert not i2c.busy and rig.model.duty == [level + 1] * 108
