"""Tests that run on Blinka's real busio, down to the system calls of its Linux backend.

Blinka picks its board once, at import, so test_blinka.py runs this file in a process of its own.
"""

import ctypes
import errno
import importlib
import sys
import types

import pytest

from issi_led.chain import Chain
from issi_sim import Bench

# Each driver, with an LED count and an address (AD = GND) from its datasheet.
CHIPS = [
    ("IS31FL3236A", 36, 0x3C),
    ("IS31FL3236", 36, 0x3C),
    ("IS31FL3235A", 28, 0x3C),
    ("IS31FL3766", 108, 0x60),
    ("IS31FL3196A", 6, 0x64),
    ("IS31FL3199", 9, 0x64),
    ("IS32FL3240", 30, 0x34),
]
I2C_SLAVE, I2C_RDWR, I2C_M_RD = 0x0703, 0x0707, 1  # linux/i2c-dev.h and linux/i2c.h
ERRNOS = {"timeout": errno.ETIMEDOUT, "too_long": errno.EOPNOTSUPP}


class DeviceNode:
    """What the kernel does behind /dev/i2c-1, on a bench's bus."""

    def __init__(self, bench):
        self.bus = bench.bus(0)

    def transfer(self, address, data, stop=True):
        outcome, moved = self.bus.transfer(address, data, 100_000, stop)
        if outcome != "ok":
            raise OSError(ERRNOS.get(outcome, 121), outcome)  # 121: EREMOTEIO, a NACK
        return moved

    def ioctl(self, _file, request, argument):
        if request == I2C_SLAVE:
            self.address = argument
            return
        assert request == I2C_RDWR
        for index in range(argument.nmsgs):
            message, last = argument.msgs[index], index == argument.nmsgs - 1
            if message.flags & I2C_M_RD:
                ctypes.memmove(message.buf, self.transfer(message.addr, message.len), message.len)
            else:
                self.transfer(message.addr, bytes(message.buf[: message.len]), last)

    def write(self, data):
        return len(self.transfer(self.address, bytes(data)))

    def read(self, count):
        return self.transfer(self.address, count)

    def fileno(self):
        return -1

    def close(self):
        pass


@pytest.fixture
def bench(monkeypatch):
    """No shims. Blinka's waits are real, so they are passed on to the models' clock."""
    bench = Bench()
    monkeypatch.setattr("time.sleep", lambda seconds: bench.sleep(seconds * 1000))
    return bench


@pytest.fixture
def linux_i2c(bench, monkeypatch):
    monkeypatch.setenv("BLINKA_FORCEBOARD", "RASPBERRY_PI_4B")
    monkeypatch.setenv("BLINKA_FORCECHIP", "BCM2XXX")
    # The Pi's pin module would open its GPIO chip. busio wants only the table of ports from it.
    pins = types.SimpleNamespace(i2cPorts=((1, "SCL", "SDA"),))
    monkeypatch.setitem(sys.modules, "microcontroller", types.SimpleNamespace(pin=pins))
    monkeypatch.setitem(sys.modules, "microcontroller.pin", pins)
    import busio
    from Adafruit_PureIO import smbus

    node = DeviceNode(bench)
    monkeypatch.setattr(smbus, "open", lambda *_, **__: node, raising=False)
    monkeypatch.setattr(smbus, "ioctl", node.ioctl)
    i2c = busio.I2C("SCL", "SDA")
    assert type(i2c._i2c).__module__ == "adafruit_blinka.microcontroller.generic_linux.i2c"
    return i2c


@pytest.fixture(params=["direct", "behind a TCA9548A"])
def wired(request, bench, linux_i2c):
    """The bus to give a driver, and its number on the bench."""
    if request.param == "direct":
        return linux_i2c, 0
    from adafruit_tca9548a import TCA9548A

    return TCA9548A(linux_i2c)[5], bench.add_mux()[5]


def driver(name):
    return getattr(importlib.import_module("issi_led." + name.lower()), name)


@pytest.mark.parametrize("name, count, address", CHIPS)
def test_life_cycle(bench, wired, name, count, address):
    chip = bench.add(name, address, bus=wired[1], dirty=1)
    frame = [(37 * led + 1) % 256 for led in range(count)]
    with driver(name)(wired[0]) as leds:
        assert not any(chip.duty)
        leds[:] = frame
        leds.show()
        assert chip.duty == frame
        leds[count - 1] = frame[-1] = 200
        leds.show()
        leds.sleep()
        assert not any(chip.duty)
        leds.wake()
        assert chip.duty == frame
        chip.brown_out()
        leds.restore()
        assert chip.duty == frame
    assert not chip.running


@pytest.mark.parametrize("name, count, address", CHIPS)
def test_any_failed_write_surfaces_frees_the_lock_and_is_mended(
    bench, linux_i2c, wired, name, count, address
):
    chip, leds = bench.add(name, bus=wired[1]), driver(name)(wired[0])
    before = bench.transactions
    leds.fill(1)
    leds.show()
    for n in range(bench.transactions - before):
        bench.fail(n, "data_nack")
        leds.fill(n + 2)
        with pytest.raises(OSError):
            leds.show()
        assert linux_i2c.try_lock()
        linux_i2c.unlock()
        leds.show()
        assert chip.duty == [n + 2] * count


@pytest.mark.parametrize("name, count, address", CHIPS)
def test_a_missing_chip_is_named(wired, name, count, address):
    with pytest.raises(OSError, match=f"(?i){name}.*0x{address:02X}"):
        driver(name)(wired[0])


@pytest.mark.parametrize("name", ["IS31FL3766", "IS32FL3240"])
def test_a_fault_scan_reads_through_the_kernel(bench, wired, name):
    chip, leds = bench.add(name, bus=wired[1]), driver(name)(wired[0])
    chip.open_led(3)
    chip.short_led(20)
    found = leds.faults()
    assert (found.open, found.short) == ((3,), (20,))


def test_max_transfer_fits_a_small_adapter(bench, linux_i2c):
    chip = bench.add("IS31FL3766")
    bench.limit_transfer(32)
    leds = driver("IS31FL3766")(linux_i2c, pwm_bits=12, max_transfer=32)
    leds.fill(255)
    leds.show()
    assert chip.duty == [4095] * 108


def test_a_chain_of_one_address_on_two_channels(bench, linux_i2c):
    from adafruit_tca9548a import TCA9548A

    mux, channels = TCA9548A(linux_i2c), bench.add_mux()
    chips = [bench.add("IS31FL3236A", bus=channels[n]) for n in (0, 1)]
    chain = Chain(*[driver("IS31FL3236A")(mux[n]) for n in (0, 1)])
    chain[:] = range(72)
    chain.show()
    assert chips[0].duty + chips[1].duty == list(range(72))
