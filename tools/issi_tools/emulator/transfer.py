"""One I2C transaction between the emulated chip and a Bench."""

from collections.abc import Callable
from typing import Any

from issi_sim.bus import Bus


class Transfer:
    """One transaction, from its address to its STOP, with any fault that was planned for it.

    `call(function, *args)` is the way into the Bench.
    """

    def __init__(
        self,
        call: Callable[..., Any],
        bus: Bus,
        address: int,
        reading: bool,
        hz: int,
        by_pins: bool,
    ) -> None:
        self._call = call
        self._bus = bus
        self.stuck = not by_pins and bus.line_fault(hz) in ("scl", "sda")
        self.acked = bool(call(bus.start, address, reading, hz, not by_pins))
        self.failure = bus.failure if self.acked else None

    def write(self, byte: int, last: bool = False) -> bool:
        """Send a byte; true if it was acknowledged. No device sees it until `end`."""
        return self._bus.write_byte(byte, last)

    def read(self) -> int:
        """The device's next byte."""
        byte = self._call(self._bus.read_byte)
        return 0xFF if byte is None else byte

    def end(self, stop: bool = True) -> None:
        """A STOP, or else a repeated START."""
        self._call(self._bus.stop, stop)
