"""Both methods on a real firmware that is busy with other things."""

import time

import pytest

from backlight.load import Load
from backlight.rig import BEST, MASKED, PIN, Rig

pytestmark = pytest.mark.needs("rp2")


def test_the_load_splits_a_plain_loop(bench, bus_kind):
    """Or the tests below would prove nothing."""
    rig = Rig(bench, bus_kind, None, strict=False)
    if bus_kind == "machine":
        pin = write = rig.pin
        pin.init(pin.OUT, value=0)
    else:
        import digitalio

        pin = digitalio.DigitalInOut(rig.pin)
        write = pin.switch_to_output
    with Load() as load:
        for _ in range(28):
            load.stir()
            for phase in range(28):
                write(phase & 1)
            time.sleep(0.002)
    write(0)
    if bus_kind == "busio":
        pin.deinit()
    assert max(rig.chips[1].levels) > 1


@pytest.mark.parametrize("route", BEST + MASKED)
def test_no_wrong_level_under_interrupts_and_garbage_collection(rig):
    light = rig.open()
    with Load() as load:
        # The second run is short, as the emulator is slow to fetch its phases.
        for levels in ([1, 0, 2, 1, 3, 14, 1, 7] * 3, [1, 2, 3]):
            rig.bench.clear_history()
            start = light.level
            for level in levels:
                load.stir()
                light.level = level
            assert [chip.levels for chip in rig.chips] == [[start] + levels] * 2
    shortest, longest = rig.phases_us()
    print("phases of %.2f to %.2f us" % (shortest, longest))
    assert shortest >= 1 and longest <= 30


@pytest.mark.needs("micropython")
@pytest.mark.parametrize("route", BEST + MASKED)
def test_a_callback_that_is_always_due_never_runs_inside_a_burst(rig):
    """Masking interrupts does not hold back a callback that is already scheduled."""
    import micropython

    light = rig.open(14)
    calls = [0]

    def again(_):
        if calls:
            calls[0] += 1
            time.sleep_us(150)
            micropython.schedule(again, None)

    micropython.schedule(again, None)
    light.level = 1
    assert calls.pop() > 2
    assert rig.phases_us()[1] <= 30
    assert rig.shown() == [0, 14, 1]
    assert rig.bench.level(PIN) == 1
