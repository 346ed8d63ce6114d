"""What the firmwares refuse, the shims refuse. On a board these meet the real modules."""

import pytest

machine_side = pytest.mark.needs("machine")
busio_side = pytest.mark.needs("busio")


def errno_of(call):
    try:
        call()
    except OSError as error:
        return error.errno


@machine_side
def test_machine_i2c_checks_its_pins(bench):
    from machine import I2C, Pin

    with pytest.raises(ValueError, match="exist"):
        I2C(2)
    with pytest.raises(ValueError, match="bad SCL pin"):
        I2C(0, sda=Pin(4), scl=Pin(7))
    with pytest.raises(ValueError, match="bad SDA pin"):
        I2C(0, sda=Pin(5), scl=Pin(5))
    with pytest.raises(ValueError, match="invalid pin"):
        Pin(99)


@machine_side
def test_machine_i2c_counts_acks_and_takes_only_buffers_by_position(bench):
    bench.add("IS31FL3236A")
    i2c = bench.i2c("machine")
    assert i2c.writeto(0x3C, memoryview(b"\x00\x01\x02\x03")[1:]) == 3
    assert i2c.writevto(0x3C, (b"\x04", b"", b"\x05")) == 2
    assert i2c.writeto_mem(0x3C, 6, b"\x07") is None
    for call in (
        lambda: i2c.writeto(0x3C, b"\x01\x02", start=1),
        lambda: i2c.writeto(0x3C, b"\x01\x02", stop=True),
        lambda: i2c.writeto(0x3C, [1, 2]),
        lambda: i2c.writeto(0x3C, 2),
        lambda: i2c.writeto(60.0, b"\x01\x02"),
        lambda: i2c.readfrom_into(0x3C, b"\x00"),
    ):
        with pytest.raises(TypeError):
            call()
    with pytest.raises(OSError, match="not supported"):
        i2c.start()
    assert not hasattr(i2c, "try_lock")
    assert bench.sent() == ["01 02 03", "04 05", "06 07"]
    assert errno_of(lambda: i2c.writeto(0x3D, b"")) == 19


@machine_side
def test_machine_i2c_reads(bench):
    bench.add("IS32FL3240")
    i2c, buffer = bench.i2c("machine"), bytearray(3)
    i2c.writeto(0x34, b"\x00\x01")
    i2c.writeto(0x34, b"\x05\x11\x22\x33")
    assert i2c.readfrom_mem(0x34, 6, 2) == b"\x22\x33"
    i2c.writeto(0x34, b"\x05", False)
    i2c.readfrom_into(0x34, memoryview(buffer)[1:])
    assert buffer == b"\x00\x11\x22"


@machine_side
def test_machine_timers_and_ticks(bench):
    import time

    from machine import Timer

    with pytest.raises(ValueError, match="exist"):
        Timer(0)
    with pytest.raises(TypeError):
        time.sleep_ms(1.5)
    with pytest.raises(OverflowError):
        time.ticks_add(0, 1 << 29)
    assert time.ticks_add(0, -1) == (1 << 30) - 1
    assert time.ticks_diff(3, (1 << 30) - 2) == 5


@busio_side
def test_busio_enforces_the_lock_and_slices(bench):
    bench.add("IS32FL3240")
    i2c, buffer = bench.i2c("busio"), bytearray(3)
    for call in (
        i2c.scan,
        lambda: i2c.writeto(0x34, b"\x00\x01"),
        lambda: i2c.readfrom_into(0x34, buffer),
        lambda: i2c.writeto_then_readfrom(0x34, b"\x00", buffer),
    ):
        with pytest.raises(RuntimeError, match="requires lock"):
            call()
    assert i2c.try_lock() and not i2c.try_lock()
    assert i2c.writeto(0x34, b"\xff\x00\x01\xff", start=1, end=-1) is None
    i2c.writeto(0x34, b"\x05\x11\x22")
    i2c.writeto_then_readfrom(0x34, b"\xff\x05", buffer, out_start=1, in_start=1)
    assert (buffer, bench.sent()) == (b"\x00\x11\x22", ["00 01", "05 11 22", "05"])
    with pytest.raises(TypeError):
        i2c.writeto(0x34, b"\x00\x01", end=None)
    with pytest.raises(ValueError, match="length"):
        i2c.readfrom_into(0x34, buffer, end=0)
    i2c.unlock()
    i2c.deinit()
    i2c.deinit()
    with pytest.raises(ValueError, match="deinitialized"):
        i2c.try_lock()


@busio_side
def test_a_circuitpython_pin_has_one_owner(bench):
    import board
    import digitalio
    import pwmio

    with digitalio.DigitalInOut(board.GP22) as pin:
        for opener in (digitalio.DigitalInOut, pwmio.PWMOut):
            with pytest.raises(ValueError, match="GP22 in use"):
                opener(board.GP22)
        with pytest.raises(AttributeError, match="direction is input"):
            pin.value = True
    with pytest.raises(ValueError, match="deinitialized"):
        pin.switch_to_output()
    with pytest.raises(TypeError, match="Pin"):
        digitalio.DigitalInOut(22)
    with pwmio.PWMOut(board.GP22) as pwm:
        with pytest.raises(ValueError, match="65535"):
            pwm.duty_cycle = 65536
        with pytest.raises(AttributeError):
            pwm.frequency = 1000


@pytest.mark.needs("shims")
@pytest.mark.filterwarnings("ignore:a Pico has no")
def test_busio_checks_its_pins(bench):
    import board
    import busio

    with pytest.raises(ValueError, match="Invalid pins"):
        busio.I2C(board.GP4, board.GP5)
    with pytest.raises(ValueError, match="1000000"):
        busio.I2C(board.GP5, board.GP4, frequency=1_000_001)
    with board.I2C() as i2c:
        assert board.I2C() is i2c
        with pytest.raises(ValueError, match="GP5 in use"):
            busio.I2C(board.GP5, board.GP4)
        with pytest.raises(ValueError, match="peripheral in use"):
            busio.I2C(board.GP1, board.GP0)
    assert board.I2C() is not i2c


@pytest.mark.host
def test_viper_does_not_pretend(bench):
    import micropython

    with pytest.raises(NotImplementedError, match="real MicroPython"):
        micropython.viper(lambda: 0)
    assert micropython.const(3) == 3
