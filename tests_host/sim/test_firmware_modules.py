"""The rest of `machine`, `board`, `time`, `gc` and `sys` that an LED program is likely to call.

The tests that ask for no shims also run on a Pico's firmware, and so check the expected values.
"""

import gc
import io
import sys

import pytest

shims = pytest.mark.needs("shims")


def firmware_time(bench, platform):
    """`time`, as a program for that firmware finds it."""
    if sys.platform not in ("rp2", "RP2040"):
        bench.install(platform)
    import time

    return time


@pytest.mark.needs("machine")
def test_micropython_takes_a_negative_sleep_for_none(bench):
    time = firmware_time(bench, "micropython")
    start = time.ticks_ms()
    time.sleep(-1)
    time.sleep_ms(-1000)
    time.sleep_us(-1_000_000)
    assert time.ticks_diff(time.ticks_ms(), start) < 500


@pytest.mark.needs("busio")
def test_circuitpython_refuses_a_negative_sleep_unless_it_rounds_to_none(bench):
    time = firmware_time(bench, "circuitpython")
    time.sleep(-0.001)
    with pytest.raises(ValueError, match="seconds must be >= 0"):
        time.sleep(-0.002)


@shims
def test_a_negative_sleep_of_an_unknown_firmware_returns(bench):
    import time

    time.sleep(-1)
    assert bench.seconds < 0.001


@pytest.mark.needs("machine")
def test_micropythons_dates_have_eight_items(bench):
    time = firmware_time(bench, "micropython")
    assert time.localtime(1_709_210_096) == (2024, 2, 29, 12, 34, 56, 3, 60)
    assert time.mktime((2024, 2, 29, 12, 34, 56, 0, 0)) == 1_709_210_096
    assert time.mktime((2023, 14, 29, 11, 94, 56, 0, 0)) == 1_709_210_096


@pytest.mark.needs("busio")
def test_circuitpythons_dates_have_names(bench):
    time = firmware_time(bench, "circuitpython")
    date = time.localtime(1_709_210_096)
    assert (date.tm_hour, date.tm_yday, date.tm_isdst, len(date)) == (12, 60, -1, 9)
    assert time.mktime(date) == 1_709_210_096


@shims
def test_a_clock_that_was_set_runs_on(bench):
    import time

    import machine
    import rtc

    machine.RTC().datetime((2025, 12, 31, 0, 23, 59, 58, 0))
    time.sleep(3)
    assert machine.RTC().datetime() == (2026, 1, 1, 3, 0, 0, 1, 0)
    rtc.RTC().datetime = time.struct_time((2030, 6, 1, 7, 0, 0, 0, -1, -1))
    time.sleep(60)
    assert rtc.RTC().datetime.tm_min == 1 and time.localtime()[:5] == (2030, 6, 1, 7, 1)


@pytest.mark.needs("machine")
def test_micropythons_gc_and_sys(bench):
    assert gc.mem_free() > 0 and gc.mem_alloc() > 0
    before = gc.threshold()
    gc.threshold(-5)
    assert gc.threshold() == -1
    gc.threshold(4100)
    try:
        assert gc.threshold() == 4096
    finally:
        gc.threshold(before)
    out = io.StringIO()
    try:
        raise OSError("no chip")
    except OSError as error:
        sys.print_exception(error, out)
    assert out.getvalue().startswith("Traceback") and out.getvalue().endswith("OSError: no chip\n")


@pytest.mark.host
@pytest.mark.parametrize(
    "platform, names",
    [("circuitpython", ["mem_free"]), ("blinka", []), (None, ["mem_free", "threshold"])],
)
def test_each_platform_has_only_its_own_gc(bench, platform, names):
    bench.install(platform)
    assert [name for name in ("mem_free", "threshold") if hasattr(gc, name)] == names
    assert hasattr(sys, "print_exception") == (platform is None)
    bench.uninstall()
    assert not hasattr(gc, "mem_free") and not hasattr(sys, "print_exception")


@shims
def test_micropythons_old_module_names_and_const(bench):
    import urandom
    import ustruct

    assert ustruct.pack("B", urandom.getrandbits(1) & 0) == b"\x00"
    names = {}
    exec("LEDS = const(36)", names)
    assert names["LEDS"] == 36


@shims
def test_a_signal_may_be_active_low(bench):
    from machine import Pin, Signal

    led = Signal(9, Pin.OUT, value=0, invert=True)
    assert (bench.level(9), led.value()) == (1, 0)
    led.on()
    assert (bench.level(9), led()) == (0, 1)
    Signal(Pin(9)).on()
    assert bench.level(9) == 1


@shims
def test_a_pulse_is_timed(bench):
    from machine import Pin, time_pulse_us

    echo = Pin(9, Pin.IN)
    bench.drive(9, 1, after_ms=5)
    bench.drive(9, 0, after_ms=7.5)
    assert abs(time_pulse_us(echo, 1) - 2500) <= 2
    assert (time_pulse_us(echo, 1, 1000), time_pulse_us(echo, 0, 1000)) == (-2, -1)


@shims
def test_the_bootloader_ends_the_program(bench):
    import machine

    assert bench.run(lambda: machine.bootloader() or "went on", seconds=1) is None
    assert bench.boots == 1


@pytest.mark.needs("busio")
def test_the_picos_other_pin_names(bench):
    import board

    assert (board.SMPS_MODE, board.VBUS_SENSE) == (board.GP23, board.GP24)
    assert (board.GP27_A1, board.VOLTAGE_MONITOR) == (board.GP27, board.A3)
