"""CircuitPython's `busio.I2C`, as on a Raspberry Pi Pico."""

from issi_sim.shims import _i2c, active
from issi_sim.shims.microcontroller import _deinited, _number_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.mcu import Mcu

_END = 0x3FFFFFFF
_TIMEOUT_US = 1_000_000


class _Lockable(_i2c.Controller):
    """All of `busio.I2C` and `bitbangio.I2C` but their constructors."""

    _DATA_NACK = _i2c.EIO
    _ETIMEDOUT = 116

    def _open(self, mcu: "Mcu", bus: "int | None", hz: int, pins: "tuple[int, ...]") -> None:
        self._attach(mcu, bus, hz, _TIMEOUT_US)
        self._pins = pins
        self._locked = self._closed = False
        for number in pins:
            mcu.claim(number)

    def _moved(self, old: "Mcu") -> None:
        self._locked = False
        self._pins = ()  # they are the old bench's to release

    def _check(self, lock: bool = True) -> None:
        self._mcu()
        if self._closed:
            raise _deinited()
        if lock and not self._locked:
            raise RuntimeError("Function requires lock")

    def deinit(self) -> None:
        mcu = self._mcu()
        for number in self._pins:
            mcu.release(number)
        self._pins = ()
        self._closed = True

    def __enter__(self) -> "_Lockable":
        return self

    def __exit__(self, *exc: object) -> None:
        self.deinit()

    def try_lock(self) -> bool:
        self._check(False)
        if self._locked:
            self._home.read()  # a wait for the lock takes time, and can run out of it
            return False
        self._locked = True
        return True

    def unlock(self) -> None:
        self._check(False)
        self._locked = False

    def probe(self, _address: int) -> bool:
        self._check()
        return self._probe(_address)

    def scan(self) -> "list[int]":
        return [address for address in _i2c.ADDRESSES if self.probe(address)]

    def writeto(self, address: int, buffer: "Any", *, start: int = 0, end: int = _END) -> None:
        self._check()
        self._write(address, buffer, True, active.integer(start), active.integer(end))

    def readfrom_into(
        self, address: int, buffer: "Any", *, start: int = 0, end: int = _END
    ) -> None:
        self._check()
        _check_room(buffer, start, end)
        self._read(address, buffer, True, start, end)

    def writeto_then_readfrom(
        self,
        address: int,
        out_buffer: "Any",
        in_buffer: "Any",
        *,
        out_start: int = 0,
        out_end: int = _END,
        in_start: int = 0,
        in_end: int = _END,
    ) -> None:
        self._check()
        _check_room(in_buffer, in_start, in_end)
        self._write(address, out_buffer, False, active.integer(out_start), active.integer(out_end))
        self._read(address, in_buffer, True, in_start, in_end)


def _check_room(buffer: "Any", start: int, end: int) -> None:
    if not len(_i2c.writable(buffer)[active.integer(start) : active.integer(end)]):
        raise ValueError("buffer length must be >= 1")


def _free_pins(mcu: "Mcu", scl: object, sda: object) -> "tuple[int, int]":
    pins = (_number_of(sda, "sda"), _number_of(scl, "scl"))
    mcu.check_free(pins[1])
    mcu.check_free(pins[0])
    return pins


class I2C(_Lockable):
    """Pins of block 0 reach the bench's bus 0, and pins of block 1 its bus 1."""

    def __init__(
        self, scl: object, sda: object, *, frequency: int = 100_000, timeout: int = 255
    ) -> None:
        mcu = active.mcu()
        pins = _free_pins(mcu, scl, sda)
        block = _i2c.hardware_block(*pins)
        if block is None:
            raise ValueError("Invalid pins")
        other = mcu.state.get(("busio.I2C", block))
        if other and not other._closed:
            raise ValueError("I2C peripheral in use")
        self._start(mcu, block, frequency, pins)
        mcu.state["busio.I2C", block] = self

    @classmethod
    def _on(cls, mcu: "Mcu", bus: int, frequency: int) -> "I2C":
        self = object.__new__(cls)
        self._start(mcu, bus, frequency, ())
        return self

    def _start(self, mcu: "Mcu", bus: int, frequency: int, pins: "tuple[int, ...]") -> None:
        if active.integer(frequency) > 1_000_000:
            raise ValueError("frequency must be <= 1000000")
        if mcu.bus(bus).line_fault(1_000_000) and mcu.platform != "blinka":
            raise RuntimeError("No pull up found on SDA or SCL; check your wiring")
        self._open(mcu, bus, frequency, pins)


class _Unsimulated:
    """Only a name: Adafruit's libraries import it for their annotations."""

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise NotImplementedError("the simulator has no %s, only I2C" % type(self).__name__)


class SPI(_Unsimulated):
    pass


class UART(_Unsimulated):
    pass
