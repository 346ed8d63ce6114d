"""The shims come and go without a trace, and leave the tools around them alone."""

import asyncio
import importlib
import logging
import sys
import threading
import time
from time import sleep

import pytest
from rich.console import Console

from issi_sim import Bench

pytestmark = pytest.mark.host

NAMES = "machine micropython board busio bitbangio digitalio pwmio microcontroller supervisor"


def test_nothing_is_left_behind():
    def snapshot():
        modules = [
            sys.modules.get(name, "absent") for name in [*NAMES.split(), "utime", "uasyncio"]
        ]
        return modules, dict(vars(time)), dict(vars(asyncio)), list(sys.meta_path), sleep

    before = snapshot()
    with Bench():
        for name in NAMES.split():
            assert importlib.import_module(name).__name__ == "issi_sim.shims." + name
        assert snapshot() != before
    assert snapshot() == before


def test_names_imported_before_the_bench_are_virtual(bench):
    sleep(1000)
    time.sleep(1000)
    assert bench.seconds == 2000


def test_names_imported_under_a_bench_outlive_it():
    with Bench() as bench:
        from time import monotonic, ticks_ms
    assert monotonic() == pytest.approx(time.monotonic(), abs=5)
    assert ticks_ms() > 0 and bench.seconds == 0
    with Bench() as bench:
        bench.sleep(5000)
        assert (int(monotonic()), ticks_ms()) == (5, 5000)


def test_tools_and_other_threads_keep_real_time(bench):
    year_2024, seen = 1_704_067_200, []
    thread = threading.Thread(target=lambda: seen.append(time.time()))
    thread.start()
    thread.join()
    seen += [logging.makeLogRecord({}).created, Console().get_datetime().timestamp()]
    for tool in ("_pytest.timing", "hypothesis.core", "rich.live"):
        seen.append(eval("time.time()", {"__name__": tool, "time": time}))
    assert min(seen) > year_2024 and bench.seconds == 0
    assert (
        eval("time.time()", {"__name__": "code", "__file__": "code.py", "time": time}) < year_2024
    )


def test_benches_nest(bench):
    import machine

    outer = bench.i2c("machine")
    with Bench() as inner:
        machine.Pin(9, machine.Pin.OUT, value=1)
    outer.scan()
    assert (inner.level(9), bench.level(9), bench.transactions) == (1, 0, 112)


def test_a_shim_without_a_bench_says_so():
    with Bench():
        import machine
    with pytest.raises(RuntimeError, match="no bench is installed"):
        machine.Pin(1)


@pytest.mark.parametrize(
    "platform, hidden, ticks, masks",
    [
        ("micropython", "board busio digitalio microcontroller supervisor rp2pio", True, None),
        ("circuitpython", "machine rp2", False, True),
        ("blinka", "machine rp2 rp2pio supervisor", False, False),
    ],
)
def test_one_platform_hides_the_others(bench, platform, hidden, ticks, masks):
    bench.install(platform)
    import wiring

    for name in hidden.split():
        with pytest.raises(ImportError):
            importlib.import_module(name)
    assert hasattr(time, "ticks_ms") == ticks
    assert hasattr(wiring.i2c(), "try_lock") == hasattr(bench.i2c(), "try_lock") != ticks
    if masks is not None:
        assert hasattr(importlib.import_module("microcontroller"), "disable_interrupts") == masks


def test_blinka_has_a_raspberry_pis_pin_names(bench):
    bench.install("blinka")
    import board

    assert board.D17 is bench.pin(17) and board.I2C().try_lock()


def test_an_unknown_platform(bench):
    with pytest.raises(ValueError, match="circuitpython"):
        bench.install("arduino")
