"""Tests that take the target away, each followed by one that needs it back."""

import sys


def test_hangs():
    while True:
        pass


def test_after_the_hang():
    assert sys.implementation.name != "cpython"


def test_resets():
    if sys.platform in ("linux", "darwin"):
        __import__("ffi").open(None).func("v", "abort", "")()
    __import__("machine" if sys.platform == "rp2" else "microcontroller").reset()


def test_after_the_reset():
    assert sys.implementation.name != "cpython"
