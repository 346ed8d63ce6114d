"""The host's half of board/issi_remote_bench.py: serves a Bench and its models to the emulator."""

import inspect
from typing import TYPE_CHECKING, Any

from issi_sim import Bench
from issi_sim.mcu import BUS_PINS
from issi_tools.targets import wire

if TYPE_CHECKING:
    from issi_tools.targets.emulated import EmulatorTarget

_REFERENCE = "on the host"
_HEADER_PINS = 23  # the next few are the Pico's own, for its regulator and its LED
# A longer list goes in pages: the Pico needs several times an answer's length to read it.
_PAGE_CHARACTERS = 1500
# More than a round trip takes, and than CircuitPython's time.sleep() may overshoot by.
_SLEEP_MARGIN_SECONDS = 0.005


class Proxies:
    """A new Bench on the emulated Pico, for one test."""

    def __init__(self, target: "EmulatorTarget") -> None:
        self._target = target
        self._bench = target.bench = Bench()
        target.emulator.take_errors()
        self._objects: list[Any] = [self._bench]
        self._pages: list[list[Any]] = []
        self._wake_ns = 0
        self._alarm: object = None
        self._time_was_up = False
        for name in "methods get call check page sleep slept interrupt_after".split():
            target.handlers[name] = getattr(self, name)

    @property
    def pins_at_rest(self) -> bool:
        """False if the Pico still drives a pin, or holds a bus, for an earlier test."""
        pulled_up = {number for pair in BUS_PINS for number in pair}
        return all(self._bench.level(n) == (n in pulled_up) for n in range(_HEADER_PINS))

    def check(self) -> None:
        """Raise the first thing that a model has raised since the last check."""
        for error in self._target.emulator.take_errors():
            raise error

    def methods(self, number: int) -> list[str]:
        members = inspect.getmembers(type(self._objects[number]), inspect.isroutine)
        return [name for name, _ in members if not name.startswith("_")]

    def get(self, number: int, name: str) -> Any:
        self.check()
        return self._export(getattr(self._objects[number], name))

    def call(self, number: int, name: str, arguments: list[Any], options: dict[str, Any]) -> Any:
        self.check()
        method = getattr(self._objects[number], name)
        options = {key: self._import(value) for key, value in options.items()}
        return self._export(method(*map(self._import, arguments), **options))

    def page(self, number: int) -> list[Any]:
        return self._pages[number]

    def sleep(self, ms: float) -> float:
        """Start a `bench.sleep`, and return how many seconds of it the Pico should sleep."""
        if ms < 0:
            raise ValueError("ms must not be negative")
        self._wake_ns = self._bench.clock.ns + round(ms * 1e6)
        return max(0.0, ms / 1000 - _SLEEP_MARGIN_SECONDS)

    def slept(self) -> None:
        self._target.emulator.run(max(0, self._wake_ns - self._bench.clock.ns) / 1e9)
        self.check()

    def interrupt_after(self, seconds: float | None) -> bool:
        """Set or cancel the end of a `bench.run`. Returns whether the one before was reached."""
        reached, self._time_was_up = self._time_was_up, False
        alarm = self._alarm = object()
        pico = self._target.emulator

        def ring() -> None:
            if self._alarm is alarm and pico.bench is self._bench:
                self._time_was_up = True
                pico.console.write(b"\x03")

        if seconds is not None:
            pico.call_at(pico.seconds + seconds, ring)
        return reached

    def _import(self, value: Any) -> Any:
        is_proxy = isinstance(value, dict) and _REFERENCE in value
        return self._objects[value[_REFERENCE]] if is_proxy else value

    def _export(self, value: Any) -> Any:
        try:
            size = len(wire.literal(value))
        except TypeError:
            return wire.Expression(wire.literal(value, self._proxy))
        if size <= _PAGE_CHARACTERS or not isinstance(value, list):
            return value
        step = max(1, len(value) * _PAGE_CHARACTERS // size)
        self._pages = [value[start : start + step] for start in range(0, len(value), step)]
        return wire.Expression(f"__import__('issi_remote_bench').gather({len(self._pages)})")

    def _proxy(self, value: Any) -> str:
        if not any(value is known for known in self._objects):
            self._objects.append(value)
        number = next(n for n, known in enumerate(self._objects) if known is value)
        return f"__import__('issi_remote_bench').Proxy({number},{type(value).__name__!r})"
