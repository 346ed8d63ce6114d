"""The lock of a busio.I2C, or of anything else with `try_lock`. `with` holds it."""

import sys
import time

from adafruit_bus_device.i2c_device import I2CDevice
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_EIO = const(5)
_REWRITE = const(2)  # as in `_registers`


class Lock:
    tries = 100  # after the first, 5 ms apart

    def __init__(self, registers: "Any") -> None:
        self.registers = registers
        self.i2c = i2c = registers.i2c
        self.device = I2CDevice(i2c, registers.address, probe=False)  # a probe could read the chip
        self.try_lock = i2c.try_lock
        self.unlock = i2c.unlock
        if hasattr(i2c, "tca"):
            self.try_lock = self._try_channel
            i2c = i2c.tca.i2c
        if sys.implementation.name == "cpython":
            from ._turns import Turn

            turn = Turn(i2c, self.try_lock, self.unlock)
            self.try_lock, self.unlock, self.tries = turn.take, turn.give_back, 0

    def _try_channel(self) -> bool:
        """A TCA9548A channel would wait for ever for the bus above it, so try that first."""
        above = self.i2c.tca.i2c
        if not above.try_lock():
            return False
        above.unlock()
        return self.i2c.try_lock()

    def writeto(self, address: int, data: "Any") -> int:
        """As machine.I2C's, which returns the number of ACKs."""
        self.device.write(data)
        return len(data)

    def __enter__(self) -> None:
        # Keep this call frame as large as that of __exit__, so that the stack has room for that.
        busy = self.registers.busy
        busy[0] += 1
        try:
            if self.try_lock():
                return
            for _ in range(self.tries):  # I2CDevice would wait for ever
                time.sleep(0.005)
                if self.try_lock():
                    return
        except BaseException as error:
            busy[0] -= 1
            self._switch_failed(error)
        busy[0] -= 1
        raise RuntimeError("the I2C lock is held: call i2c.unlock() after a scan")

    def __exit__(self, kind: object, error: "Any", traceback: object) -> None:
        # Record the failure here: after "pystack exhausted" there may be no room for a call.
        if kind:
            self.registers.pending |= _REWRITE
        try:
            self.unlock()
        except BaseException as error:
            self.registers.busy[0] -= 1
            self._switch_failed(error)
        self.registers.busy[0] -= 1
        if kind:
            self._blame(error)  # type: ignore[misc]

    def _blame(self, error: BaseException) -> None:
        """Raise a clearer error than this one, if there is one."""
        self.registers.check()
        if type(error) is RuntimeError:  # how Blinka's USB bridges report a NACK
            text = str(error)
            if ("I2C" in text or "Binho" in text) and "lock" not in text:
                error = OSError(_EIO, text)
        if isinstance(error, OSError):
            raise self.registers.blame(error)

    def _switch_failed(self, error: BaseException) -> None:
        self.registers.pending |= _REWRITE
        try:
            # A TCA9548A channel that fails to switch leaves the bus above it locked.
            if hasattr(self.i2c, "tca"):
                self.i2c.tca.i2c.unlock()
        finally:
            self._blame(error)
        raise error
