"""The board's half of test_going_dark: a program in trouble, on a bus that only keeps a tape.

The models need far more than 1 KB, so the host plays the tape to them afterwards.
"""

import gc

PIN = 0xFE  # in place of an address: SDB moved
END = 0xFF  # in place of an address: a step has ended
FREE_BYTES = 1024


class Tape:
    """A machine.I2C that allocates nothing. An entry is an address, a length and the data."""

    def __init__(self):
        self.tape = bytearray(16000)
        self.length = 0
        self.fail_in = -1
        self.short = False

    def put(self, byte):
        self.tape[self.length] = byte
        self.length += 1

    def note(self, what, value):
        self.put(what)
        self.put(1)
        self.put(value)

    def writeto(self, address, data, stop=True, *, start=0, end=None):
        end = len(data) if end is None else end
        self.fail_in -= 1
        if self.fail_in == -1:
            if self.short:
                return 0  # how machine.I2C reports a NACK of the data
            raise OSError(5)
        self.put(address)
        self.put(end - start)
        for at in range(start, end):
            self.put(data[at])
        return end - start


class LockingTape(Tape):
    """The same as a busio.I2C."""

    def __init__(self):
        super().__init__()
        self.locked = False

    def try_lock(self):
        was, self.locked = self.locked, True
        return not was

    def unlock(self):
        self.locked = False


class Pin:
    OUT = 1

    def __init__(self, bus):
        self.bus, self.level = bus, 0

    def value(self, level=None):
        if level is not None:
            self.level = int(level)
            self.bus.note(PIN, self.level)
        return self.level

    def init(self, mode, *, value=None):
        self.value(value)

    def on(self):
        self.value(1)

    def off(self):
        self.value(0)


class DigitalInOut:
    def __init__(self, bus):
        self.pin = Pin(bus)

    def switch_to_output(self, value=False):
        self.pin.value(value)

    @property
    def value(self):
        return bool(self.pin.level)

    @value.setter
    def value(self, level):
        self.pin.value(level)


class Hog:
    """Holds all of the heap but FREE_BYTES."""

    def __init__(self):
        self.held = self.spare = None
        self.free = 0

    def _set_aside(self):
        self.spare = bytearray(FREE_BYTES - 32)  # the object itself takes the rest

    def _take(self, size):
        try:
            while True:
                self.held = (self.held, bytearray(size) if size else None)
        except MemoryError:
            pass

    def starve(self):
        gc.collect()
        self._set_aside()
        for size in (1 << 18, 1 << 12, 1 << 7, 0):
            self._take(size)
        self.spare = None
        gc.collect()
        self.free = gc.mem_free()


def _error_of(step, leds, bus):
    """A function of its own, so that no frame keeps the exception and its traceback alive."""
    try:
        step(leds, bus)
    except Exception as error:
        return type(error)


def run(leds, bus, steps, hog):
    """Take each step, and return the name of the error that each raised, or None."""
    errors = [None] * len(steps)
    bus.note(END, 0)
    if hog:
        hog.starve()
    for at in range(len(steps)):
        errors[at] = _error_of(steps[at], leds, bus)
        bus.fail_in = -1
        bus.note(END, 0)
    if hog:
        hog.held = None
        gc.collect()
    return [error and error.__name__ for error in errors]
