"""Stalls, Ctrl-C and callbacks at every moment of a change, on the virtual clock."""

import pytest

from backlight.rig import BEST, BLINKA, MASKED, PIN, Rig
from issi_led.is31bl3228 import IS31BL3228

pytestmark = pytest.mark.needs("shims")

# Every phase of a burst, then a few moments of the hold that follows it.
MOMENTS_US = list(range(1, 130, 3)) + [200, 400, 700, 1100]


def interrupt_after(bench, us, handler):
    """Like a real one, it waits while interrupts are off."""
    bench.clock.call_at(bench.clock.ns + us * 1000, lambda: bench.mcu.interrupt(handler, None))


def ctrl_c(_=None):
    raise KeyboardInterrupt


def test_a_plain_loop_is_split_by_the_stalls_that_these_tests_inject(bench):
    rig = Rig(bench, "machine", None)
    rig.pin.init(rig.pin.OUT, value=0)
    bench.stall(8, 600)
    for phase in range(20):
        rig.pin(phase & 1)
    bench.sleep(1)
    assert rig.shown() == [0, 11, 9]  # 12 mA, then 8.6, where ten edges meant 4.2


@pytest.mark.parametrize("route", MASKED)
@pytest.mark.parametrize("stall_us", [200, 2000])
def test_a_stall_at_any_edge_waits_for_the_end_of_the_burst(rig, stall_us):
    light = rig.open()
    for start in (0, 8):
        for edge in range(28):
            light.level = start
            rig.shown()
            rig.bench.stall(edge, stall_us)
            light.level = 1
            assert not rig.bench.mcu.stalls and rig.bench.interrupts_enabled
            assert rig.phases_us()[1] <= 30
            assert rig.shown() == [start, 1]


@pytest.mark.parametrize("route", BEST + MASKED)
def test_a_slow_handler_at_any_moment_splits_nothing(rig):
    light = rig.open(2)
    ran = []
    for us in MOMENTS_US:
        rig.shown()
        start = light.level
        interrupt_after(rig.bench, us, lambda _: ran.append(rig.bench.clock.advance(200_000)))
        light.level = 3 - start
        assert rig.shown() == [start, 3 - start]
    assert len(ran) == len(MOMENTS_US)


def test_ctrl_c_at_any_moment_lets_the_change_finish(rig, route):
    light = rig.open(2)
    for us in MOMENTS_US:
        rig.shown()
        start = light.level
        interrupt_after(rig.bench, us, ctrl_c)
        with pytest.raises(KeyboardInterrupt):
            light.level = 3 - start
            rig.bench.sleep(1)
        assert rig.bench.interrupts_enabled
        assert light.level == 3 - start
        shown = rig.shown()
        if route[0] == "blinka" and 0 in shown:
            shown.remove(0)  # a burst that was cut short is cancelled by going dark
        assert shown == [start, 3 - start]


@pytest.mark.parametrize("route", BEST + MASKED)
def test_a_callback_may_set_the_level_in_mid_change(rig):
    light = rig.open()

    def callback(_):
        light.level = 3

    for us in MOMENTS_US:
        light.level = 1
        rig.shown()
        interrupt_after(rig.bench, us, callback)
        light.level = 2
        rig.bench.sleep(1)
        shown = rig.shown()
        assert light.level == shown[-1] == 3
        assert set(shown) <= {1, 2, 3}


@pytest.mark.parametrize("route", MASKED)
def test_interrupts_come_back_on_after_an_error_at_any_edge(bench, route):
    rig = Rig(bench, *route, strict=False)
    light = rig.open()

    def fail():
        assert not bench.interrupts_enabled
        raise MemoryError

    for edge in range(28):
        bench.clock.call_at(bench.clock.ns + 1000 + edge * 4000, fail)
        with pytest.raises(MemoryError):
            light.level = 1
        assert bench.interrupts_enabled
        light.level = 1  # not taken for sent
        assert [chip.level for chip in rig.chips] == [1, 1]
        light.level = 0


@pytest.mark.parametrize("route", MASKED)
def test_interrupts_that_were_off_stay_off(rig):
    light = rig.open()
    rig.bench.mcu.mask(1)
    light.level = 5
    assert not rig.bench.interrupts_enabled
    rig.bench.mcu.mask(0)


def test_blinka_must_be_asked_for_by_name(bench):
    rig = Rig(bench, "blinka", None)
    with pytest.raises(ValueError, match="may flash: pass method='bitbang'"):
        IS31BL3228(rig.pin, level=3)
    with pytest.raises(ValueError, match="no PIO here"):
        IS31BL3228(rig.pin, method="pio")
    with pytest.raises(TypeError, match="pin must be"):
        IS31BL3228(PIN, method="bitbang")
    assert bench.edges(PIN) == []


@pytest.mark.parametrize("stall_us", [74, 200, 600, 20_000])
def test_blinka_resends_after_a_stall_at_any_edge(bench, stall_us):
    rig = Rig(bench, "blinka", "bitbang", strict=False)
    light = rig.open()
    for start in (0, 8):
        for edge in range(28):
            light.level = start
            before = bench.pin_writes
            bench.stall(edge, stall_us, maskable=False)
            light.level = 1
            assert bench.pin_writes - before == 2 * 28
            assert [chip.level for chip in rig.chips] == [1, 1]


@pytest.mark.parametrize("route", BLINKA)
def test_blinka_does_not_resend_when_every_phase_was_legal(rig):
    light = rig.open()
    rig.bench.costs(pin_write_ns=25_000)
    light.level = 1
    assert list(rig.chips[0].bursts) == [14]


def test_blinka_succeeds_on_its_last_try(bench):
    rig = Rig(bench, "blinka", "bitbang", strict=False)
    light = rig.open()
    for attempt in range(7):
        bench.stall(28 * attempt + 9, 600, maskable=False)
    light.level = 1
    assert [chip.level for chip in rig.chips] == [1, 1]


def test_blinka_gives_up_dark_and_says_why(bench):
    rig = Rig(bench, "blinka", "bitbang", strict=False)
    light = rig.open(5)
    bench.costs(pin_write_ns=200_000)  # a GPIO expander
    before = bench.pin_writes
    with pytest.raises(OSError, match="turned off: 8 bursts in a row had a pulse over 75 us"):
        light.level = 1
    assert bench.pin_writes - before == 8 * 28 + 1
    assert light.level == 0 and [chip.level for chip in rig.chips] == [0, 0]
    bench.costs(pin_write_ns=2000)
    light.level = 1
    assert [chip.level for chip in rig.chips] == [1, 1]


def test_a_constructor_that_gives_up_releases_its_pin(bench):
    rig = Rig(bench, "blinka", "bitbang", strict=False)
    bench.costs(pin_write_ns=200_000)
    with pytest.raises(OSError, match="turned off"):
        rig.open(5)
    bench.costs(pin_write_ns=2000)
    rig.open(5)
    assert [chip.level for chip in rig.chips] == [5, 5]
