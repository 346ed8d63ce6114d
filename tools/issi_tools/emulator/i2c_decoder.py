"""Follows I2C that the firmware makes by toggling pins, and answers for the devices.

That is SoftI2C and bitbangio, and on both firmwares every scan and empty write.
"""

from collections.abc import Callable

from issi_sim.bus import Bus
from issi_sim.clock import Clock
from issi_tools.emulator.transfer import Transfer


class I2CDecoder:
    """`begin(address, reading, hz)` opens a transfer; this pulls SDA low for its ACKs and zeros."""

    def __init__(self, bus: Bus, clock: Clock, begin: Callable[[int, bool, int], Transfer]) -> None:
        self._sda = bus.sda
        self._scl = bus.scl
        self._clock = clock
        self._first_clock_ns = 0
        self._hz = 0
        self._begin = begin
        self._transfer: Transfer | None = None
        self._active = False
        self._reading = False
        self._sending = False
        self._clocks = 0  # Rising edges of SCL in this byte, the ACK's being the ninth.
        self._byte = 0
        bus.sda.listen(self._on_sda)
        bus.scl.listen(self._on_scl)

    def close(self) -> None:
        """Come off the wires."""
        self._sda.unlisten(self._on_sda)
        self._scl.unlisten(self._on_scl)
        self._put(1)

    def _on_sda(self, level: int) -> None:
        if not self._scl.level:
            return
        transfer, self._transfer = self._transfer, None
        self._active = not level  # With SCL high, falling is a START and rising a STOP.
        self._sending = False
        self._clocks = 0
        if transfer:
            transfer.end(stop=bool(level))

    def _on_scl(self, level: int) -> None:
        if not self._active:
            return
        if level:
            self._sample()
        elif self._clocks == 8:
            self._put(self._sending or not self._take_byte())
        elif self._clocks == 9:
            self._clocks = 0
            self._sending = self._reading
            if self._sending and self._transfer:
                self._byte = self._transfer.read()
            self._put(not self._sending or self._byte & 0x80)
        elif self._sending:
            self._put(self._byte << self._clocks & 0x80)

    def _sample(self) -> None:
        self._clocks += 1
        if self._clocks == 1:
            self._first_clock_ns = self._clock.ns
        elif self._clocks == 8:
            self._hz = 7_000_000_000 // max(1, self._clock.ns - self._first_clock_ns)
        if self._clocks == 9:
            self._active = not self._sda.level  # A NACK, from either side, ends the data.
        elif not self._sending:
            self._byte = (self._byte << 1 | self._sda.level) & 0xFF

    def _take_byte(self) -> bool:
        if self._transfer:
            return self._transfer.write(self._byte)
        self._reading = bool(self._byte & 1)
        self._transfer = self._begin(self._byte >> 1, self._reading, self._hz)
        return self._transfer.acked

    def _put(self, high: int) -> None:
        self._sda.drive(None if high else 0, by=self)
