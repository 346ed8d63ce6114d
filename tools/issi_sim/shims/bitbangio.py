"""CircuitPython's `bitbangio.I2C`."""

from issi_sim.shims import _i2c, active, busio


class I2C(busio._Lockable):
    """Reaches bus 1 on that bus's pins, and bus 0 on any others."""

    _BIT_BANGED = True

    def __init__(
        self, scl: object, sda: object, *, frequency: int = 400_000, timeout: int = 255
    ) -> None:
        mcu = active.mcu()
        pins = busio._free_pins(mcu, scl, sda)
        if pins[0] == pins[1]:
            raise ValueError("GP%d in use" % pins[0])
        self._open(mcu, _i2c.bus_for_pins(*pins), _i2c.bit_banged_hz(frequency), pins)
        self._timeout_us = timeout
        for number in pins:
            mcu.gpio(number).set_pull(1)
