"""A busio.I2C, or anything else with `try_lock`. `with` holds its lock."""

import time

from adafruit_bus_device.i2c_device import I2CDevice
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EIO = const(5)
_LOCK_TRIES = const(100)  # 5 ms apart


class Bus:
    send: "Any"  # the pusher's

    def __init__(self, i2c: "Any", address: int) -> None:
        self._i2c = i2c
        # The probe could read a write-only chip.
        self.device = I2CDevice(i2c, address, probe=False)
        self.write = self.device.write

    def writeto(self, address: int, data: memoryview) -> int:
        """What the viper pusher calls."""
        self.write(data)
        return len(data)

    def push(self, mode: int) -> None:
        with self:
            self.send(mode)

    def __enter__(self) -> None:
        tries = _LOCK_TRIES  # I2CDevice would wait for ever
        try:
            while tries and not self._i2c.try_lock():
                tries -= 1
                time.sleep(0.005)
        except BaseException:
            self._free_parent()
            raise
        if not tries:
            raise RuntimeError("the I2C lock is held: call i2c.unlock() after a scan")

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        try:
            self._i2c.unlock()
        except BaseException:
            self._free_parent()
            raise
        if kind is RuntimeError:  # how some USB bridges report a NACK
            raise OSError(_EIO, str(error))

    def _free_parent(self) -> None:
        # A TCA9548A channel that fails to switch leaves the bus above it locked.
        if hasattr(self._i2c, "tca"):
            self._i2c.tca.i2c.unlock()
