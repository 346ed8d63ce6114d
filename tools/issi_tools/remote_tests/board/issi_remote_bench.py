"""The `bench` fixture on the emulated Pico: real buses and pins, and proxies for the models."""

import sys
import time

import issi_link
import pytest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ON_MICROPYTHON = sys.implementation.name == "micropython"
_KIND = "machine" if _ON_MICROPYTHON else "busio"
_BUS_PINS = ((4, 5), (2, 3))
_WIRED_PINS = range(2, 9)

if _ON_MICROPYTHON:
    import machine
else:
    import board
    import busio
    import digitalio


# The methods of each class on the host. Knowing them halves the round trips.
_methods: "dict[str, list[str]]" = {}


class Proxy:
    """An object on the host."""

    def __init__(self, number: int, kind: str) -> None:
        if kind not in _methods:
            _methods[kind] = issi_link.call("methods", number)
        self._number = number
        self._methods = _methods[kind]

    def __getattr__(self, name: str) -> "Any":
        if name in self._methods:
            return lambda *args, **options: self._call(name, args, options)
        return issi_link.call("get", self._number, name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proxy) and other._number == self._number

    def __hash__(self) -> int:
        return self._number

    def __repr__(self) -> str:
        return "{'on the host': %d}" % self._number

    def _call(self, name: str, args: "Any", options: "Any") -> "Any":
        args = [bytes(arg) if isinstance(arg, memoryview) else arg for arg in args]
        return issi_link.call("call", self._number, name, args, options)


def gather(pages: int) -> "list[Any]":
    """A long list that the host has ready."""
    items = []
    for number in range(pages):
        items += issi_link.call("page", number)
    return items


def _model_error(expected: "Any") -> "Any":
    """The error that a model raised while the firmware was on the bus, if it is expected."""
    # The simulator is large, so it is not imported only to find that the test wants another error.
    simulator = sys.modules.get("issi_sim")
    if issubclass(simulator.DatasheetError if simulator else Exception, expected):
        try:
            issi_link.call("check")
        except Exception as error:
            return error
    return None


pytest._model_error = _model_error  # type: ignore[attr-defined]


def _check_kind(kind: "str | None") -> None:
    if kind not in (None, _KIND):
        pytest.skip("this firmware has no %s" % kind)


class RemoteBench(Proxy):
    def __init__(self) -> None:
        super().__init__(0, "Bench")
        self._buses: "dict[int, tuple[int, Any]]" = {}
        self._pins: "set[int]" = set()

    def i2c(self, kind: "str | None" = None, frequency: int = 400_000, bus: int = 0) -> "Any":
        _check_kind(kind)
        sda, scl = _BUS_PINS[bus]
        if _ON_MICROPYTHON:
            return machine.I2C(bus, sda=sda, scl=scl, freq=frequency)
        # CircuitPython lets one object at a time have the pins.
        before, i2c = self._buses.get(bus, (None, None))
        if before != frequency:
            if i2c:
                i2c.deinit()
            i2c = busio.I2C(self.pin(scl), self.pin(sda), frequency=frequency)
            self._buses[bus] = (frequency, i2c)
        return i2c

    def pin(self, number: int, kind: "str | None" = None) -> "Any":
        _check_kind(kind)
        self._pins.add(number)
        return machine.Pin(number) if _ON_MICROPYTHON else getattr(board, "GP%d" % number)

    def sleep(self, ms: float) -> None:
        """The Pico sleeps a little less than `ms`, and the host makes up the rest exactly."""
        time.sleep(issi_link.call("sleep", ms))
        issi_link.call("slept")

    def run(self, program: "Any", seconds: "float | None" = None) -> "Any":
        try:
            issi_link.call("interrupt_after", seconds)
            result = program() if callable(program) else program
            if hasattr(result, "send"):
                asyncio = pytest.importorskip("asyncio")
                asyncio.new_event_loop()
                result = asyncio.run(result)
        except KeyboardInterrupt:
            if issi_link.call("interrupt_after", None):
                return None
            raise
        except BaseException:
            issi_link.call("interrupt_after", None)
            raise
        issi_link.call("interrupt_after", None)
        return result

    def _close(self) -> None:
        """Let go of the pins, or ask for a reset if the test has kept hold of something."""
        if _ON_MICROPYTHON:
            for number in self._pins:
                machine.Pin(number, machine.Pin.IN, machine.Pin.PULL_DOWN).irq(None)
            return
        for _, i2c in self._buses.values():
            i2c.deinit()
        try:
            for number in self._pins.union(_WIRED_PINS):
                digitalio.DigitalInOut(getattr(board, "GP%d" % number)).deinit()
        except ValueError:
            issi_link.send("unclean")
