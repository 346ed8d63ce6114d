"""Viper and its Python twin send the same bytes, and viper stays within its buffers."""

import gc
from array import array

import pytest

from drivers.buses import LockingTape, Tape
from drivers.plain import GAMMA_32
from drivers.rig import EVERY_SETUP, SETUPS, build, chain_of
from views.rig import Dice

pytestmark = pytest.mark.needs("viper")


def pick(dice, choices):
    return choices[dice.between(0, 9999) % len(choices)]


def random_step(dice, count, top):
    """A function that does the same to any driver that it is given."""
    kind = dice.between(0, 9999) % 13
    if kind < 7:
        changes = pick(dice, (1, 2, 5, count // 3, 3 * count))
        first, span = dice.between(0, count - 1), pick(dice, (4, 12, count, count))
        levels = [
            (
                (first + dice.between(0, span)) % count,
                pick(dice, (0, 1, top, top // 2 + 1) + (dice.between(0, top),) * 5),
            )
            for _ in range(changes)
        ]
        return lambda leds: [leds.__setitem__(led, level) for led, level in levels]
    if kind == 7:
        name = pick(dice, ("restore", "assume_shown", "wake"))
        return lambda leds: getattr(leds, name)()
    name, value = (
        ("gamma", pick(dice, (1, 1, 0.5, 2.2, GAMMA_32))),
        ("brightness", pick(dice, (1, 1, 0.5, 0, 0.0001, dice.between(0, 999) / 999))),
        ("limit_ma", pick(dice, (None, 0, 1_000_000, dice.between(1, 900), dice.between(1, 60)))),
        ("scales", pick(dice, ((1,), (0.6,), (0,), (1, 0, 0.31), (0.6, 1)))),
        ("stay_lit", pick(dice, (False, True))),
    )[kind - 8]
    return lambda leds: setattr(
        getattr(leds, "chips", (leds,))[0] if kind == 11 else leds, name, value
    )


def compare(make, seed, steps, bus=Tape):
    tapes = bus(), bus()
    pair = make(tapes[0], False), make(tapes[1], True)
    assert [leds.pusher for leds in pair] == ["viper", "python"]
    dice = Dice(seed)
    sent = 0
    for turn in range(steps):
        step = random_step(dice, len(pair[0]), (1 << pair[0].frame_bits) - 1)
        for leds in pair:
            step(leds)
            leds.show()
        ours = tapes[0].take()
        assert ours == tapes[1].take(), turn
        sent += bool(ours)
        if not ours and not pair[0].draw_ma:  # do not linger in the dark, where all frames agree
            for leds in pair:
                leds.brightness, leds.limit_ma = 1, None
                getattr(leds, "chips", (leds,))[0].scales = (1,)
    assert sent > steps // 4 and pair[0].draw_ma == pair[1].draw_ma


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setup", SETUPS)
@pytest.mark.parametrize("most", [None, 2, 3, 4, 6, 15])
def test_the_twins_send_the_same_bytes(bench, setup, most):
    def make(i2c, twin):
        return build(setup, i2c, twin=twin, max_transfer=most)

    compare(
        make,
        len(setup) + 100 * (most or 0),
        30 if most else 200,
        LockingTape if most == 6 else Tape,
    )


@pytest.mark.parametrize("setup", EVERY_SETUP)
def test_the_twins_agree_on_this_processor(bench, setup):
    compare(lambda i2c, twin: build(setup, i2c, twin=twin, gamma=2.2, limit_ma=40), 5, 12)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setups", [("3236A", "3766-12", "3196A"), ("3240-wide", "3766-wide")])
def test_the_twins_send_the_same_bytes_in_a_chain(bench, setups):
    compare(lambda i2c, twin: chain_of(*[build(s, i2c, twin=twin) for s in setups]), 3, 200)


GUARD = b"\xa5" * 16


def among_guards(make):
    """Allocate in the holes of a heap full of guards, so that an overrun would hit one."""
    gc.collect()
    blocks = [bytearray(GUARD * (1 + n % 15)) for n in range(120)]
    guards = [blocks[n] for n in range(0, 120, 2)]
    del blocks
    gc.collect()
    return make(), guards


def intact(guards):
    return all(guard == GUARD * (len(guard) // 16) for guard in guards)


def rewritten(leds, tape):
    """The writes of two rewrites, since a 3731's two frames take turns."""
    tape.take()
    leds.restore()
    leds.restore()
    return sorted(tape.take())


@pytest.mark.parametrize("setup", EVERY_SETUP)
def test_a_resized_or_swapped_frame_never_reaches_viper(bench, setup):
    tape = Tape()
    leds, guards = among_guards(lambda: build(setup, tape, gamma=2.2, limit_ma=50))
    buffer, count = leds.buffer, len(leds)
    leds.fill(200)
    leds.show()
    whole = buffer[:]
    for size in (0, 1, count - 1, count + 1, 8 * count):
        buffer[:] = whole[:0]
        for _ in range(size):
            buffer.append(255)
        tape.take()
        with pytest.raises(ValueError):
            leds.show()
        assert tape.take() == []
    buffer[:] = whole
    leds.show()
    assert tape.take()
    expected = rewritten(leds, tape)

    # A subclass can get at the private frame, so viper must not trust that either.
    registers = leds._registers
    for other in (bytearray(1), bytearray(count), array("I", [9] * count), bytearray(2000), [], 5):
        registers.frame = other
        try:
            leds.restore()
        except (ValueError, TypeError, NotImplementedError):
            pass
    registers.frame = buffer
    leds.restore()
    assert rewritten(leds, tape) == expected and intact(guards)


@pytest.mark.parametrize("setup", ["3236A", "3766-wide", "3240-wide"])
def test_the_extremes_of_every_table_stay_in_bounds(bench, setup):
    tape = Tape()
    leds, guards = among_guards(lambda: build(setup, tape, max_transfer=65535))
    top = (1 << leds.frame_bits) - 1
    for gamma in ((0, 255), bytes(300) + b"\xff"):
        leds.gamma = gamma
        for level in (top - 1, top):
            leds.fill(level)
            leds.show()
        tape.take()
        leds.restore()
        assert any(b"\xff" * 9 in write for write in tape.take())
    assert intact(guards)
