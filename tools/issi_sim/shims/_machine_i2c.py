"""`machine.I2C` and `machine.SoftI2C`, as on the rp2 port."""

from issi_sim.gpio import OPEN_DRAIN
from issi_sim.mcu import BUS_PINS
from issi_sim.shims import _i2c, active

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.mcu import Mcu

_DEFAULT_PINS = ((4, 5), (6, 7))
_TIMEOUT_US = 50_000


def _memory_address(memaddr: int, addrsize: int) -> bytes:
    if addrsize & 7 or addrsize > 32:
        raise ValueError("invalid addrsize")
    return bytes([memaddr >> shift & 0xFF for shift in range(addrsize - 8, -1, -8)])


class _Transfers(_i2c.Controller):
    """The firmware takes these arguments by position only, hence their names."""

    def scan(self) -> "list[int]":
        return [address for address in _i2c.ADDRESSES if self._probe(address)]

    def writeto(self, _addr: int, _buf: "Any", _stop: bool = True) -> int:
        """Returns the number of ACKs: a data NACK ends the write early, and raises nothing."""
        return self._write(_addr, _buf, _stop)

    def writevto(self, _addr: int, _vector: "Any", _stop: bool = True) -> int:
        if not isinstance(_vector, (tuple, list)):
            raise TypeError("object '%s' isn't a tuple or list" % type(_vector).__name__)
        return self.writeto(_addr, b"".join([_i2c.to_bytes(part) for part in _vector]), _stop)

    def readfrom(self, _addr: int, _nbytes: int, _stop: bool = True) -> bytes:
        buffer = bytearray(active.integer(_nbytes))
        self._read(_addr, buffer, _stop)
        return bytes(buffer)

    def readfrom_into(self, _addr: int, _buf: "Any", _stop: bool = True) -> None:
        self._read(_addr, _buf, _stop)

    def writeto_mem(self, addr: int, memaddr: int, arg: "Any", *, addrsize: int = 8) -> None:
        self.writevto(addr, (_memory_address(memaddr, addrsize), arg))

    def readfrom_mem(self, addr: int, memaddr: int, arg: int, *, addrsize: int = 8) -> bytes:
        buffer = bytearray(active.integer(arg))
        self.readfrom_mem_into(addr, memaddr, buffer, addrsize=addrsize)
        return bytes(buffer)

    def readfrom_mem_into(self, addr: int, memaddr: int, arg: "Any", *, addrsize: int = 8) -> None:
        if self._write(addr, _memory_address(memaddr, addrsize), False) < addrsize // 8:
            self._probe(addr)  # the firmware sends a stop, and leaves the buffer as it was
        else:
            self._read(addr, arg, True)


class I2C(_Transfers):
    """Block 0 reaches the bench's bus 0 and block 1 its bus 1, on any pins that the block has."""

    _ADDRESS_NACK = _i2c.EIO

    def __init__(
        self,
        id: int = 0,
        freq: "int | None" = None,
        *,
        scl: "Any" = None,
        sda: "Any" = None,
        timeout: "int | None" = None,
    ) -> None:
        mcu = active.mcu()
        if active.integer(id) not in (0, 1):
            raise ValueError("I2C(%d) doesn't exist" % id)
        (sda_pin, scl_pin), hz = mcu.state.get(("I2C", id), (_DEFAULT_PINS[id], 400_000))
        if not (freq is None and scl is None and sda is None and timeout is None):
            hz = 400_000 if freq is None else freq
        sda_pin = sda_pin if sda is None else active.pin_number(sda)
        scl_pin = scl_pin if scl is None else active.pin_number(scl)
        if _i2c.hardware_block(2 * id, scl_pin) is None:
            raise ValueError("bad SCL pin")
        if _i2c.hardware_block(sda_pin, 2 * id + 1) is None:
            raise ValueError("bad SDA pin")
        self._attach(mcu, id, hz, _TIMEOUT_US if timeout is None else timeout)
        self._pins: "tuple[int, ...]" = (sda_pin, scl_pin)
        mcu.state["I2C", id] = (self._pins, hz)
        self._take_pins(self._pins)

    @classmethod
    def _on(cls, mcu: "Mcu", bus: int, frequency: int) -> "I2C":
        self = object.__new__(cls)
        self._attach(mcu, bus, frequency, _TIMEOUT_US)
        self._pins = ()
        self._take_pins(BUS_PINS[bus])
        return self

    def _take_pins(self, pins: "tuple[int, ...]") -> None:
        for number in pins:
            gpio = self._home.gpio(number)
            gpio.set_pull(1)
            gpio.select("i2c")
            gpio.drive_as("i2c", None)

    def _moved(self, old: "Mcu") -> None:
        self._take_pins(self._pins)

    def _connected(self) -> bool:
        # Pin(n, mode) takes a pad away from the block until the I2C is made again.
        return all(self._home.gpio(number).mode == "i2c" for number in self._pins)

    def init(self, *args: object, **kwargs: object) -> None:
        raise OSError("I2C operation not supported")

    start = stop = write = readinto = init

    def __repr__(self) -> str:
        bus = self._bus or 0
        sda, scl = self._pins or BUS_PINS[bus]
        settings = (bus, self._hz, scl, sda, self._timeout_us)
        return "I2C(%d, freq=%d, scl=%d, sda=%d, timeout=%d)" % settings


class SoftI2C(_Transfers):
    """Reaches bus 1 on that bus's pins, and bus 0 on any others."""

    _BIT_BANGED = True

    def __init__(
        self, scl: "Any", sda: "Any", *, freq: int = 400_000, timeout: int = _TIMEOUT_US
    ) -> None:
        self.init(scl, sda, freq=freq, timeout=timeout)

    def init(
        self, scl: "Any", sda: "Any", *, freq: int = 400_000, timeout: int = _TIMEOUT_US
    ) -> None:
        mcu = active.mcu()
        pins = (active.pin_number(sda), active.pin_number(scl))
        self._attach(mcu, _i2c.bus_for_pins(*pins), _i2c.bit_banged_hz(freq), timeout)
        self._addressing = False
        for number in pins:
            mcu.gpio(number).put(1)
            mcu.gpio(number).select(OPEN_DRAIN)

    def start(self) -> None:
        self._addressing = True

    def stop(self) -> None:
        self._addressing = False
        self._clock_out(0).stop()

    def write(self, _buf: "Any") -> int:
        acks = 0
        for byte in _i2c.to_bytes(_buf):
            addressing, self._addressing = self._addressing, False
            if addressing:
                acked = self._clock_out(0).start(byte >> 1, bool(byte & 1), self._hz)
                self._clock_out(11)
            else:
                acked = self._clock_out(9).write_byte(byte)
            if not acked:
                break
            acks += 1
        return acks

    def readinto(self, _buf: "Any", _nack: bool = True) -> None:
        view = _i2c.writable(_buf)
        _i2c.fill(view, bytes([self._clock_out(9).read_byte() for _ in bytes(view)]))

    def _clock_out(self, bits: int) -> "Any":
        if self._bus is None:
            raise active.os_error(_i2c.ENODEV)
        self._mcu().spend(bits * 1_000_000_000 // self._hz)
        return self._home.bus(self._bus)
