"""show(), fill() and leds[i] = v allocate nothing, the first time as well as later."""

import pytest

from drivers.buses import null_bus
from drivers.rig import EVERY_SETUP, MATRIX_CHIPS, build, cases, chain_of
from support.heap import check_allocates_nothing

pytestmark = pytest.mark.needs("heap")


@pytest.fixture(params=[pytest.param(False, marks=pytest.mark.needs("viper")), True])
def twin(request):
    return request.param


def frames(leds, top):
    leds.fill(top)
    leds.show()
    leds[1] = 9
    leds[-1] = top - 1
    leds.show()
    leds.show()
    leds.fill(leds[1])
    leds.show()


def allocates_nothing(bus, leds):
    top, writes = (1 << leds.frame_bits) - 1, bus.writes
    check_allocates_nothing(lambda: frames(leds, top))
    assert bus.writes > writes


def break_a_frame(bus, leds):
    leds[0] = 77 << leds.frame_bits - 8
    bus.broken = True
    with pytest.raises(OSError):
        leds.show()
    bus.broken = False


@pytest.mark.parametrize("setup", EVERY_SETUP)
def test_from_the_constructor_and_after_a_bus_error(bench, bus_kind, twin, setup):
    bus = null_bus(bus_kind)
    leds = build(setup, bus, twin=twin)
    allocates_nothing(bus, leds)
    break_a_frame(bus, leds)
    allocates_nothing(bus, leds)


@pytest.mark.parametrize("setup", EVERY_SETUP)
def test_dimmed_by_the_limit_and_after_settings_change(bench, bus_kind, twin, setup):
    bus = null_bus(bus_kind)
    leds = build(setup, bus, twin=twin, gamma=2.2, brightness=0.9, limit_ma=20, max_transfer=8)
    allocates_nothing(bus, leds)
    leds.scales, leds.brightness, leds.limit_ma = (1, 0.6, 0), 1, 30
    if setup[:3] != "323" and setup[:4] != "3731":
        leds.current_ma = 10
    if "3196A" in setup:
        leds.breathe(0)
    allocates_nothing(bus, leds)


@pytest.mark.parametrize("setup", cases(("3236A", "3196A", "3766-12", "3240") + MATRIX_CHIPS, 2))
@pytest.mark.parametrize("limit_ma", [None, 20])
def test_after_reset_false(bench, bus_kind, twin, setup, limit_ma):
    bus = null_bus(bus_kind)
    allocates_nothing(bus, build(setup, bus, twin=twin, reset=False, limit_ma=limit_ma))


def test_the_largest_load_needs_no_long_int(bench, bus_kind, twin):
    bus = null_bus(bus_kind)
    for limit_ma in (1100, 1_000_000):
        allocates_nothing(bus, build("3240-wide", bus, twin=twin, r_ext=2000, limit_ma=limit_ma))


@pytest.mark.parametrize(
    "setups", [("3236A", "3766", "3196A"), ("3240-wide", "3766-wide"), MATRIX_CHIPS]
)
@pytest.mark.parametrize("limit_ma", [None, 150])
def test_on_a_chain(bench, bus_kind, twin, setups, limit_ma):
    bus = null_bus(bus_kind)
    chain = chain_of(*[build(setup, bus, twin=twin) for setup in setups], limit_ma=limit_ma)
    allocates_nothing(bus, chain)
    chain.brightness = 0.9
    chain.chips[1].current_ma = 30
    break_a_frame(bus, chain)
    allocates_nothing(bus, chain)
