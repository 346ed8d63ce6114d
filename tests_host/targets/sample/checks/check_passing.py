"""Tests of every shape that the runner supports. All that are selected pass."""

import gc
import sys
from collections import namedtuple
from fractions import Fraction

import blinker
import helpers
import pytest

from issi_sim.errors import DatasheetError

Point = namedtuple("Point", "x y")
each_function = pytest.mark.parametrize("function, result", [(lambda: 1, 1), (lambda: 2, 2)])


def write(bench, address, data):
    i2c = bench.i2c()
    if hasattr(i2c, "try_lock"):
        i2c.try_lock()
    i2c.writeto(address, data)


def test_runs_elsewhere():
    assert sys.implementation.name != "cpython"


def test_imports():
    assert helpers.TABLE == {0: 0, 1: 2, 2: 4} and blinker.started == [True]


@pytest.mark.parametrize(
    "value, kind", [(b"\x03\x04", bytes), ("é\n", str), (float("inf"), float), ((1, [2]), tuple)]
)
def test_plain_parameters(value, kind):
    assert type(value) is kind


@each_function
@pytest.mark.parametrize("point", [pytest.param(Point(3, 4), id="point")])
def test_built_parameters(function, result, point):
    assert (function(), point.y) == (result, 4)


def test_fixture(announced):
    print("body", announced)
    assert announced in (1, 2)


class TestInAClass:
    def expected(self):
        return 0.3

    def test_method(self):
        assert [0.1 + 0.2] == pytest.approx([self.expected()], rel=1e-5)
        assert pytest.approx(0.3) != 0.31

    @pytest.mark.host
    def test_host_method(self):
        assert Fraction(1, 2) == 0.5


def test_raises():
    with pytest.raises(ValueError, match=r"\bis \d{3}$") as caught:
        raise ValueError("level is 300")
    assert caught.value.args == ("level is 300",)


@pytest.mark.parametrize("again", range(2))
def test_each_test_has_a_new_bench(bench, again):
    chip = bench.add("IS31FL3236A")
    assert bench.chips == [chip] and bench.sent() == []
    for data in (b"\x00\x01", b"\x01\x40", b"\x26\x01", b"\x25\x00"):
        write(bench, 0x3C, data)
    assert chip.duty[:2] == [0x40, 0]


@pytest.mark.parametrize("source", ["bench", "firmware", "bench again"])
def test_a_pin_that_was_left_driven_is_free_again(bench, source):
    assert bench.level(9) == 0
    pin = bench.pin(9)
    if source == "firmware" and sys.platform == "rp2" and type(bench).__name__ == "RemoteBench":
        bench._pins.clear()  # as if the test had called machine.Pin itself
    if hasattr(pin, "init"):
        pin.init(pin.OUT, value=1)
    else:
        pin = pin if hasattr(pin, "value") else __import__("digitalio").DigitalInOut(pin)
        pin.switch_to_output(True)
    assert bench.level(9) == 1


def test_a_long_log(bench):
    bench.add("IS31FL3236A")
    for level in range(60):
        write(bench, 0x3C, bytes([1, level]))
    assert [entry["data"][1] for entry in bench.log] == list(range(60))


def test_bench_sleep(bench):
    start = bench.seconds
    bench.sleep(50)
    assert 0.0499 < bench.seconds - start < 0.06


def test_bench_run_ends_an_endless_program(bench):
    def for_ever():
        while True:
            bench.sleep(7)

    start = bench.seconds
    assert bench.run(for_ever, seconds=0.1) is None
    assert 0.099 < bench.seconds - start < 0.12
    assert bench.run(lambda: 5, seconds=1) == 5


def test_a_model_error_reaches_raises(bench):
    bench.add("IS31FL3236A")
    with pytest.raises(DatasheetError, match="4Ch"):
        write(bench, 0x3C, b"\x4c\x00")
    with pytest.raises(ValueError, match="IS31FL3766"):
        bench.add("no such chip")


@pytest.mark.needs("heap")
def test_an_assert_that_holds_allocates_nothing():
    level = 5
    gc.collect()
    before = gc.mem_alloc()
    assert 0 < level <= 9 and not level & 2
    assert gc.mem_alloc() == before


@pytest.mark.needs("chip")
def test_needs_a_wired_chip():
    raise NotImplementedError
