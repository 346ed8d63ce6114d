"""Several chips as one frame."""

import pytest

from drivers.plain import GAMMA_32
from drivers.rig import (
    CHIPS,
    FAILURES,
    SDB,
    SETUPS,
    Chained,
    Chip,
    build,
    cases,
    chain_of,
    fails,
    is_free,
    sleep,
    traffic,
    wake,
)
from support.raw import lit

MIX = ("3196A", "3240", "3236A")
LATCHES = {0x3C: b"\x25\x00", 0x60: b"\xfd\x00", 0x64: b"\x10\x00", 0x34: b"\x49\x00"}


def chained(bench, i2c, setups=MIX, options=None, **keywords):
    return Chained(*[Chip(bench, i2c, setup, None, options) for setup in setups], **keywords)


@pytest.mark.parametrize("setups", [CHIPS, ("3240-wide", "3766-threes-wide", "3196A-wide")])
def test_any_mix_is_one_frame(bench, i2c, setups):
    rig = chained(bench, i2c, setups)
    chain = rig.leds
    assert len(chain) == len(chain.buffer) == rig.count
    assert chain.chips == tuple(chip.leds for chip in rig.chips)
    assert (chain.frame_bits, chain.pusher) == (rig.chips[0].frame_bits, chain.chips[0].pusher)
    rig.draw(1)
    rig.show()
    assert traffic(bench, chain.show) == (0, 0)
    rig.set(gamma=GAMMA_32, brightness=0.5)
    rig.show()
    assert (chain.gamma, chain.brightness) == (GAMMA_32, 0.5)
    assert chain.draw_ma == pytest.approx(sum(chip.model.total_ma for chip in rig.chips), rel=0.05)


def test_two_buses_with_the_same_address_on_each(bench, bus_kind):
    rig = Chained(
        *[Chip(bench, bench.i2c(bus_kind, bus=bus), "3236A", None, {"bus": bus}) for bus in (0, 1)]
    )
    rig.draw(1)
    rig.show()


@pytest.mark.needs("machine", "busio")
def test_a_bus_of_each_kind(bench):
    one = Chip(bench, bench.i2c("machine"), "3766")
    rig = Chained(one, Chip(bench, bench.i2c("busio", bus=1), "3766", None, {"bus": 1}))
    rig.draw(1)
    rig.show()


def test_it_starts_with_the_chips_frames_and_writes_only_to_those_that_change(bench, i2c):
    chips = [Chip(bench, i2c, setup) for setup in MIX]
    chips[1].draw(1)
    chips[1].leds.show()
    chain = Chained(*chips).leds
    assert chain[6:36] == chips[1].levels and traffic(bench, chain.show) == (0, 0)
    buffer = chain.buffer
    buffer[-1] = 9
    bench.sent()
    chain.show()
    assert bench.sent() == ["24 09", "25 00"] and chain.buffer is buffer and chain[-1] == 9


@pytest.mark.parametrize("limit_ma", [None, 150])
def test_all_are_loaded_before_any_is_latched(bench, i2c, limit_ma):
    rig = chained(bench, i2c, MIX + ("3766-threes",), limit_ma=limit_ma)
    for seed in (1, 2):
        rig.draw(seed)
        count = traffic(bench, rig.leds.show)[0]
        latches = [entry["data"] == LATCHES[entry["address"]] for entry in bench.log[-count:]]
        assert latches == [False] * (count - 4) + [True] * 4


@pytest.mark.parametrize("limit_ma", [None, 2000])
@pytest.mark.parametrize("absent", cases([[0], [1], [0, 2]], 2))
def test_a_missing_chip_is_named_and_the_others_show(bench, i2c, absent, limit_ma):
    rig = chained(bench, i2c, limit_ma=limit_ma)
    for position in absent:
        bench.remove(rig.chips[position].model.address)
    for seed in (1, 2):
        rig.draw(seed)
        with pytest.raises(OSError) as caught:
            rig.leds.show()
        assert isinstance(caught.value.args[0], int) and is_free(i2c)
        for position, chip in enumerate(rig.chips):
            text = "%s at 0x%02X" % (chip.name, chip.model.address)
            assert (text in str(caught.value)) == (position in absent)
            assert chip.model.duty == ([0] * chip.count if position in absent else chip.levels)


def showing(rig):
    rig.draw(1)
    rig.leds.show()
    rig.draw(2)
    return rig.leds.show


