"""Tests that must not pass."""

import pytest
from helpers import divide


def test_comparison():
    levels = [1, 2, 3]
    print("said on the target")
    assert (
        levels  # spread over lines, with a comment
        == [1, 5, 3]
    ), "the message"


def test_second_condition():
    level = 300
    assert level > 0 and 0 <= level < 256


def test_call():
    level = 1
    assert divide(level, level + 1)


def test_in_a_helper():
    divide(1, 0)


def test_does_not_raise():
    with pytest.raises(ValueError):
        pass


def test_wrong_message():
    with pytest.raises(ValueError, match="level"):
        raise ValueError("gamma")


def test_breaks_a_datasheet_rule(bench):
    bench.add("IS31FL3236A")
    i2c = bench.i2c()
    if hasattr(i2c, "try_lock"):
        i2c.try_lock()
    i2c.writeto(0x3C, b"\x4c\x00")


def test_keyboard_interrupt():
    raise KeyboardInterrupt


def test_exits():
    raise SystemExit


def test_host_fixture(tmp_path):
    assert tmp_path


def test_skips():
    pytest.skip("for a reason")


@pytest.mark.xfail(raises=ZeroDivisionError, strict=True)
def test_expected_failure():
    divide(1, 0)
