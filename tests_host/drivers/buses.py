"""Buses with no chip behind them, for where a model's own work would be in the way."""


class NullBus:
    """A machine.I2C that takes everything and allocates nothing. Reads leave zeros."""

    def __init__(self):
        self.broken = False
        self.writes = 0

    def writeto(self, address, data, stop=True, *, start=0, end=None):
        if self.broken:
            raise OSError(5)
        self.writes += 1
        return len(data)

    def readfrom_into(self, address, data):
        pass

    def readfrom_mem_into(self, address, register, data):
        pass


class LockingNullBus(NullBus):
    """The same as a busio.I2C."""

    def try_lock(self):
        return True

    def unlock(self):
        pass

    def writeto_then_readfrom(
        self, address, out, into, *, out_start=0, out_end=None, in_start=0, in_end=None
    ):
        pass


class Tape:
    """Keeps each write."""

    def __init__(self):
        self.tape = []

    def writeto(self, address, data, stop=True, *, start=0, end=None):
        self.tape.append(bytes(data)[start : end or len(data)])
        return len(data)

    def take(self):
        tape, self.tape = self.tape, []
        return tape


class LockingTape(Tape, LockingNullBus):
    pass


def null_bus(kind):
    return LockingNullBus() if kind == "busio" else NullBus()
