"""Sliced: what is its own. The fault sweeps and the state machines also run through it."""

import pytest

from drivers.buses import null_bus
from drivers.rig import (
    FAILURES,
    MATRIX_CHIPS,
    Chip,
    build,
    cases,
    chain_of,
    is_free,
    pattern,
    traffic,
    within,
)
from issi_led.pixels import Pixels
from issi_led.sliced import Sliced
from support.heap import check_allocates_nothing
from support.raw import lit

KINDS = cases(("3236A", "3196A", "3766-12", "3240-wide") + MATRIX_CHIPS, 2, 5)


def sliced(bench, setup, i2c=None, chunk=18, **keywords):
    chip = Chip(bench, i2c or bench.i2c(), setup, **keywords)
    return chip, Sliced(chip.leds, chunk)


def draw(chip, leds, seed):
    chip.levels = pattern(chip.count, seed, chip.top)
    leds[:] = chip.levels
    leds.show()


def start_sending(bench, leds):
    sent = bench.transactions
    while bench.transactions == sent:
        assert leds.step()


@pytest.mark.parametrize("setup", KINDS)
def test_show_sends_nothing_and_no_step_sends_much(bench, i2c, setup):
    chip, leds = sliced(bench, setup, i2c, 6, gamma=2.2)
    latches = chip.model.latches
    assert traffic(bench, lambda: draw(chip, leds, 1)) == (0, 0)
    sizes = []
    more = True
    while more:
        sent = bench.wire_bytes
        more = leds.step()
        sizes.append(bench.wire_bytes - sent)
        assert is_free(i2c)
    chip.check()
    # Six LEDs take up to three bytes each, and a change of page takes six.
    assert max(sizes) <= 24 and sum(size > 0 for size in sizes) >= chip.count // 7
    assert setup in MATRIX_CHIPS[1:] or chip.model.latches == latches + 1
    assert not leds.step() and traffic(bench, lambda: (leds.show(), leds.flush())) == (0, 0)


@pytest.mark.parametrize("setup", KINDS)
def test_the_frame_in_flight_completes_and_a_newer_one_replaces_the_waiting(bench, setup):
    chip, leds = sliced(bench, setup, chunk=3)
    frames = [pattern(chip.count, seed, chip.top) for seed in (1, 2, 3)]
    draw(chip, leds, 1)
    start_sending(bench, leds)
    draw(chip, leds, 2)
    draw(chip, leds, 3)
    leds.fill(0)  # drawn, but never shown
    seen = [None]
    while leds.step():
        if chip.leds[:] != seen[-1]:  # a board has no room for a copy of each step
            seen.append(chip.leds[:])
    chip.check()
    assert frames[0] in seen and frames[1] not in seen


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", KINDS)
def test_a_setting_at_every_step_does_not_starve_the_frame(bench, setup):
    chip, leds = sliced(bench, setup, limit_ma=30)
    draw(chip, leds, 1)
    for turn in range(200):
        leds.brightness = 0.5 + turn / 400
        leds.show()
        leds.step()
    assert len(lit(chip.model)) > chip.count // 2 and within(chip.model.most_ma, 30)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", KINDS)
def test_sleep_or_a_direct_show_after_any_step(bench, setup):
    chip, leds = sliced(bench, setup, limit_ma=30)
    for steps in range(1, 30, 2):
        draw(chip, leds, steps)
        for _ in range(steps):
            leds.step()
        if steps % 4 == 1:
            leds.sleep()
            assert traffic(bench, leds.flush) == (0, 0) and not chip.model.running and leds.asleep
            leds.wake()
        else:
            chip.leds.show()
            leds.flush()
        chip.check()
    assert within(chip.model.most_ma, 30)


@pytest.mark.parametrize("setup", KINDS)
def test_refresh_mends_a_brown_out_in_steps(bench, setup):
    chip, leds = sliced(bench, setup, limit_ma=30)
    draw(chip, leds, 1)
    leds.flush()
    chip.model.brown_out()
    assert traffic(bench, leds.refresh) == (0, 0)
    leds.flush()
    chip.check()


@pytest.mark.needs("shims")
@pytest.mark.parametrize("chunk, sizes", [(6, [6] * 6), (18, [18, 18]), (30, [30, 6])])
def test_each_write_carries_a_chunk_of_leds(bench, chunk, sizes):
    chip, leds = sliced(bench, "3236A", chunk=chunk)
    draw(chip, leds, 1)
    bench.sent()
    leds.flush()
    assert [len(write.split()) - 1 for write in bench.sent()] == sizes + [1]  # and the latch


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", KINDS)
def test_one_changed_led_takes_no_idle_steps(bench, setup):
    chip, leds = sliced(bench, setup, gamma=2.2)
    for level in (chip.top, 0, chip.top):
        leds[0] = level
        leds.show()
        steps = 0
        while leds.step():
            steps += 1
    assert list(lit(chip.model)) == [0] and steps <= 3  # to shade, to pack and to send


@pytest.mark.needs("shims")
def test_a_breath_starts(bench):
    chip, leds = sliced(bench, "3196A")
    chip.leds.breathe(1, rise_ms=260)
    draw(chip, leds, 1)
    leds.flush()
    assert bench.sent()[-1] == "26 00" and chip.model.breathing == [False, True]


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", KINDS)
def test_a_takeover_lights_a_sleeping_chip(bench, setup):
    chip = Chip(bench, bench.i2c(), setup)
    chip.leds.deinit()
    chip.start(reset=False)
    leds = Sliced(chip.leds)
    draw(chip, leds, 1)
    leds.flush()
    chip.check()


