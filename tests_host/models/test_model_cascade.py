"""Clock error and the cascade of the IS31FL3196A model, fed the datasheet's bytes."""

import pytest

from issi_sim.chips import create
from issi_sim.clock import Clock
from issi_sim.errors import DatasheetError
from issi_sim.pins import Net
from support.raw import Alone, about, send

NAME = "IS31FL3196A"
# OUT1 rises to 200 in 1040 ms and falls in as long.
BREATHE = "00 01; 03 10; 1A 02; 07 C8; 10 00; 26 00"
FOLLOW = "04 80; "
MS = 1_000_000


def pair():
    """A master that is 25 % fast and a follower that is 50 % slow, both at the start of a rise."""
    clock = Clock()
    master = create(NAME, clock, clock_error=0.25)
    follower = create(NAME, clock, 0x67, clock_error=-0.5)
    follower.wire_to(master)
    send(master, BREATHE)
    send(follower, FOLLOW + BREATHE)
    return clock, master, follower


@pytest.mark.parametrize("error, top_ms", [(0, 1040), (0.25, 832), (-0.2, 1300)])
def test_a_clock_error_moves_the_breath_its_history_and_its_mark(error, top_ms):
    mark, edges = Net(), []
    raw = Alone(NAME, clock_error=error, mark=mark)
    raw.send("06 10; " + BREATHE)
    mark.listen(lambda level: edges.append((raw.clock.ns, level)))
    raw.wait(ms=top_ms * 5 // 2)
    assert raw.chip.duty[0] == 100 and raw.chip.breath_ms(0)[1] == 1040
    assert edges == [(top_ms * MS, 0), (2 * top_ms * MS, 1)]
    corners = [(round(seconds * 1000), duty[0]) for seconds, duty, _ in raw.chip.history]
    assert corners[-2:] == [(top_ms, 200), (2 * top_ms, 0)]


def test_a_new_clock_error_acts_from_then_on():
    raw = Alone(NAME)
    raw.send(BREATHE)
    raw.wait(ms=520)
    raw.chip.set_clock_error(-0.5)
    raw.wait(ms=520)
    assert raw.chip.duty[0] == 150
    for error in (0.6, -1, float("nan"), "1%"):
        with pytest.raises(ValueError, match="-0.5 to 0.5"):
            raw.chip.set_clock_error(error)
    assert raw.chip.clock_error == -0.5


def test_a_follower_breathes_on_its_masters_clock():
    clock, master, follower = pair()
    clock.advance(416 * MS)
    master.set_clock_error(0)
    clock.advance(260 * MS)
    assert master.duty[0] == follower.duty[0] == 150


@pytest.mark.parametrize(
    "stop, resume", [("00 00", "00 01"), ("06 10", "06 00"), ("04 80", "04 00")]
)
def test_a_follower_stands_still_without_the_clock(stop, resume):
    clock, master, follower = pair()
    clock.advance(416 * MS)
    send(master, stop)
    clock.advance(5000 * MS)
    assert follower.duty[0] == 100
    send(master, resume)
    clock.advance(208 * MS)
    assert follower.duty[0] == 150


def test_a_follower_that_is_not_wired_never_rises_but_shows_steady_leds():
    raw = Alone(NAME)
    raw.send(FOLLOW + "0A 40; " + BREATHE)
    raw.wait(ms=1040)
    assert raw.chip.duty == [0, 0, 0, 0x40, 0, 0]


def test_a_follower_takes_its_masters_audio_and_not_its_own():
    _, master, follower = pair()
    send(master, "03 06; 04 04")
    send(follower, "03 06; 04 A0")
    follower.play(3)
    assert follower.peak_ma[0] == 0
    master.play(0.8)
    assert (master.peak_ma[0], follower.peak_ma[0]) == about((18, 9))
    master.brown_out()
    assert follower.peak_ma[0] == 0


def test_two_masters_on_one_wire_are_refused_once():
    _, master, follower = pair()
    with pytest.raises(DatasheetError, match="0x64 and 0x67 drive one CLK wire"):
        send(follower, "04 00")
    send(master, "07 01")
    send(follower, "00 00")
    with pytest.raises(DatasheetError, match="CLK"):
        send(follower, "00 01")


def test_the_bench_joins_only_chips_with_the_same_cascade_name(bench):
    chips = [bench.add(NAME, 0x64 + at, cascade=name) for at, name in enumerate("abab")]
    send(chips[0], BREATHE)
    send(chips[2], FOLLOW + BREATHE)
    send(chips[3], FOLLOW + BREATHE)
    bench.sleep(1040)
    assert chips[2].duty[0] > 0 and chips[3].duty[0] == 0
    with pytest.raises(TypeError, match="cascade"):
        bench.add("IS31FL3236A", cascade="a")
