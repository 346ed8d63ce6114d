"""What the backlight's tests share."""

import sys

import pytest

from issi_led.is31bl3228 import IS31BL3228

PIN = 7
# By level: off, then the datasheet's Table 1 from 14 edges down to one.
MA = (0, 1.8, 2.4, 3, 3.6, 4.2, 5, 6, 7, 8.6, 10, 12, 14, 17, 20)

_needs = pytest.mark.needs
# A kind of pin, and a method. None is PIO everywhere but on the unix port.
MASKED = [
    pytest.param(("machine", "bitbang"), marks=_needs("machine"), id="machine-bitbang"),
    pytest.param(("busio", "bitbang"), marks=_needs("busio"), id="digitalio-bitbang"),
]
BEST = [
    pytest.param(("machine", None), marks=_needs("machine"), id="rp2"),
    pytest.param(("busio", None), marks=_needs("busio"), id="rp2pio"),
]
BLINKA = [pytest.param(("blinka", "bitbang"), marks=_needs("shims"), id="blinka")]


def on_a_pico():
    return sys.platform.lower().startswith("rp2")


def best_method():
    return "pio" if on_a_pico() or sys.implementation.name == "cpython" else "bitbang"


class Rig:
    """Two chips on one pin, the slowest to time out and the quickest that the datasheet allows."""

    def __init__(self, bench, kind, method, **options):
        if kind == "blinka":
            bench.install("blinka")
            kind = "busio"
        self.bench = bench
        self.kind = kind
        self.method = method
        self.pin = bench.pin(PIN, kind)
        if on_a_pico() and "issi_sim" in getattr(type(self.pin), "__module__", ""):
            pytest.skip("a model on a board does not see real pins or time: see test_capture.py")
        self.chips = [
            bench.add("IS31BL3228A", pin=PIN, timeout_us=500, **options),
            bench.add("IS31BL3228B", pin=PIN, timeout_us=76, **options),
        ]
        self.opened = []

    def open(self, level=0, pin=None):
        light = IS31BL3228(self.pin if pin is None else pin, level=level, method=self.method)
        self.opened.append(light)
        assert light.method == (self.method or best_method()) or pin is not None
        return light

    def close(self):
        while self.opened:
            self.opened.pop().deinit()

    def shown(self):
        """The levels that both chips have shown since the last call, the one held then first."""
        slow, quick = [list(chip.levels) for chip in self.chips]
        self.bench.clear_history()
        assert slow == quick
        return slow

    def phases_us(self):
        """The shortest and the longest phase since the history was last cleared."""
        lengths = [ns / 1000 for _, ns in self.chips[0].phases]
        return min(lengths), max(lengths)


def with_pio(bus):
    """Run a test on the shim and on the firmware alike, which holds the shim to the real thing."""
    return pytest.mark.parametrize(
        "pio_from",
        [
            pytest.param("shim", marks=pytest.mark.host),
            pytest.param("firmware", marks=_needs("rp2", bus)),
        ],
    )
