"""One limit over the chips of a Chain holds after every transaction."""

import pytest

from drivers.rig import FAILURES, Chained, Chip, chain_of, fails, sleep, traffic, wake, within

LIMIT_MA = 100
MIX = ("3236A", "3240", "3196A")


def limited(bench, i2c, setups=MIX, limit_ma=LIMIT_MA):
    return Chained(*[Chip(bench, i2c, setup) for setup in setups], limit_ma=limit_ma)


def light_only(rig, *positions):
    rig.draw(
        [rig.top * (at in positions) for at, c in enumerate(rig.chips) for _ in range(c.count)]
    )


def total(rig):
    return sum(chip.model.total_ma for chip in rig.chips)


def holds(rig):
    return within(rig.bench.most_ma, LIMIT_MA)


@pytest.mark.parametrize("setups", [MIX, ("3240-wide", "3766-threes-wide", "3196A-wide")])
def test_it_holds_as_the_light_moves_from_chip_to_chip(bench, i2c, setups):
    rig = limited(bench, i2c, setups)
    for positions in ((0,), (2,), (0, 1, 2), (1,)):
        light_only(rig, *positions)
        rig.show()
        assert holds(rig) and total(rig) > 0.93 * LIMIT_MA
    assert traffic(bench, rig.leds.show) == (0, 0)


def test_it_can_be_set_changed_and_taken_off(bench, i2c):
    rig = limited(bench, i2c, limit_ma=None)
    rig.fill(255)
    rig.leds.show()
    for limit_ma in (300, 50, None):
        rig.set(limit_ma=limit_ma)
        assert rig.leds.limit_ma == limit_ma
        rig.show()


def test_a_chips_own_limit_holds_too(bench, i2c):
    rig = limited(bench, i2c)
    rig.chips[0].set(limit_ma=20)
    rig.fill(255)
    rig.show()
    assert holds(rig) and within(rig.chips[0].model.most_ma, 20)


def test_a_blanked_chip_takes_no_share(bench, i2c):
    rig = limited(bench, i2c)
    rig.fill(255)
    for blank in (True, False):
        rig.chips[0].set(blank=blank)
        rig.show()
        assert holds(rig)


def test_a_chip_shown_alone_cannot_pass_it(bench, i2c):
    rig = limited(bench, i2c)
    light_only(rig, 0)
    rig.leds.show()
    rig.chips[1].fill(255)
    rig.chips[1].leds.show()
    rig.check()
    rig.chips[2].set(current_ma=40)
    rig.chips[2].fill(255)
    rig.chips[2].leds.restore()
    rig.check()
    assert holds(rig)


@pytest.mark.parametrize("position", [0, 2])
def test_a_chip_woken_alone_cannot_pass_it(bench, i2c, position):
    rig = limited(bench, i2c)
    rig.fill(255)
    rig.leds.show()
    sleep(rig.chips[position])
    rig.show()
    wake(rig.chips[position])
    rig.check()
    assert holds(rig)


def test_a_chip_that_is_assumed_shown_alone_cannot_pass_it(bench, i2c):
    rig = limited(bench, i2c)
    light_only(rig, 0, 1)
    rig.leds.show()
    rig.chips[0].leds.assume_shown()
    light_only(rig, 1)
    rig.show()
    assert holds(rig)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("how", FAILURES)
@pytest.mark.parametrize("start, end", [((0,), (1, 2)), ((1,), (0,)), ((2,), (0, 1, 2))])
def test_it_holds_when_any_transaction_fails(bench, start, end, how):
    rig = limited(bench, bench.i2c("busio" if how == "timeout" else "machine"))
    n = 0
    while True:
        rig.chips[1].set(current_ma=5)
        light_only(rig, *start)
        rig.leds.show()
        rig.chips[1].set(current_ma=22)
        light_only(rig, *end)
        if not fails(bench, rig.leds.show, n, how):
            break
        light_only(rig, *(start if n % 2 else end))
        rig.show()
        assert holds(rig), n
        n += 1
    assert n


