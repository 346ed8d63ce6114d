"""What the four kinds of I2C controller share."""

from issi_sim import _heap
from issi_sim.mcu import BUS_PINS
from issi_sim.shims import active

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.mcu import Mcu

EIO, ENODEV, EOPNOTSUPP = 5, 19, 95
ADDRESSES = range(0x08, 0x78)


def hardware_block(sda: int, scl: int) -> "int | None":
    """Which of the RP2040's two I2C blocks can use these pins."""
    block = sda // 2 % 2
    return block if sda % 2 == 0 and scl % 2 == 1 and scl // 2 % 2 == block else None


def bus_for_pins(sda: int, scl: int) -> "int | None":
    """The bus that a bit-banged controller reaches: none if its wires are crossed."""
    if (scl, sda) in BUS_PINS:
        return None
    return 1 if (sda, scl) == BUS_PINS[1] else 0


def bit_banged_hz(frequency: int) -> int:
    """Both firmwares wait whole microseconds, at least one, in each half of a clock."""
    return min(frequency, 500_000)


def readable(buffer: "Any") -> "Any":
    """As in the firmwares, a str is a buffer, and a list or an int is not."""
    return memoryview(buffer.encode() if isinstance(buffer, str) else buffer)


def to_bytes(buffer: "Any") -> bytes:
    return bytes(readable(buffer))


def fill(view: "Any", data: bytes) -> None:
    """Copy raw bytes into a memoryview of any item size."""
    if hasattr(view, "cast"):
        view.cast("B")[:] = data
    elif len(view) == len(data):
        view[:] = data
    else:
        size = len(data) // len(view)
        for at in range(len(view)):
            view[at] = int.from_bytes(data[at * size : at * size + size], "little")


def writable(buffer: "Any") -> "Any":
    view = memoryview(buffer)
    if isinstance(buffer, (bytes, str)) or getattr(view, "readonly", False):
        raise TypeError("object with buffer protocol required")
    return view


class Controller(active.Peripheral):
    _BIT_BANGED = False
    _ADDRESS_NACK = ENODEV
    _DATA_NACK = 0  # no error, only a short count
    _ETIMEDOUT = 110

    def _attach(self, mcu: "Mcu", bus: "int | None", hz: int, timeout_us: int) -> None:
        if active.integer(hz) < 1:
            raise ValueError("frequency must be 1 Hz or more")
        self._home = mcu
        self._bus = bus
        self._hz = hz
        self._timeout_us = timeout_us

    def _connected(self) -> bool:
        return self._bus is not None

    def _write(
        self, address: int, buffer: "Any", stop: bool, start: int = 0, end: "int | None" = None
    ) -> int:
        """Write, and return how many bytes were acknowledged."""
        depth = _heap.unlock()
        try:
            data = bytes(readable(buffer)[start:end])
            acks = len(self._transfer(address, data, stop))
            if acks < len(data) and self._DATA_NACK:
                raise active.os_error(self._DATA_NACK)
        finally:
            _heap.relock(depth)
        self._home.run_handlers()
        return acks

    def _read(
        self, address: int, buffer: "Any", stop: bool, start: int = 0, end: "int | None" = None
    ) -> None:
        depth = _heap.unlock()
        try:
            view = writable(buffer)[start:end]
            fill(view, self._transfer(address, len(bytes(view)), stop))
        finally:
            _heap.relock(depth)
        self._home.run_handlers()

    def _probe(self, address: int) -> bool:
        try:
            self._write(address, b"", True)
        except OSError:
            return False
        return True

    def _transfer(self, address: int, data: "bytes | int", stop: bool) -> bytes:
        mcu = self._mcu()
        address = active.integer(address) & 0x7F  # an 8-bit address loses its top bit
        mcu.spend(0)
        # The RP2040's block cannot send an empty write, so both firmwares bit-bang those.
        bit_banged = self._BIT_BANGED or data == b""
        outcome: "str | None"
        if self._connected():
            bus = mcu.bus(self._bus or 0)
            if mcu.gaps:
                mcu.gaps.end()
            outcome, moved = bus.transfer(address, data, self._hz, bool(stop))
            if mcu.gaps:
                mcu.gaps.begin()
            if bit_banged and bus.line_fault(self._hz) == "sda":
                # A low SDA reads as an ACK from every address, and as zeros.
                return bytes(data)
        else:
            mcu.spend(11_000_000_000 // self._hz)
            outcome, moved = "address_nack", b""
        if outcome == "address_nack":
            raise active.os_error(ENODEV if bit_banged else self._ADDRESS_NACK)
        if outcome == "timeout":
            mcu.clock.advance(self._timeout_us * 1000)
            raise active.os_error(self._ETIMEDOUT)
        if outcome == "too_long":
            raise active.os_error(EOPNOTSUPP)
        if outcome == "interrupt":
            raise KeyboardInterrupt
        return moved
