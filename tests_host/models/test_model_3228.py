"""The IS31BL3228 model, fed waveforms."""

import pytest

from issi_sim import chips
from issi_sim.clock import Clock
from issi_sim.errors import DatasheetError
from issi_sim.pins import Net
from support.raw import about

MA = (20, 17, 14, 12, 10, 8.6, 7, 6, 5, 4.2, 3.6, 3, 2.4, 1.8)


class Wire:
    def __init__(self, name="IS31BL3228A", **options):
        self.clock, self.pin = Clock(), Net()
        self.chip = chips.create(name, self.clock, pin=self.pin, **options)

    def hold(self, level, us):
        self.pin.drive(level)
        self.clock.advance(round(us * 1000))

    def pulses(self, count, us=1):
        for _ in range(count):
            self.hold(0, us)
            self.hold(1, us)

    def burst(self, count, us=1):
        self.pulses(count, us)
        self.hold(1, 1000)


@pytest.fixture(params=[500, 76])
def wire(request):
    return Wire(timeout_us=request.param)


def test_each_count_from_off_and_from_on(wire):
    for count in range(1, 15):
        wire.burst(count)
        assert wire.chip.ma == about([MA[count - 1]] * 4) and wire.chip.level == 15 - count
        wire.hold(0, 1000)
        assert wire.chip.total_ma == 0 and not wire.chip.running
        wire.burst(count, us=75)
        assert wire.chip.level == 15 - count


def test_the_b_has_six_channels():
    wire = Wire("IS31BL3228B")
    wire.hold(1, 500)
    assert wire.chip.ma == [20] * 6 and wire.chip.duty == [1] * 6 and wire.chip.total_ma == 120


def test_bursts_are_absolute(wire):
    for count in (5, 3, 8, 8, 1):
        wire.burst(count, us=50)
    assert wire.chip.bursts == [5, 3, 8, 8, 1]
    assert [ma[0] for _, _, ma in wire.chip.history] == [0, 10, 14, 6, 20]


@pytest.mark.parametrize("timeout", [500, 76])
def test_the_old_level_stays_until_the_latch(timeout):
    wire = Wire(timeout_us=timeout)
    wire.burst(1)
    wire.pulses(14)
    wire.hold(1, timeout - 2)
    assert wire.chip.level == 14
    wire.hold(1, 1)
    assert wire.chip.levels == [0, 14, 1]


def test_a_pause_splits_a_burst_and_the_tail_wins(wire):
    wire.pulses(4)
    wire.hold(1, 600)
    wire.burst(6)
    assert [ma[0] for _, _, ma in wire.chip.history] == about([0, 12, 8.6])


def test_shutdown_clears_the_count(wire):
    wire.pulses(4)
    wire.hold(0, 500)
    wire.burst(2)
    assert wire.chip.levels == [0, 13]


def test_phases_are_measured(wire):
    wire.hold(1, 2)
    wire.hold(0, 3)
    wire.hold(1, 1000)
    wire.hold(0, 1000)
    assert wire.chip.phases == [(1, 2000), (0, 3000)]


@pytest.mark.parametrize(
    "level, us, rule",
    [
        (0, 75.1, "low for 75.1 us: from 75 to 500 us is undefined"),
        (1, 200, "high for 200 us: from 75 to 500 us is undefined"),
        (1, 499, "undefined"),
        (0, 0.29, "too short"),
        (1, 0.04, "too short"),
    ],
)
def test_bad_phases(wire, level, us, rule):
    wire.hold(1 - level, 1000)
    wire.hold(level, us)
    with pytest.raises(DatasheetError, match=rule):
        wire.hold(1 - level, 1)


def test_the_fifteenth_edge(wire):
    wire.pulses(14)
    with pytest.raises(DatasheetError, match="more than 14 edges"):
        wire.pulses(1)
    wire.hold(1, 1000)
    assert wire.chip.level == 0


def test_a_released_pin_turns_it_off_even_from_a_dirty_start():
    wire = Wire(dirty=3)
    wire.clock.advance(10_000_000)
    assert wire.chip.level > 0
    wire.burst(2)
    assert wire.chip.level == 13
    wire.hold(None, 500)
    assert wire.chip.level == 0


def test_brown_out_and_heat(wire):
    wire.burst(3)
    wire.chip.heat(150)
    assert wire.chip.total_ma == 0
    wire.chip.heat(25)
    assert wire.chip.total_ma == 56
    wire.chip.brown_out()
    wire.burst(2)
    assert wire.chip.levels == [0, 12, 0, 13]


def test_it_needs_a_pin():
    with pytest.raises(ValueError, match="give the pin"):
        chips.create("IS31BL3228", Clock())
