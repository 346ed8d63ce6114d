"""A bus error names the chip and the cure, and keeps its class and its errno."""

import errno

import pytest
from adafruit_tca9548a import TCA9548A

from drivers.rig import Chip, build, chain_of, is_free

pytestmark = pytest.mark.host


class Nack(OSError):
    """As pyftdi's."""


class Wrapper:
    """A bus that raises `error` at each write, while there is one."""

    def __init__(self, i2c):
        self.i2c, self.error = i2c, None

    def __getattr__(self, name):
        return getattr(self.i2c, name)

    def writeto(self, *args, **keywords):
        if self.error:
            raise self.error
        return self.i2c.writeto(*args, **keywords)


PATHS = {
    "show": lambda leds: (leds.fill(9), leds.show()),
    "sleep": lambda leds: leds.sleep(),
    "restore": lambda leds: leds.restore(),
    "deinit": lambda leds: leds.deinit(),
    "faults": lambda leds: leds.faults(),
    "overheated": lambda leds: leds.overheated(),
    "constructor": lambda leds: build("3240", leds._registers.i2c),
    "Chain.show": lambda leds: (leds.fill(9), chain_of(leds).show()),
    "Chain.sleep": lambda leds: chain_of(leds).sleep(),
    "Chain.faults": lambda leds: chain_of(leds).faults(),
}


@pytest.fixture(params=["machine", "busio", "TCA9548A"])
def wired(request, bench):
    """A driver, and the wrapper of its bus."""
    bus = Wrapper(bench.i2c("machine" if request.param == "machine" else "busio"))
    if request.param == "TCA9548A":
        options = {"bus": bench.add_mux()[2]}
        return Chip(bench, TCA9548A(bus)[2], "3240", None, options).leds, bus
    return Chip(bench, bus, "3240").leds, bus


@pytest.mark.parametrize("path", PATHS)
def test_every_path_names_the_chip_and_keeps_the_class_and_errno(wired, path):
    leds, bus = wired
    for bus.error, kind, number in (
        (OSError(121, "Remote I/O error"), OSError, 121),
        (OSError(errno.ETIMEDOUT, "late"), TimeoutError, errno.ETIMEDOUT),
        (TimeoutError("late"), TimeoutError, errno.EIO),
        (Nack("NACK from slave"), Nack, errno.EIO),
    ):
        if path == "overheated" and not hasattr(leds._registers.i2c, "tca"):
            bus.writeto_then_readfrom = bus.writeto
        with pytest.raises(OSError, match="IS32FL3240 at 0x34") as caught:
            PATHS[path](leds)
        assert (type(caught.value), caught.value.errno) == (kind, number)
        assert "max_transfer" not in str(caught.value) and is_free(bus)


def test_an_error_that_cannot_be_made_anew_is_raised_as_it_is(wired):
    class Usb(OSError):  # as pyusb's, whose arguments are in another order
        def __init__(self, text, code=None, number=None):
            super().__init__(number, text)

    class Bare(OSError):
        def __init__(self):
            super().__init__(19, "gone")

    leds, bus = wired
    for bus.error in (Usb("gone", 4, 19), Bare()):
        with pytest.raises(OSError) as caught:
            leds.restore()
        assert caught.value is bus.error


@pytest.mark.parametrize("path", PATHS)
def test_other_runtime_errors_stay_what_they_are(wired, path):
    leds, bus = wired
    bus.writeto_then_readfrom = bus.writeto
    for bus.error in (
        RuntimeError("pystack exhausted"),
        RuntimeError("maximum recursion depth exceeded"),
        RuntimeError("Function requires lock"),
        RecursionError("I2C"),
    ):
        with pytest.raises(RuntimeError) as caught:
            PATHS[path](leds)
        assert caught.value is bus.error and is_free(bus)
    bus.error = None
    leds.fill(3)
    leds.wake()
    assert leds.draw_ma > 0


@pytest.mark.parametrize("wired", ["busio", "TCA9548A"], indirect=True)
@pytest.mark.parametrize(
    "text",
    [
        "I2C write error",
        "I2C slave address was NACK'd",
        "Received error response from Binho Nova, result = -NG",
    ],
)
def test_a_bridges_nack_is_a_bus_error(wired, text):
    leds, bus = wired
    bus.error = RuntimeError(text)
    with pytest.raises(OSError, match=f"IS32FL3240 at 0x34.*{text}"):
        leds.restore()


@pytest.mark.parametrize("way", ["constructor", "show", "Chain"])
def test_a_refused_long_write_names_the_cure(bench, i2c, way):
    model = bench.add("IS31FL3236A")
    bench.limit_transfer(16)
    with pytest.raises(OSError, match="IS31FL3236A at 0x3C.*max_transfer") as caught:
        leds = build("3236A", i2c, reset=way == "constructor")
        (chain_of(leds) if way == "Chain" else leds).show()
    assert caught.value.errno == 95 and "no answer" not in str(caught.value)
    build("3236A", i2c, max_transfer=16)
    assert model.running


def test_a_missing_multiplexer_is_among_the_things_to_check(bench):
    with pytest.raises(OSError, match="no answer.*TCA9548A"):
        build("3236A", TCA9548A(bench.i2c("busio"))[0])


@pytest.mark.parametrize("wired", ["TCA9548A"], indirect=True)
def test_a_lock_left_held_above_a_multiplexer_is_reported(bench, wired):
    leds, bus = wired
    assert bus.try_lock()
    with pytest.raises(RuntimeError, match="lock is held"):
        bench.run(leds.restore, seconds=2)
    assert not bus.try_lock()
    bus.unlock()
    leds.restore()