def going_to_sleep(rig):
    wake(rig)
    return lambda: sleep(rig)


def waking(rig):
    sleep(rig)
    return lambda: wake(rig)


def restoring(rig):
    for chip in rig.chips:
        chip.model.brown_out()
    return rig.leds.restore


def scanning(rig):
    return rig.leds.faults


def scanning_asleep(rig):
    sleep(rig)
    return rig.leds.faults


@pytest.mark.needs("shims")
@pytest.mark.parametrize("how", FAILURES)
@pytest.mark.parametrize(
    "operation", [showing, going_to_sleep, waking, restoring, scanning, scanning_asleep]
)
def test_each_transaction_of_each_operation(bench, operation, how):
    shared = how in ("timeout", "interrupt")
    kind = "machine" if how in ("timeout", "data_nack") else "busio"
    wires, pin = ({"sdb": SDB}, bench.pin(SDB, kind)) if shared else (None, None)
    rig = chained(bench, bench.i2c(kind), ("3236A", "3240"), wires, sdb=pin)
    rig.draw(1)
    rig.leds.show()
    n = 0
    while fails(bench, operation(rig), n, how):
        print(n)
        assert is_free(rig.i2c)
        rig.show()
        n += 1
    assert n


@pytest.mark.needs("shims")
@pytest.mark.parametrize("how", ["timeout", "interrupt"])
def test_a_failed_wake_of_a_shared_line_is_completed_by_the_next_show(bench, how):
    rig = chained(bench, bench.i2c(), options={"sdb": SDB}, sdb=bench.pin(SDB))
    for n in range(6):
        rig.fill(255)
        wake(rig)
        assert fails(bench, lambda: sleep(rig), 2, "address_nack")
        rig.fill(0)
        bench.clear_history()
        bench.fail(n, how)
        try:
            wake(rig)
        except (OSError, KeyboardInterrupt):
            pass
        rig.show()


def test_faults_are_in_the_chains_indices(bench, i2c):
    rig = chained(bench, i2c, ("3196A", "3240", "3766-threes"))
    rig.draw(1)
    rig.leds.show()
    rig.chips[1].model.open_led(29)
    rig.chips[2].model.short_led(0)
    rig.chips[2].model.open_led(20)
    found = rig.leds.faults()
    assert (found.open, found.short) == ((35, 56), (36,))
    found = rig.leds.faults(only=[0, 35, 34])
    assert (found.open, found.short) == ((35,), ())
    assert (
        not rig.leds.faults(only=[0]) and rig.chips[1].model.duty[:29] == rig.chips[1].levels[:29]
    )
    with pytest.raises((ValueError, IndexError)):
        rig.leds.faults(only=[72])


@pytest.mark.parametrize("seed", [1, 2])
def test_a_shared_line_rises_from_low_with_no_flash(bench, bus_kind, seed):
    doubts = {"3236A": {"update_in_shutdown": False}, "3766-threes": {"reset_works": False}}
    chips = []
    for setup in MIX + ("3766-threes",):
        options = dict(doubts.get(setup, {}) if seed == 2 else {}, sdb=SDB, dirty=seed)
        chips.append(Chip(bench, bench.i2c(bus_kind), setup, None, options))
    assert not bench.level(SDB)
    rig = Chained(*chips, sdb=bench.pin(SDB, bus_kind))
    assert bench.most_ma == 0 and all(chip.model.running for chip in chips)
    rig.draw(1)
    rig.show()


def test_sleep_wake_and_deinit_use_the_shared_line(bench, bus_kind):
    i2c = bench.i2c(bus_kind)
    rig = chained(bench, i2c, options={"sdb": SDB}, sdb=bench.pin(SDB, bus_kind))
    rig.fill(255)
    rig.leds.show()
    sleep(rig)
    rig.draw([1] + [0] * (rig.count - 1))
    assert not bench.level(SDB) and traffic(bench, rig.leds.show) == (0, 0)
    bench.clear_history()
    wake(rig)
    rig.check()
    assert bench.most_ma == rig.chips[0].model.total_ma
    rig.leds.deinit()
    assert not bench.level(SDB) and not any(chip.model.running for chip in rig.chips)


