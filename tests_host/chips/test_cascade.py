"""Two IS31FL3196A drivers on models whose clocks disagree, apart and in a cascade."""

import pytest

from issi_led.chain import Chain
from issi_led.is31fl3196a import IS31FL3196A
from issi_led.is31fl3199 import IS31FL3199

# In this long, clocks that are 2 % apart slip by half of a 2080 ms breath.
SLIP_MS = 52_000


def breathing_pair(bench, i2c, follower, driver=IS31FL3196A, sdb=None, **options):
    if follower:
        options["cascade"] = "clk"
    models = [
        bench.add(driver.__name__, address, clock_error=error, sdb=sdb and 6, **options)
        for address, error in ((0x64, 0.02), (0x67, 0))
    ]
    chain = Chain(driver(i2c), driver(i2c, 0x67, follower=follower), sdb=sdb)
    chain.fill(255)
    for leds in chain.chips:
        leds.breathe(0, rise_ms=1040)
    chain.show()
    return chain, models


def duties_later(bench, models):
    """Both chips' first LED, at four moments of one breath."""
    bench.sleep(SLIP_MS)
    seen = []
    for _ in range(4):
        bench.sleep(520)
        seen.append([model.duty[0] for model in models])
    return seen


def check_in_step(bench, models):
    seen = duties_later(bench, models)
    assert max(seen)[0] - min(seen)[0] > 100
    assert max(abs(first - second) for first, second in seen) <= 10


def test_two_chips_alone_drift_apart(bench, i2c):
    _, models = breathing_pair(bench, i2c, False)
    assert max(abs(first - second) for first, second in duties_later(bench, models)) > 100


@pytest.mark.parametrize("driver", [IS31FL3196A, IS31FL3199])
@pytest.mark.parametrize("dirty", [None, 1, 2])
def test_a_follower_stays_in_step(bench, i2c, driver, dirty):
    _, models = breathing_pair(bench, i2c, True, driver, dirty=dirty)
    check_in_step(bench, models)


def test_the_master_is_updated_before_the_follower(bench, i2c):
    chain, _ = breathing_pair(bench, i2c, True)
    chain.fill(100)
    for leds in chain.chips:
        leds.breathe(0, rise_ms=520)
    before = bench.transactions
    chain.show()
    log = bench.log[before - bench.transactions :]
    for update in (b"\x10\x00", b"\x26\x00"):
        assert [each["address"] for each in log if each["data"] == update] == [0x64, 0x67]


@pytest.mark.parametrize("upset", ["sleep", "SDB", "brown-out", "restore"])
def test_a_cascade_comes_back_in_step_and_never_has_two_masters(bench, bus_kind, upset):
    sdb = bench.pin(6, bus_kind) if upset == "SDB" else None
    chain, models = breathing_pair(bench, bench.i2c(bus_kind), True, sdb=sdb)
    bench.sleep(700)
    if upset in ("sleep", "SDB"):
        chain.sleep()
        chain.wake()
    else:
        if upset == "brown-out":
            models[1].brown_out()
        chain.restore()
    check_in_step(bench, models)
    chain.deinit()


def test_a_follower_shows_the_masters_audio(bench, i2c):
    master, follower = [bench.add("IS31FL3196A", at, cascade="clk") for at in (0x64, 0x67)]
    audio = {"audio_gain_db": 12, "agc": None}
    chain = Chain(IS31FL3196A(i2c, **audio), IS31FL3196A(i2c, 0x67, follower=True, **audio))
    chain.fill(255)
    chain.show()
    master.play(0.8)
    assert follower.peak_ma == pytest.approx([18] * 6, rel=0.002)
