"""Construction, sleep, takeover, SDB and deinit."""

import gc

import pytest

from drivers.rig import (
    CHIPS,
    MATRIX_CHIPS,
    SDB,
    SETUPS,
    Chip,
    build,
    cases,
    chain_of,
    is_free,
    sleep,
    traffic,
    wake,
)
from support.raw import lit

CHIPS += MATRIX_CHIPS
DEEP = CHIPS + ("3766-12", "3240-wide")


@pytest.mark.parametrize("setup", cases(CHIPS, 2))
def test_asleep_nothing_is_sent_and_wake_shows_all_that_was_described(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    chip.draw(1)
    chip.leds.show()
    sleep(chip)
    sent = bench.transactions
    chip.draw(2)
    chip.set(scales=(1, 0), brightness=0.5)
    for step in (chip.leds.show, chip.leds.sleep, chip.leds.show):
        step()
    assert bench.transactions == sent and chip.leds.asleep
    chip.model.clear_history()
    chip.leds.restore()
    chip.check()
    wake(chip)
    chip.check()
    assert len(chip.model.history) == 2 and not chip.leds.asleep
    chip.leds.wake()
    assert len(chip.model.history) == 2 and traffic(bench, chip.leds.show) == (0, 0)


@pytest.mark.parametrize("setup", cases(CHIPS, 2))
def test_assume_shown_while_asleep_does_not_stop_wake(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    sleep(chip)
    chip.draw(1)
    chip.leds.assume_shown()
    chip.check()
    wake(chip)
    chip.check()


@pytest.mark.parametrize("setup", cases(DEEP, 2))
def test_a_takeover_of_a_lit_chip_does_not_blink(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, gamma=2.2)
    chip.draw(1)
    chip.leds.show()
    chip.model.clear_history()
    for seed, changes in ((1, 0), (2, 1)):
        assert traffic(bench, lambda: chip.start(reset=False, gamma=2.2)) == (0, 0)
        chip.draw(seed)
        chip.show()
        if changes and setup in MATRIX_CHIPS[1:]:  # with no latch, it changes write by write
            assert all(min(duty) for _, duty, *_ in chip.model.history)
        else:
            assert len(chip.model.history) == 1 + changes


@pytest.mark.parametrize("setup", cases(CHIPS, 2))
def test_a_takeover_with_a_dark_frame_darkens_the_chip(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, None, {"dirty": 2})
    chip.fill(9)
    chip.leds.show()
    chip.start(reset=False)
    chip.show()


@pytest.mark.parametrize("setup", cases(CHIPS, 2))
@pytest.mark.parametrize("ending", ["sleep", "deinit", "brown_out"])
def test_a_takeover_of_a_dark_chip_never_shows_its_old_frame(bench, i2c, setup, ending):
    options = {"update_in_shutdown": False} if setup == "3236A" else None
    chip = Chip(bench, i2c, setup, None, options)
    chip.fill(255)
    chip.leds.show()
    getattr(chip.model if ending == "brown_out" else chip.leds, ending)()
    chip.model.clear_history()
    chip.start(reset=False, limit_ma=500 if hasattr(i2c, "try_lock") else None)
    chip.draw([0, 5] + [0] * (chip.count - 2))
    chip.show()
    assert chip.model.most_ma == chip.model.total_ma


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", DEEP)
@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_a_takeover_from_any_state_ends_right(bench, i2c, setup, seed):
    chip = Chip(
        bench, i2c, setup, None, {"dirty": seed}, reset=False, limit_ma=(None, 90)[seed // 3]
    )
    chip.draw(1)
    chip.show()


@pytest.mark.parametrize("setup", cases(DEEP, 2))
def test_assume_shown_sends_nothing_and_later_only_the_change(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, gamma=2.2, scales=(1, 1, 0))
    chip.draw(1)
    chip.leds.show()
    sent = bench.transactions
    chip.start(reset=False, gamma=2.2, scales=(1, 1, 0))
    chip.draw(1)
    chip.leds.assume_shown()
    chip.show()
    assert bench.transactions == sent
    chip.draw([0] + chip.levels[1:])
    # The 3731 asks which frame is shown, and fills the other one.
    writes = {"3766": 6, "3731": 11, "3741": 3, "3733": 3}.get(setup[:4], 2)
    assert traffic(bench, chip.show)[0] == writes


def sdb_pin(bench, kind):
    if kind == "DigitalInOut":
        from digitalio import DigitalInOut

        pin = bench.pin(SDB, "busio")
        return pin if hasattr(pin, "switch_to_output") else DigitalInOut(pin)
    return bench.pin(SDB, "machine" if kind == "machine.Pin" else "busio")


PINS = [pytest.param("machine.Pin", marks=pytest.mark.needs("machine"))] + [
    pytest.param(kind, marks=pytest.mark.needs("busio")) for kind in ("DigitalInOut", "board pin")
]


@pytest.mark.parametrize("setup", cases(CHIPS, 2))
@pytest.mark.parametrize("kind", PINS)
def test_sdb_follows_sleep_wake_and_deinit(bench, setup, kind):
    chip = Chip(bench, bench.i2c(), setup, None, {"sdb": SDB, "dirty": 1}, sdb=sdb_pin(bench, kind))
    # A 3731 cannot be darkened until SDB has risen.
    assert (
        bench.level(SDB) and (chip.model.total_ma if setup == "3731" else chip.model.most_ma) == 0
    )
    chip.fill(255)
    chip.leds.show()
    sleep(chip)
    assert not bench.level(SDB)
    chip.draw([1] + [0] * (chip.count - 1))
    chip.model.clear_history()
    chip.leds.restore()
    assert not bench.level(SDB)
    wake(chip)
    chip.check()
    assert chip.model.most_ma == chip.model.total_ma
    chip.leds.deinit()
    assert [level for _, level in bench.edges(SDB)] == [1, 0, 1, 0]


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", CHIPS)
@pytest.mark.parametrize("shared", [False, True])
def test_a_chip_has_10_ms_after_sdb_rises_before_it_is_lit(bench, setup, shared):
    """No datasheet gives a time. This is the longest that a shipping driver waits."""
    pin = bench.pin(SDB)
    events = []
    bench.listen(events.append)
    keywords = {"reset": False} if shared else {"sdb": pin}
    chip = Chip(bench, bench.i2c(), setup, None, {"sdb": SDB}, **keywords)
    leds = chain_of(chip.leds, sdb=pin) if shared else chip.leds
    leds.fill(9)
    for light_up in (leds.show, leds.wake):
        light_up()
        rose = bench.edges(SDB)[-1][0]
        after = [rose] + [event["ns"] for event in events if event["ns"] > rose]
        waits = [start for start, end in zip(after, after[1:]) if end - start >= 10_000_000]
        assert len(waits) == 1 and lit(chip.model)
        assert not any(any(ma) for ns, _, ma in chip.model.history if rose <= ns <= waits[0])
        leds.sleep()


@pytest.mark.parametrize("setup", ["3236A", "3766"])
@pytest.mark.parametrize("kind", PINS[:2])
def test_a_takeover_never_lowers_sdb(bench, setup, kind):
    pin = sdb_pin(bench, kind)
    chip = Chip(bench, bench.i2c(), setup, None, {"sdb": SDB}, sdb=pin)
    chip.draw(1)
    chip.leds.show()
    chip.leds.deinit(keep_lit=True)
    chip.model.clear_history()
    assert traffic(bench, lambda: chip.start(reset=False, sdb=pin)) == (0, 0)
    chip.draw(1)
    chip.show()
    assert len(bench.edges(SDB)) == 1 and len(chip.model.history) == 1


@pytest.mark.parametrize("setup", cases(CHIPS, 2))
def test_a_takeover_of_a_chip_asleep_on_sdb_never_shows_its_old_frame(bench, setup):
    pin = sdb_pin(bench, "DigitalInOut" if hasattr(bench.i2c(), "try_lock") else "machine.Pin")
    chip = Chip(bench, bench.i2c(), setup, None, {"sdb": SDB}, sdb=pin)
    chip.fill(255)
    chip.leds.show()
    chip.leds.deinit()
    chip.model.clear_history()
    chip.start(reset=False, sdb=pin)
    chip.show()
    assert chip.model.most_ma == 0


@pytest.mark.needs("shims")
def test_a_driver_releases_only_a_pin_that_it_made(bench):
    from digitalio import DigitalInOut

    i2c, pin = bench.i2c("busio"), bench.pin(SDB, "busio")
    with pytest.raises(OSError):
        build("3766", i2c, sdb=pin)
    with pytest.raises(ValueError):
        build("3766", i2c, sdb=pin, brightness=2)
    Chip(bench, i2c, "3766", None, {"sdb": SDB}, sdb=pin).leds.deinit()
    ours = DigitalInOut(pin)
    build("3766", i2c, sdb=ours).deinit()
    ours.value = True
    assert bench.level(SDB)


@pytest.mark.parametrize("setup", cases(CHIPS, 2))
def test_with_ends_dark_even_on_an_error(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    with pytest.raises(KeyError), chip.leds as leds:
        leds.fill(9)
        leds.show()
        raise KeyError
    assert leds is chip.leds and not chip.model.running and is_free(i2c)


@pytest.mark.parametrize("setup", cases(CHIPS, 2))
@pytest.mark.parametrize("keep_lit", [False, True])
def test_after_deinit_every_use_raises(bench, setup, keep_lit):
    chip = Chip(bench, bench.i2c(), setup)
    leds = chip.leds
    leds.fill(9)
    leds.show()
    leds.deinit(keep_lit=keep_lit)
    sent = bench.transactions
    leds.deinit()
    names = ["gamma", "brightness", "current_ma", "scales", "limit_ma", "draw_ma", "frequency"]
    uses = [lambda name=name: getattr(leds, name) for name in names + ["buffer", "asleep"]]
    uses += [leds.show, leds.sleep, leds.wake, leds.restore, leds.assume_shown]
    uses += [lambda: leds[0], lambda: leds.fill(0), lambda: len(leds), lambda: leds[0:2]]
    uses += [lambda: setattr(leds, "brightness", 1), getattr(leds, "faults", leds.show)]
    for use in uses:
        with pytest.raises(ValueError, match="deinit"):
            use()
    assert bench.transactions == sent and bool(lit(chip.model)) == keep_lit
    assert leds.address == chip.model.address


def test_there_is_no_finaliser(bench, i2c):
    chip = Chip(bench, i2c, "3236A", brightness=0.5)
    chip.fill(9)
    chip.leds.show()
    del chip.leds
    gc.collect()
    assert len(lit(chip.model)) == 36


@pytest.mark.needs("busio")
@pytest.mark.parametrize("reset", [True, False])
def test_a_lock_left_held_is_reported_within_a_second(bench, reset):
    i2c = bench.i2c("busio")
    bench.add("IS31FL3236A")
    build("3236A", i2c, reset=False)  # so that importing is not timed
    assert i2c.try_lock()
    start = bench.seconds
    with pytest.raises(RuntimeError, match="lock"):
        build("3236A", i2c, reset=reset)
    assert bench.transactions == 0 and not i2c.try_lock()
    assert bench.seconds - start < 1 or not hasattr(bench, "mcu")
    i2c.unlock()


@pytest.mark.needs("busio")
def test_a_frame_that_meets_a_held_lock_is_not_lost(bench):
    chip = Chip(bench, bench.i2c("busio"), "3236A")
    chip.draw(1)
    assert chip.i2c.try_lock()
    with pytest.raises(RuntimeError, match="lock"):
        chip.leds.show()
    assert not chip.i2c.try_lock()
    chip.i2c.unlock()
    chip.show()


@pytest.mark.parametrize(
    "setup, address", list(zip(CHIPS, ("0x3C", "0x64", "0x60", "0x34", "0x74", "0x30", "0x50")))
)
def test_a_missing_chip_is_named_with_what_to_check(bench, i2c, setup, address):
    with pytest.raises(OSError) as caught:
        build(setup, i2c)
    for word in (SETUPS[setup][0], address, "pull-up", "AD"):
        assert word in str(caught.value)
    assert isinstance(caught.value.args[0], int) and bench.transactions == 1 and is_free(i2c)


@pytest.mark.parametrize(
    "setup, other", list(zip(CHIPS, (0x3F, 0x67, 0x6F, 0x37, 0x77, 0x33, 0x5D)))
)
def test_two_chips_share_nothing(bench, i2c, setup, other):
    one = Chip(bench, i2c, setup, gamma=2.2, scales=(1, 0), limit_ma=10)
    two = Chip(bench, i2c, setup, other)
    one.draw(1)
    two.draw(2)
    two.show()
    one.show()
    sleep(one)
    two.draw(3)
    two.show()
    one.leds.deinit()
    two.leds.restore()
    two.check()


@pytest.mark.parametrize("setup", ["3236A", "3766", "3196A", "3240"])
def test_a_first_sleep_that_fails_leaves_no_stale_frame_for_wake(bench, bus_kind, setup):
    chip = Chip(bench, bench.i2c(bus_kind), setup, None, {"sdb": 6}, sdb=bench.pin(6, bus_kind))
    leds = chip.leds
    leds.fill(255)
    leds.show()
    bench.fail(0, "address_nack")
    with pytest.raises(OSError):
        leds.sleep()
    leds.fill(0)
    chip.model.clear_history()
    leds.wake()
    assert chip.model.running and chip.model.most_ma == 0