@pytest.mark.needs("shims")
def test_a_scan_while_the_shared_line_is_low(bench, bus_kind):
    i2c = bench.i2c(bus_kind)
    rig = chained(bench, i2c, options={"sdb": SDB}, sdb=bench.pin(SDB, bus_kind))
    rig.fill(255)
    rig.leds.show()
    sleep(rig)
    bench.clear_history()
    rig.chips[1].model.open_led(0)
    assert rig.leds.faults().open == (6,) and not bench.level(SDB)
    assert rig.chips[0].model.most_ma == rig.chips[2].model.most_ma == 0


@pytest.mark.needs("shims")
@pytest.mark.parametrize("limit_ma", [None, 200])
@pytest.mark.parametrize("assumed", [False, True])
def test_a_takeover_never_lowers_the_shared_line_or_blinks(bench, bus_kind, limit_ma, assumed):
    from digitalio import DigitalInOut

    pin = bench.pin(SDB, bus_kind)
    pin = DigitalInOut(pin) if bus_kind == "busio" else pin
    rig = chained(bench, bench.i2c(bus_kind), options={"sdb": SDB}, sdb=pin, limit_ma=limit_ma)
    rig.draw(1)
    rig.leds.show()
    rig.leds.deinit(keep_lit=True)
    bench.clear_history()
    sent, edges = bench.transactions, bench.edges(SDB)
    for chip in rig.chips:
        chip.start(reset=False)
    rig = Chained(*rig.chips, sdb=pin, limit_ma=limit_ma)
    rig.draw(1)
    if assumed:
        rig.leds.assume_shown()
        rig.leds.show()
    assert bench.transactions == sent
    rig.show()
    assert bench.edges(SDB) == edges and all(len(chip.model.history) == 1 for chip in rig.chips)


def test_restore_mends_one_chip_and_blinks_none(bench, i2c):
    rig = chained(bench, i2c, limit_ma=200)
    rig.draw(1)
    rig.leds.show()
    rig.chips[1].model.brown_out()
    bench.clear_history()
    rig.leds.restore()
    rig.check()
    assert len(rig.chips[0].model.history) == len(rig.chips[2].model.history) == 1


@pytest.mark.parametrize("keep_lit", [False, True])
def test_deinit_ends_the_chain_and_its_chips(bench, i2c, keep_lit):
    rig = chained(bench, i2c, limit_ma=500)
    with rig.leds as chain:
        chain.fill(9)
        chain.show()
        if keep_lit:
            chain.deinit(keep_lit=True)
    assert [bool(lit(chip.model)) for chip in rig.chips] == [keep_lit] * 3
    sent = bench.transactions
    chain.deinit()
    uses = [chain.show, chain.sleep, chain.wake, chain.restore, chain.assume_shown, chain.faults]
    uses += [lambda: chain[0], lambda: chain.fill(1), lambda: chain.buffer, chain.chips[0].show]
    uses += [lambda: chain.draw_ma, lambda: chain.limit_ma, lambda: setattr(chain, "gamma", 2)]
    for use in uses:
        with pytest.raises(ValueError, match="deinit"):
            use()
    assert bench.transactions == sent


def test_a_chain_whose_chip_was_deinitialised_can_still_end(bench, i2c):
    rig = chained(bench, i2c)
    rig.draw(1)
    rig.leds.show()
    rig.chips[1].leds.deinit()
    sent = bench.transactions
    for use in (rig.leds.show, rig.leds.wake, rig.leds.restore):
        with pytest.raises(ValueError, match="deinit"):
            use()
    assert bench.transactions == sent
    rig.leds.deinit()
    assert not any(chip.model.running for chip in rig.chips)


def test_deinit_with_a_missing_chip_darkens_the_rest_and_the_shared_line(bench, bus_kind):
    i2c = bench.i2c(bus_kind)
    rig = chained(bench, i2c, options={"sdb": SDB}, sdb=bench.pin(SDB, bus_kind))
    rig.draw(1)
    rig.leds.show()
    bench.remove(0x34)
    with pytest.raises(OSError, match="IS32FL3240"):
        rig.leds.deinit()
    assert not any(chip.model.running for chip in rig.chips)


