"""Fail each transaction of each operation: the error surfaces, and the next show() mends all."""

import pytest

from drivers.rig import (
    CHIPS,
    FAILURES,
    MATRIX_CHIPS,
    SCANNERS,
    SDB,
    SETUPS,
    SIBLINGS,
    Chip,
    build,
    cases,
    fails,
    is_free,
    sleep,
    traffic,
    wake,
    within,
)
from support.raw import lit

# A dim state and a bright one. Either frame at the other's currents is far over the limit.
LOW = {"3236A": {"scales": (0.25,)}, "3196A": {"current_ma": 5}}
HIGH = {"3236A": {"scales": (1,)}, "3196A": {"current_ma": 40}}
LOW["3766"] = LOW["3240"] = {"current_ma": 5, "scales": (0.6,)}
HIGH["3766"] = HIGH["3240"] = {"current_ma": 22, "scales": (1,)}
LOW["3236"] = LOW["3235A"] = LOW["3236A"]
HIGH["3236"] = HIGH["3235A"] = HIGH["3236A"]
LOW["3199"], HIGH["3199"] = LOW["3196A"], HIGH["3196A"]
LOW["3741"] = LOW["3733"] = LOW["3766"]
HIGH["3741"] = HIGH["3733"] = HIGH["3766"]
LOW["3731"], HIGH["3731"] = {"scales": (1, 0, 0, 0)}, {"scales": (1,)}
LIMIT_MA = 25
MATRIX_SIBLINGS = ("3741-two-wide", "3733-B")
EVERY_CHIP = CHIPS + MATRIX_CHIPS + SIBLINGS + MATRIX_SIBLINGS


def describe(chip, state, seed):
    chip.set(**state[chip.setup.split("-")[0]])
    chip.draw(seed)


# Each operation brings the chip to its starting point, and returns what is to fail.


def new_frame(chip):
    chip.draw(1)
    chip.leds.show()
    chip.draw(2)
    return chip.leds.show


def currents_up(chip):
    describe(chip, LOW, 1)
    chip.leds.show()
    describe(chip, HIGH, 2)
    return chip.leds.show


def currents_down(chip):
    describe(chip, HIGH, 1)
    chip.leds.show()
    describe(chip, LOW, 2)
    return chip.leds.show


def going_to_sleep(chip):
    if chip.asleep:
        wake(chip)
    new_frame(chip)
    return lambda: sleep(chip)


def waking(chip):
    describe(chip, LOW, 1)
    wake(chip)
    sleep(chip)
    describe(chip, HIGH, 2)
    return lambda: wake(chip)


def restoring(chip):
    new_frame(chip)
    chip.model.brown_out()
    return chip.leds.restore


def scanning(chip):
    chip.draw(1)
    chip.leds.show()
    return chip.leds.faults


def scanning_asleep(chip):
    chip.draw(1)
    sleep(chip)
    return chip.leds.faults


def reading_the_temperature(chip):
    new_frame(chip)
    return chip.leds.overheated


def breathing(chip):
    chip.leds.steady(1)
    new_frame(chip)
    chip.leds.breathe(1, rise_ms=260)
    return chip.leds.show


def taking_over(chip):
    describe(chip, LOW, 1)
    chip.leds.show()
    chip.start(reset=False, limit_ma=chip.settings["limit_ma"])
    chip.set(**LOW[chip.setup.split("-")[0]])
    chip.draw(2)
    return chip.leds.show


