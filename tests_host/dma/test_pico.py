"""What needs the real DMA, the I2C block and the firmware."""

import gc
import time

import pytest

from dma.rig import queued_bus, raises_oserror
from drivers.rig import Chip, build, chain_of
from support.heap import check_allocates_nothing

pytestmark = pytest.mark.needs("rp2", "viper")


def test_frames_allocate_nothing(bench):
    i2c = queued_bus()
    first, second = Chip(bench, i2c, "3766-12", limit_ma=50).leds, Chip(bench, i2c, "3196A").leds
    chain = chain_of(first, second)

    def frames(leds):
        for level in (9, 200, 200):
            leds.fill(level)
            leds.show()
        leds.restore()
        i2c.wait()

    for leds in (first, second, chain):
        check_allocates_nothing(lambda: frames(leds))  # noqa: B023


def test_a_frame_arrives_with_no_further_call(bench):
    rig = Chip(bench, queued_bus(1), "3766-12", options={"bus": 1})
    rig.draw(1)
    rig.leds.show()
    bench.sleep(10)
    rig.check()


def test_a_stream_of_frames_is_whole(bench):
    i2c = queued_bus(hz=1_000_000)
    rig = Chip(bench, i2c, "3766")
    bench.clear_history()
    for level in range(1, 6):
        rig.leds.buffer[:] = bytes([level]) * 108
        rig.leds.show()
    i2c.wait()
    assert [set(duty) for _, duty, _ in rig.model.history] == [{level} for level in range(6)]


def test_a_slow_bus_is_not_taken_for_a_stuck_one(bench):
    i2c = queued_bus(hz=20_000)
    rig = Chip(bench, i2c, "3766-12")
    rig.draw(1)
    start = time.ticks_ms()
    rig.leds.show()
    i2c.wait()
    assert time.ticks_diff(time.ticks_ms(), start) > 80
    rig.check()


@pytest.mark.parametrize("line", ["scl", "sda"])
def test_a_stuck_bus_times_out_and_is_usable_once_freed(bench, line):
    i2c = queued_bus()
    rig = Chip(bench, i2c, "3236A")
    rig.draw(1)
    bench.stick(line)
    pulses = len(bench.edges(5))
    rig.leds.show()
    with pytest.raises(OSError) as caught:
        i2c.wait()
    assert caught.value.errno == 110
    assert len(bench.edges(5)) - pulses == (18 if line == "sda" else 0)
    bench.stick(line, None)
    rig.show()


def test_ctrl_c_in_a_wait_leaves_the_frame_and_the_bus(bench):
    i2c = queued_bus(hz=100_000)
    rig = Chip(bench, i2c, "3766")

    def show_again():
        rig.leds[0] = rig.levels[0] = 0
        rig.leds.show()

    for seed, action in enumerate((i2c.wait, show_again, lambda: i2c.writeto(0x60, b"\xff\x00"))):
        rig.draw(seed)
        bench.fail(4, "interrupt")
        rig.leds.show()
        with pytest.raises(KeyboardInterrupt):
            action()
        assert i2c.busy
        rig.leds.show()
        i2c.wait()
        rig.check()
    rig.draw(9)
    rig.leds.show()
    assert i2c.busy
    i2c.wait()


def test_a_bus_that_is_dropped_in_mid_frame_finishes_it(bench):
    model = bench.add("IS31FL3766")

    def show_and_drop():
        leds = build("3766", queued_bus(hz=20_000))
        leds.fill(7)
        leds.show()

    show_and_drop()
    gc.collect()
    litter = [bytearray(b"\x55" * 64) for _ in range(200)]
    again = queued_bus()  # it waits, and only then resets the block
    assert litter and not again.busy and model.duty == [7] * 108


def test_new_buses_share_one_channel(bench):
    assert len({queued_bus()._queue.channel.channel for _ in range(14)}) == 1


def test_a_frame_after_a_write_with_no_stop_goes_to_its_own_chip(bench):
    i2c = queued_bus()
    rig = Chip(bench, i2c, "3236A")
    bench.add_mux(0x70)
    rig.draw(1)
    i2c.writeto(0x70, b"\x02", False)
    rig.leds.show()
    assert i2c.readfrom(0x70, 1) == b"\x02"
    rig.check()


@pytest.mark.parametrize("same", [True, False], ids=["the same chip", "another chip"])
def test_show_from_a_timer_does_no_harm(bench, same):
    from machine import Timer

    i2c = queued_bus(hz=1_000_000)
    main, other = Chip(bench, i2c, "3766"), Chip(bench, i2c, "3240")
    timed = main if same else other
    bench.add_mux(0x70)
    ticks = [0]

    def tick(_):
        ticks[0] += 1
        timed.leds[0] = ticks[0] & 0xFF
        timed.leds.show()

    timer = Timer(freq=730, callback=tick)
    try:
        for level in range(1, 16):
            main.leds.buffer[:] = bytes([level]) * 108
            main.leds.show()
            for _ in range(3):
                assert i2c.readfrom_mem(0x70, level, 1)[0] == level
    finally:
        timer.deinit()
    assert ticks[0] > 15
    assert {entry["outcome"] for entry in bench.log[-60:]} == {"ok"}
    for rig in (main, other):
        rig.levels = list(rig.leds.buffer)
        assert not raises_oserror(rig.leds.show, i2c.wait)
        rig.check()
