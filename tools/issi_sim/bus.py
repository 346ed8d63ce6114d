"""A virtual I2C bus, driven a byte at a time or a transaction at a time."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.clock import Clock
    from issi_sim.pins import Net
    from issi_sim.traffic import Traffic

# A microcontroller's own pull-ups, some 50 kOhm, are too slow for more than standard mode.
_WEAK_PULL_UP_HZ = 100_000


class Segment:
    """The devices on one stretch of wire: a bus, or one channel of a multiplexer."""

    def __init__(self) -> None:
        self.devices: "dict[int, Any]" = {}

    def attach(self, address: int, device: "Any") -> None:
        if not isinstance(address, int) or not 0x08 <= address <= 0x77:
            raise ValueError("address must be a 7-bit one, 0x08 to 0x77, not %r" % (address,))
        if address in self.devices:
            raise ValueError("there is already a device at 0x%02X on this bus" % address)
        if not (hasattr(device, "write") and hasattr(device, "read")):
            raise TypeError("a device needs write(data) and read(count) methods")
        self.devices[address] = device

    def find(self, address: int) -> "list[Any]":
        """Every device that answers to `address`, through whatever channels are open."""
        here = self.devices.get(address)
        found = [here] if here is not None and getattr(here, "acknowledges", True) else []
        for device in self.devices.values():
            if isinstance(device, TCA9548A):
                for number, channel in enumerate(device.channels):
                    if device.selected >> number & 1:
                        found += channel.find(address)
        return found


class TCA9548A:
    """The eight-channel I2C switch. Each bit of its one register opens a channel."""

    name = "TCA9548A"

    def __init__(self) -> None:
        self.channels = [Segment() for _ in range(8)]
        self.selected = 0

    def write(self, data: bytes) -> None:
        if data:
            self.selected = data[-1]

    def read(self, count: int) -> bytes:
        return bytes([self.selected] * count)

    def describe(self, data: bytes) -> str:
        opened = [str(number) for number in range(8) if data[-1] >> number & 1]
        return "channel " + (", ".join(opened) or "none")


class Bus(Segment):
    """`start`, `write_byte`, `read_byte` and `stop` take no time; `transfer` takes the wire's."""

    def __init__(
        self, number: int, clock: "Clock", traffic: "Traffic", sda: "Net", scl: "Net"
    ) -> None:
        super().__init__()
        self.number = number
        self.sda = sda
        self.scl = scl
        self.max_transfer: "int | None" = None
        self.failure: "str | None" = None  # planned for the open transaction
        self._clock = clock
        self._traffic = traffic
        self._opened: "tuple[int, int, bool, int] | None" = None  # ns, address, read, hz
        self._targets: "list[Any]" = []
        self._data = bytearray()
        self._outcome = "ok"
        self._after = 0
        self.pull_ups(True)

    def pull_ups(self, fitted: bool) -> None:
        self._pulled_up = fitted
        for net in (self.sda, self.scl):
            net.pull(1 if fitted else None, by=self)

    def line_fault(self, hz: int) -> "str | None":
        """What is wrong with the idle wires: "scl" or "sda" is low, or the pull-ups are "weak"."""
        if not self.scl.level:
            return "scl"
        if not self.sda.level:
            return "sda"
        return None if self._pulled_up or hz <= _WEAK_PULL_UP_HZ else "weak"

    def start(self, address: int, read: bool, hz: int, check_lines: bool = True) -> bool:
        """A start, or a repeated start, and the address byte. True if it is acknowledged.

        A controller that moves the wires itself turns `check_lines` off, as they are not idle.
        """
        self.stop(False)
        fault = self.line_fault(hz) if check_lines else None
        targets = [] if fault else self.find(address)
        for device in targets:
            if hz and hasattr(device, "check_clock"):
                device.check_clock(hz)
        self.failure, self._after = self._traffic.begin()
        # In a read it is the controller that acknowledges data, so only the address can be refused.
        if self.failure == "address_nack" or (read and self.failure == "data_nack"):
            targets = []
        self._opened = (self._clock.ns, address, bool(read), hz)
        self._targets = targets
        self._data = bytearray()
        if fault in ("scl", "sda"):
            self._outcome = "timeout"
        else:
            self._outcome = "ok" if targets else "address_nack"
        return bool(targets)

    def write_byte(self, byte: int, last: bool = False) -> bool:
        """True if it is acknowledged. The device is handed the whole write at its end.

        `last` lets a planned data NACK fall on a write too short to reach it.
        """
        if self._opened is None or self._outcome != "ok":
            return False
        if self.failure == "data_nack" and (last or len(self._data) == self._after):
            self._outcome = "data_nack"
        self._data.append(byte)
        return self._outcome == "ok"

    def read_byte(self) -> int:
        return self._read(1)[0] if self._opened and self._targets else 0xFF

    def stop(self, stop: bool = True) -> "str | None":
        """End the open transaction, if there is one, and return its outcome."""
        if self._opened is None:
            return None
        ns, address, read, hz = self._opened
        self._opened = None
        outcome, targets, data = self._outcome, self._targets, bytes(self._data)
        if self.failure in ("timeout", "interrupt"):
            outcome = self.failure if targets else outcome
        self.failure = None
        taken = None
        if targets and not read:
            taken = data[:-1] if outcome == "data_nack" else data
        # Recorded first: a trace then shows the write that a model rejects, on the page it met.
        entry = (ns, self._clock.ns, self.number, address, read, data, outcome, hz, stop)
        self._traffic.record(entry, taken, targets[0] if targets else None)
        if taken is not None:
            for device in targets:
                device.write(taken)
        return outcome

    def transfer(
        self, address: int, data: "bytes | int", hz: int, stop: bool = True
    ) -> "tuple[str | None, bytes]":
        """Write bytes, or read a count of them. Returns the outcome and the bytes that got over."""
        length = data if isinstance(data, int) else len(data)
        if self.max_transfer is not None and length > self.max_transfer:
            return "too_long", b""
        try:
            moved = self._exchange(address, data, hz)
            # Nine clocks a byte, and one each for the start and the stop.
            self._clock.advance((9 * len(self._data) + 11) * 1_000_000_000 // hz)
        finally:
            outcome = self.stop(stop)
        return outcome, moved

    def _exchange(self, address: int, data: "bytes | int", hz: int) -> bytes:
        if not self.start(address, isinstance(data, int), hz):
            return b""
        if isinstance(data, int):
            return self._read(data)
        if self.failure != "data_nack":
            self._data.extend(data)
            return data
        if not data:
            self._targets, self._outcome = [], "address_nack"
            return b""
        taken = min(self._after, len(data) - 1)  # a short write fails too, on its last byte
        self._data.extend(data[: taken + 1])
        self._outcome = "data_nack"
        return data[:taken]

    def _read(self, count: int) -> bytes:
        result = bytearray(b"\xff" * count)
        for device in self._targets:
            answer = device.read(count)
            if answer is None or len(answer) != count:
                raise ValueError("read(%d) of %r returned %r" % (count, device, answer))
            for at in range(count):
                result[at] &= answer[at]  # open drain: of two devices, the low one wins
        self._data.extend(result)
        return bytes(result)