def test_bad_arguments_are_refused(bench, i2c):
    one, other, wide = (Chip(bench, i2c, each).leds for each in ("3236A", "3196A", "3240-wide"))
    sent = bench.transactions
    for chips, keywords, word in (
        ((), {}, "chip"),
        (([one, other],), {}, "chip 0"),
        ((one, wide), {}, "frame_bits"),
        ((one, other, one), {}, "twice"),
        ((one, other), {"limit_ma": -1}, "limit_ma"),
        ((one, other), {"limit_ma": "5"}, "limit_ma"),
        ((one, other), {"limit_ma": 5, "sdb": 6}, "sdb"),
    ):
        with pytest.raises((TypeError, ValueError), match=word):
            chain_of(*chips, **keywords)
    chain = chain_of(one, other, limit_ma=900)
    for name, value in (("brightness", 2), ("gamma", 0), ("limit_ma", float("nan"))):
        with pytest.raises(ValueError, match=name):
            setattr(chain, name, value)
    chain.show()
    assert (chain.brightness, chain.gamma, chain.limit_ma) == (1, 1, 900)
    assert bench.transactions == sent


@pytest.fixture
def mux(bench):
    from adafruit_tca9548a import TCA9548A

    i2c = bench.i2c("busio")
    switch, channels = TCA9548A(i2c), bench.add_mux()
    chips = [
        Chip(bench, switch[n], setup, None, {"bus": channels[n]})
        for n, setup in enumerate(("3236A", "3236A", "3240"))
    ]
    return i2c, Chained(*chips, limit_ma=300)


@pytest.mark.host
@pytest.mark.parametrize("how", FAILURES)
def test_behind_a_tca9548a_any_failure_leaves_the_parent_bus_free(bench, mux, how):
    i2c, rig = mux
    n = 0
    while fails(bench, showing(rig), n, how):
        assert i2c.try_lock()
        i2c.unlock()
        rig.show()
        n += 1
    assert n > 20 and bench.most_ma <= 300


@pytest.mark.host
def test_a_missing_tca9548a_fails_the_constructor_and_leaves_the_bus_free(bench):
    from adafruit_tca9548a import TCA9548A

    i2c = bench.i2c("busio")
    with pytest.raises(OSError, match=SETUPS["3236A"][0]):
        build("3236A", TCA9548A(i2c)[0])
    assert i2c.try_lock()


@pytest.mark.parametrize("limit_ma", [None, 2000])
def test_a_missing_chip_with_its_own_sdb_does_not_keep_the_others_asleep(bench, bus_kind, limit_ma):
    i2c = bench.i2c(bus_kind)
    missing = Chip(bench, i2c, "3240", None, {"sdb": SDB}, sdb=bench.pin(SDB, bus_kind))
    other = Chip(bench, i2c, "3236A")
    rig = Chained(missing, other, limit_ma=limit_ma)
    rig.draw(1)
    bench.remove(0x34)
    for step in (sleep, wake):
        with pytest.raises(OSError, match="IS32FL3240"):
            step(rig)
    other.check()


def test_the_chips_settings_act_on_a_chain(bench):
    rig = chained(bench, bench.i2c(), ("3766-threes", "3240", "3196A"))
    chain = rig.leds
    rig.fill(255)
    rig.set(current_ma=10, scales=(1, 0), stay_lit=False)
    chain.phase_shift = True  # the 3196A has none
    chain.name = "a user's own attribute"
    rig.show()
    assert [chip.model.phase_shift for chip in rig.chips[:2]] == [True, True] and chain.phase_shift
    assert chain.current_ma == chain.chips[0].current_ma and not chain.chips[2].stay_lit
    assert not chain.asleep
    chain.sleep()
    assert chain.asleep
    with pytest.raises(AttributeError):
        chain.asleep = False


def test_a_setting_that_one_chip_refuses_changes_none(bench):
    rig = chained(bench, bench.i2c(), ("3766-threes", "3240", "3236A"))
    rig.fill(255)
    rig.show()
    for value, error in ((30, ValueError), (5, TypeError)):
        with pytest.raises(error, match="current_ma"):
            rig.leds.current_ma = value
        assert traffic(bench, rig.show) == (0, 0)


@pytest.mark.parametrize("setups", [("3240", "3766-threes"), ("3766-threes", "3240")])
def test_a_refused_scan_hides_no_bus_error_and_no_pattern_stays(bench, setups):
    rig = chained(bench, bench.i2c(), setups)
    rig.chips[setups.index("3766-threes")].set(limit_ma=0)
    rig.draw([7] + [0] * 64 + [7])
    rig.show()
    bench.fail(17, "address_nack")
    with pytest.raises(OSError, match="IS32FL3240"):
        rig.leds.faults()
    rig.check()
    with pytest.raises(ValueError, match="limit_ma"):
        rig.leds.faults()
    rig.check()