@pytest.mark.needs("shims")
@pytest.mark.parametrize("first", range(12))
def test_it_holds_when_a_second_transaction_fails(bench, first):
    rig = limited(bench, bench.i2c(), ("3236A", "3240"))
    for second in range(12):
        light_only(rig, second % 2)
        rig.leds.show()
        for n, position in ((first, 1 - second % 2), (second, second % 2)):
            light_only(rig, position)
            fails(bench, rig.leds.show, n, FAILURES[(first + second // 2) % 4])
        assert holds(rig), second
    rig.show()


@pytest.mark.parametrize("position", [0, 1])
def test_an_unplugged_chip_keeps_its_share(bench, i2c, position):
    rig = limited(bench, i2c, MIX[:2])
    light_only(rig, 0, 1)
    rig.leds.show()
    bench.remove(rig.chips[position].model.address)
    light_only(rig, 1 - position)
    for action in (rig.leds.show, rig.leds.restore, rig.chips[position].leds.sleep, rig.leds.show):
        with pytest.raises(OSError):
            action()
        assert holds(rig) and total(rig) > 0.9 * LIMIT_MA


@pytest.mark.needs("shims")
def test_a_chip_that_was_lit_before_the_limit_keeps_just_what_it_draws(bench, i2c):
    rig = limited(bench, i2c, MIX[:2], None)
    rig.draw([255] * 2 + [0] * (rig.count - 2))  # 46 mA
    rig.leds.show()
    bench.remove(0x3C)
    rig.set(limit_ma=LIMIT_MA)
    rig.fill(255)
    with pytest.raises(OSError):
        rig.leds.show()
    assert holds(rig) and total(rig) > 0.95 * LIMIT_MA


@pytest.mark.parametrize("asleep", [False, True])
def test_a_scan_makes_room_for_itself(bench, i2c, asleep):
    rig = limited(bench, i2c, ("3236A", "3766-threes"))
    light_only(rig, 0)
    rig.leds.show()
    if asleep:
        sleep(rig.chips[1])
    rig.chips[1].model.open_led(3)
    assert rig.chips[1].leds.faults().open == (3,) and holds(rig)
    rig.check()


@pytest.mark.needs("shims")
@pytest.mark.parametrize("asleep", [False, True])
def test_it_holds_when_a_scan_fails(bench, asleep):
    rig = limited(bench, bench.i2c("busio"), ("3236A", "3240"), 4)
    light_only(rig, 0)
    if asleep:
        sleep(rig.chips[1])
    rig.leds.show()
    n = 0
    while fails(bench, rig.leds.faults, n, FAILURES[n % 4]):
        rig.show()
        assert within(bench.most_ma, 4), n
        n += 1


def test_a_scan_beside_an_unplugged_chip_keeps_it(bench, i2c):
    rig = limited(bench, i2c, ("3236A", "3766-threes"))
    light_only(rig, 0)
    rig.leds.show()
    bench.remove(0x3C)
    with pytest.raises(OSError):
        rig.leds.faults()
    assert holds(rig)


def test_a_takeover_ends_within_it(bench, i2c):
    """The old frames cannot be read, so on the way the total is bounded only by both together."""
    rig = limited(bench, i2c, MIX[:2])
    light_only(rig, 1)
    rig.leds.show()
    for chip in rig.chips:
        chip.start(reset=False)
    rig = Chained(*rig.chips, limit_ma=LIMIT_MA)
    light_only(rig, 0)
    rig.show()
    assert within(total(rig), LIMIT_MA) and within(bench.most_ma, 2 * LIMIT_MA)


def test_what_cannot_be_dimmed_to_fit_is_refused(bench, i2c):
    rig = limited(bench, i2c)
    _, dc, audio = rig.chips
    dc.set(current_ma=6)
    dc.set(dc_groups=(0,))
    audio.set(current_ma=5)
    audio.set(audio_gain_db=0)
    rig.fill(255)
    rig.show()
    for holder, name, value in (
        (dc, "dc_groups", (0, 1)),
        (audio, "current_ma", 10),
        (rig, "limit_ma", 80),
    ):
        before = getattr(holder.leds, name)
        with pytest.raises(ValueError, match="limit_ma"):
            setattr(holder.leds, name, value)
        assert getattr(holder.leds, name) == before
    assert traffic(bench, rig.leds.show) == (0, 0) and holds(rig)


def test_a_chip_cannot_be_under_two_limits(bench, i2c):
    one, other = (Chip(bench, i2c, setup).leds for setup in MIX[:2])
    first, second = chain_of(one, other), chain_of(other)
    first.limit_ma = LIMIT_MA
    with pytest.raises(ValueError):
        second.limit_ma = 500
    with pytest.raises(ValueError):
        chain_of(one, limit_ma=500)
    second.fill(255)
    try:
        second.show()
    except ValueError:
        pass  # refusing is as good as dimming
    assert within(bench.most_ma, LIMIT_MA)
