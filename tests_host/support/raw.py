"""Literal bytes to a chip model, with no driver between."""

import pytest

from issi_sim import chips
from issi_sim.clock import Clock
from issi_sim.errors import DatasheetError


def lit(chip):
    """{LED: PWM code} for the LEDs that show light."""
    return {led: code for led, code in enumerate(chip.duty) if code}


def about(value):
    """Equal to the digits that a datasheet prints."""
    return pytest.approx(value, rel=0.002)


def send(target, text):
    """Write transactions, given as hex and parted by ";", to a model or to a `Raw`."""
    for transaction in text.split(";"):
        target.write(bytes([int(byte, 16) for byte in transaction.split()]))


class Raw:
    def send(self, text):
        send(self, text)

    def read(self, register, count=1):
        return " ".join("%02X" % byte for byte in self.write_then_read(register, count))

    def refuses(self, text, rule):
        with pytest.raises(DatasheetError, match=rule):
            self.send(text)


class OnBus(Raw):
    """A chip on the bench, reached through the target's own kind of I2C bus."""

    def __init__(self, bench, name, address=None, frequency=400_000, **options):
        self.chip = bench.add(name, address, **options)
        self.address = self.chip.address
        self.i2c = bench.i2c(None, frequency)
        if hasattr(self.i2c, "try_lock"):
            assert self.i2c.try_lock()

    def write(self, data):
        self.i2c.writeto(self.address, data)

    def write_then_read(self, register, count):
        if not hasattr(self.i2c, "try_lock"):
            return self.i2c.readfrom_mem(self.address, register, count)
        data = bytearray(count)
        self.i2c.writeto_then_readfrom(self.address, bytes([register]), data)
        return data


class Alone(Raw):
    """A model on a clock of its own, for tests in which no time may pass unasked."""

    def __init__(self, name, **options):
        self.clock = Clock()
        self.chip = chips.create(name, self.clock, **options)

    def write(self, data):
        self.chip.write(data)

    def write_then_read(self, register, count):
        self.chip.write(bytes([register]))
        return self.chip.read(count)

    def wait(self, ms=0, us=0):
        self.clock.advance(ms * 1_000_000 + us * 1000)