@pytest.mark.needs("shims")
@pytest.mark.parametrize("inner", ["step", "flush"])
@pytest.mark.parametrize("outer", ["flush", "restore"])
def test_a_callback_that_lands_in_another_call_sends_nothing(bench, bus_kind, outer, inner):
    chip, leds = sliced(bench, "3236A", bench.i2c(bus_kind))
    inside, sent = [], []

    def callback(_):
        if not inside:
            inside.append(True)
            leds.show()
            sent.append(traffic(bench, getattr(leds, inner)))

    draw(chip, leds, 1)
    bench.listen(callback)
    getattr(leds, outer)()
    leds.flush()
    assert sent == [(0, 0)]
    chip.check()


def test_draw_ma_is_that_of_the_frame_on_show(bench):
    chip, leds = sliced(bench, "3766-threes", limit_ma=30)
    for level in (40, 255, 3):
        leds.fill(level)
        leds.show()
        while leds.step():
            assert leds.draw_ma == pytest.approx(chip.model.total_ma, rel=0.05)


def test_after_a_fault_the_steps_mend_it_with_no_new_picture(bench):
    chip, leds = sliced(bench, "3236A")
    draw(chip, leds, 1)
    bench.fail(1, "address_nack")
    with pytest.raises(OSError, match="IS31FL3236A"):
        leds.flush()
    leds.flush()
    chip.check()


def limited_pair(bench):
    i2c = bench.i2c()
    chips = [Chip(bench, i2c, setup) for setup in ("3236A", "3766-threes")]
    return chips, chain_of(*[chip.leds for chip in chips], limit_ma=60)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("how", FAILURES)
def test_a_chains_limit_holds_as_the_light_moves_and_any_write_fails(bench, how):
    chips, chain = limited_pair(bench)
    leds = Sliced(chain)
    for n in range(30):
        for position in (n % 2, 1 - n % 2):
            leds[:] = [255 * (led // 36 == position) for led in range(72)]
            leds.show()
            bench.fail(n, how)
            try:
                leds.flush()
            except (OSError, KeyboardInterrupt):
                pass
            bench.clear_failures()
        leds.flush()
        assert chips[n % 2].model.total_ma == 0 and chips[1 - n % 2].model.total_ma > 55
    assert within(bench.most_ma, 60)


def test_a_missing_chip_is_named_and_the_other_shows(bench):
    chips, chain = limited_pair(bench)
    leds = Sliced(chain)
    bench.remove(0x3C)
    leds.fill(9)
    leds.show()
    with pytest.raises(OSError, match="chip 0, the IS31FL3236A"):
        leds.flush()
    assert len(lit(chips[1].model)) == 36


def test_one_chip_of_a_limited_chain_cannot_pass_the_limit(bench):
    chips, chain = limited_pair(bench)
    chain.fill(255)
    chain.show()
    leds = Sliced(chips[1].leds)
    for level in (0, 255):
        leds.fill(level)
        leds.show()
        leds.flush()
        assert sum(chip.model.total_ma for chip in chips) > 55
        chain[36:] = leds[:]
        assert traffic(bench, chain.show) == (0, 0)
    assert within(bench.most_ma, 60)


def test_settings_and_the_life_cycle_pass_down(bench):
    chip, leds = sliced(bench, "3766")
    leds.current_ma, leds.gamma, leds.half_current = 10, 2, True
    assert (chip.leds.gamma, chip.leds.half_current, leds.chunk) == (2, True, 18)
    assert leds.current_ma == chip.leds.current_ma < 10.1
    with pytest.raises(ValueError, match="brightness"):
        leds.brightness = 2
    pixels = Pixels(leds)
    pixels.fill(0xFFFFFF)
    pixels.show()
    leds.flush()
    assert len(lit(chip.model)) == 108
    pixels.deinit()
    assert not lit(chip.model)
    leds.deinit()
    assert not chip.model.running
    with pytest.raises(ValueError, match="deinit"):
        leds.show()


def test_bad_arguments(bench):
    chip, leds = sliced(bench, "3196A")
    for arguments, word in (((bytearray(6),), "leds"), ((chip.leds, 0), "chunk")):
        with pytest.raises((TypeError, ValueError), match=word):
            Sliced(*arguments)
    leds.buffer.append(0)
    with pytest.raises(ValueError, match="6 levels"):
        leds.show()


@pytest.mark.needs("shims")
def test_run_steps_for_ever_beside_other_tasks(bench):
    import asyncio

    chip, leds = sliced(bench, "3236A")

    async def main():
        task = asyncio.create_task(leds.run())
        for seed in (1, 2):
            draw(chip, leds, seed)
            await asyncio.sleep(0.05)
            chip.check()
        task.cancel()

    asyncio.run(main())


@pytest.mark.needs("heap")
@pytest.mark.parametrize("twin", [pytest.param(False, marks=pytest.mark.needs("viper")), True])
@pytest.mark.parametrize("setups", cases([(("3766",),), (("3236A", "3766-12") + MATRIX_CHIPS,)], 0))
def test_nothing_is_allocated(bench, bus_kind, twin, setups):
    bus = null_bus(bus_kind)
    chips = [build(setup, bus, twin=twin, gamma=2.2) for setup in setups]
    under = chain_of(*chips) if chips[1:] else chips[0]
    under.limit_ma = 50
    leds = Sliced(under)

    def frames():
        for level in (255, 9):
            leds.fill(level)
            leds[level % 2] = 200
            leds.show()
            leds.flush()
        leds.refresh()
        leds.flush()

    check_allocates_nothing(frames)
    leds.brightness = 0.5
    leds.show()
    bus.broken = True
    with pytest.raises(OSError):
        leds.flush()
    bus.broken = False
    writes = bus.writes
    check_allocates_nothing(frames)
    assert bus.writes > writes