OPERATIONS = {
    each.__name__: each
    for each in (new_frame, currents_up, currents_down, going_to_sleep, waking, restoring)
    + (taking_over, scanning, scanning_asleep, reading_the_temperature, breathing)
}
EVERYWHERE = list(OPERATIONS)[:7]
# Two rows keep the 3766's sweeps short, with both pages and all 18 runs.
SWEEPS = (
    [(setup, name) for setup in ("3236A", "3196A", "3766-threes", "3240") for name in EVERYWHERE]
    + [(setup, name) for setup in ("3766-threes", "3240") for name in list(OPERATIONS)[7:9]]
    + [("3240", "reading_the_temperature"), ("3196A", "breathing")]
    + [(setup, name) for setup in SIBLINGS + MATRIX_CHIPS for name in EVERYWHERE]
    + [(setup, name) for setup in MATRIX_CHIPS[1:] for name in list(OPERATIONS)[7:9]]
    + [("3199", "breathing")]
    + [(setup, "new_frame") for setup in ("3766", "3766-12", "3240-wide")]
)


def recovers(chip, operation):
    assert is_free(chip.i2c)
    chip.show()
    assert traffic(chip.bench, chip.leds.show) == (0, 0)
    if operation is breathing:
        assert chip.model.breath_ms(3)[1] == 260 and chip.model.breathing[1]
    limit_ma = chip.settings["limit_ma"]
    assert limit_ma is None or within(chip.model.most_ma, limit_ma)


def sweep(chip, operation, how, stride=1):
    n = 0
    while fails(chip.bench, operation(chip), n, how, after=1 + n % 3):
        print(how, n)
        recovers(chip, operation)
        n += stride
    assert n
    recovers(chip, operation)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup, name", SWEEPS)
@pytest.mark.parametrize("how", FAILURES)
def test_each_transaction_of_each_operation(bench, setup, name, how):
    # The buses take turns: each meets every operation, and every kind of failure.
    kind = ("machine", "busio")[(FAILURES.index(how) + list(OPERATIONS).index(name)) % 2]
    limit_ma = None if name == "new_frame" else LIMIT_MA
    sweep(Chip(bench, bench.i2c(kind), setup, limit_ma=limit_ma), OPERATIONS[name], how)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", MATRIX_SIBLINGS)
@pytest.mark.parametrize("name", list(OPERATIONS)[:9])
def test_each_transaction_of_each_operation_on_a_matrix_sibling(bench, setup, name):
    turn = MATRIX_SIBLINGS.index(setup) + list(OPERATIONS).index(name)
    i2c = bench.i2c(("machine", "busio")[turn // 4 % 2])
    chip = Chip(bench, i2c, setup, limit_ma=None if name == "new_frame" else LIMIT_MA)
    sweep(chip, OPERATIONS[name], FAILURES[turn % 4])


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup, name", [each for each in SWEEPS if each[0] not in SIBLINGS])
def test_each_transaction_of_each_operation_in_slices(bench, setup, name):
    turn = len(setup) + list(OPERATIONS).index(name)
    i2c = bench.i2c(("machine", "busio")[turn // 4 % 2])
    chip = Chip(bench, i2c, setup, chunk=30, limit_ma=None if name == "new_frame" else LIMIT_MA)
    sweep(chip, OPERATIONS[name], FAILURES[turn % 4])


@pytest.mark.parametrize("setup, stride", [("3236A", 1), ("3196A", 3), ("3766-threes", 9)])
def test_a_few_transactions_on_the_targets_own_bus(bench, i2c, setup, stride):
    chip = Chip(bench, i2c, setup, limit_ma=LIMIT_MA)
    sweep(chip, currents_up, "data_nack", stride)
    assert fails(bench, new_frame(chip), 1, "address_nack")
    recovers(chip, new_frame)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", ("3236A", "3196A", "3766-threes", "3240") + MATRIX_CHIPS)
@pytest.mark.parametrize("name", ["currents_up", "currents_down"])
def test_a_failure_during_the_recovery_from_a_failure(bench, setup, name):
    chip = Chip(bench, bench.i2c("machine"), setup, limit_ma=LIMIT_MA)
    operation = OPERATIONS[name]
    count = traffic(bench, operation(chip))[0]
    if setup == "3731":  # its hidden frame may hold the picture already, which leaves the flip
        count = 1
    other = HIGH if name == "currents_down" else LOW
    for first in range(max(count - 4, 0), count):  # around the latch
        second = first % 2
        while True:
            assert fails(bench, operation(chip), first, FAILURES[(first + second // 2) % 4])
            describe(chip, other, 3)  # the program has changed its mind meanwhile
            if not fails(bench, chip.leds.show, second, FAILURES[second // 2 % 4]):
                break
            describe(chip, HIGH, 4)
            recovers(chip, operation)
            second += 2


@pytest.mark.parametrize("setup", cases(EVERY_CHIP, 1))
def test_a_failed_frame_that_is_then_taken_back(bench, i2c, setup):
    """The frame equals the last one shown, but the chip may hold part of the other."""
    chip = Chip(bench, i2c, setup)
    for last in (False, True):
        new_frame(chip)()  # so that a 3741 is on the page where the next frames find it
        n = traffic(bench, new_frame(chip))[0] - 1 if last else 0
        assert fails(bench, new_frame(chip), n, "timeout")
        chip.draw(1)
        chip.show()


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", [each.replace("3766", "3766-threes") for each in EVERY_CHIP])
@pytest.mark.parametrize("how", FAILURES)
def test_each_transaction_of_the_constructor(bench, bus_kind, setup, how):
    i2c = bench.i2c(bus_kind)
    model = bench.add(SETUPS[setup][0], dirty=3)
    found = model.most_ma
    n = FAILURES.index(how) % 2 if bus_kind == "busio" else 0
    while fails(bench, lambda: build(setup, i2c), n, how):
        assert is_free(i2c) and within(model.most_ma, found)
        n += 2 if bus_kind == "busio" else 1
    assert n > 4 and model.running and model.crest_ma == 0


@pytest.mark.parametrize("setup", cases(EVERY_CHIP, 1))
def test_a_deinit_that_fails_can_be_called_again(bench, bus_kind, setup):
    chip = Chip(bench, bench.i2c(bus_kind), setup)
    n = 0
    while True:
        chip.fill(9)
        chip.leds.show()
        if not fails(bench, chip.leds.deinit, n, "address_nack"):
            break
        assert is_free(chip.i2c)
        chip.leds.deinit()
        assert not chip.model.running
        chip.start()
        n += 1
    assert n


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", ["3236A", "3196A", "3766-threes", "3240"] + list(SIBLINGS))
def test_a_failed_wake_from_sdb_never_shows_the_old_frame(bench, bus_kind, setup):
    pin = bench.pin(SDB, bus_kind)
    chip = Chip(bench, bench.i2c(bus_kind), setup, None, {"sdb": SDB}, sdb=pin)
    for n in range(12):
        chip.fill(255)
        wake(chip)
        assert fails(bench, lambda: sleep(chip), 0, "address_nack") and not chip.model.running
        chip.fill(0)
        chip.model.clear_history()
        bench.fail(n, "timeout")
        try:
            wake(chip)
        except OSError:
            pass
        bench.clear_failures()
        chip.show()
        assert chip.model.most_ma == 0, n


@pytest.mark.parametrize("setup", SCANNERS)
@pytest.mark.parametrize("asleep", [False, True])
def test_a_scan_that_fails_half_way_leaves_no_pattern(bench, i2c, setup, asleep):
    chip = Chip(bench, i2c, setup)
    chip.draw([7] + [0] * (chip.count - 1))
    chip.leds.show()
    if asleep:
        sleep(chip)
    assert fails(bench, chip.leds.faults, 40 if setup == "3766" else 17, "address_nack")
    assert len(lit(chip.model)) == chip.count and chip.leds.asleep == asleep
    chip.show()
    wake(chip)
    chip.check()


@pytest.mark.parametrize("setup", cases(CHIPS + MATRIX_CHIPS + ("3766-12", "3240-wide"), 1))
def test_restore_mends_a_brown_out_and_does_not_blink_a_healthy_chip(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, gamma=2.2)
    describe(chip, LOW, 1)
    chip.leds.show()
    chip.model.clear_history()
    chip.leds.restore()
    assert len(chip.model.history) == 1
    chip.model.brown_out()
    chip.leds.show()
    assert not lit(chip.model)
    chip.leds.restore()
    chip.check()


@pytest.mark.parametrize("setup", cases(EVERY_CHIP, 1))
def test_restore_keeps_the_limit_after_frames_went_to_a_browned_out_chip(bench, i2c, setup):
    chip = Chip(bench, i2c, setup, limit_ma=LIMIT_MA)
    describe(chip, LOW, 1)
    chip.leds.show()
    chip.model.brown_out()
    chip.fill(255)
    chip.leds.show()
    chip.leds.restore()
    chip.check()
    assert within(chip.model.most_ma, LIMIT_MA)


@pytest.mark.needs("local_models")
@pytest.mark.parametrize("setup", CHIPS)
def test_a_chip_that_is_unplugged_and_plugged_back(bench, i2c, setup):
    chip = Chip(bench, i2c, setup)
    chip.draw(1)
    bench.remove(chip.model.address)
    for _ in range(2):
        with pytest.raises(OSError):
            chip.leds.show()
    chip.model.brown_out()
    bench.add_device(chip.model.address, chip.model)
    chip.show()


@pytest.mark.needs("busio", "local_models")
def test_a_bridge_that_reports_a_nack_as_a_runtime_error(bench):
    class Bridge:
        broken = False

        def __init__(self, i2c):
            self.i2c, self.try_lock, self.unlock = i2c, i2c.try_lock, i2c.unlock

        def writeto(self, address, data, *, start=0, end=None):
            if self.broken:
                raise RuntimeError("I2C write error")
            self.i2c.writeto(address, data, start=start, end=end or len(data))

    bridge = Bridge(bench.i2c("busio"))
    chip = Chip(bench, bridge, "3236A")
    chip.draw(1)
    bridge.broken = True
    with pytest.raises(OSError):
        chip.leds.show()
    bridge.broken = False
    assert is_free(bridge)
    chip.show()


@pytest.mark.needs("shims")
@pytest.mark.parametrize("operation", [waking, restoring, breathing])
@pytest.mark.parametrize("how", FAILURES)
def test_a_breath_runs_after_any_failure(bench, operation, how):
    chip = Chip(bench, bench.i2c(), "3196A")
    chip.leds.breathe(0, rise_ms=260, hold="on")
    n = 0
    while fails(bench, operation(chip), n, how):
        chip.leds.show()
        bench.sleep(300)
        assert chip.model.duty[:3] == chip.levels[:3], n
        n += 1
    assert n


def deep_in_the_stack(depth, wide, action):
    """Call `action` below `depth` frames, `wide` of which are a little larger."""
    if wide:
        return larger_frame(depth, wide, action)
    return deep_in_the_stack(depth - 1, 0, action) if depth else action()


def larger_frame(depth, wide, action, one=1, two=2):
    if wide > 1:
        return larger_frame(depth - 1, wide - 1, action)
    return deep_in_the_stack(depth - 1, 0, action)


@pytest.mark.needs("circuitpython")
def test_a_frame_that_runs_out_of_pystack_says_so_and_is_not_lost(bench):
    chip = Chip(bench, bench.i2c(), "3236A")
    failed = 0
    for depth in range(8, 60):
        for wide in range(8):
            chip.leds[0] = level = 1 + (depth * 8 + wide) % 255
            try:
                deep_in_the_stack(depth, wide, chip.leds.show)
            except RuntimeError as error:
                assert "pystack" in str(error) and is_free(chip.i2c), (depth, wide)
                failed += 1
                chip.leds.show()
                assert chip.model.duty[0] == level, (depth, wide)
        if failed > 70:
            break
    assert failed > 70
