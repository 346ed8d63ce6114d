"""Pins, interrupts, timers and bit-banged buses under the shims."""

import pytest

from support.devices import Memory

pytestmark = pytest.mark.needs("shims")


def test_pin_modes(bench):
    from machine import Pin

    pin = Pin(9)
    pin.on()
    assert bench.level(9) == 0  # the latch alone
    pin.init(Pin.OUT)
    pin.toggle()
    pin(1)
    assert bench.edges(9) == [(4000, 1), (6000, 0), (8000, 1)]
    pin.init(Pin.OPEN_DRAIN, Pin.PULL_UP)
    bench.drive(9, 0)
    assert pin.value() == 0
    bench.drive(9, None)
    assert Pin("GP9")() == 1


def test_digitalio_floats_a_pin_at_deinit(bench):
    import digitalio

    with digitalio.DigitalInOut(bench.pin(9, "busio")) as pin:
        pin.pull = digitalio.Pull.UP
        assert pin.value is True
        pin.direction = digitalio.Direction.OUTPUT
        pin.value = True
    assert [level for _, level in bench.edges(9)] == [1, 0, 1, 0]


def test_pwm_settings_are_visible(bench):
    import board
    import pwmio
    from machine import PWM, Pin

    pwm = PWM(Pin(9), freq=1000, duty_ns=250_000)
    pwmio.PWMOut(board.GP10, frequency=50).duty_cycle = 0xFFFF
    assert (bench.pwm(9), bench.pwm(10), bench.level(10)) == ((1000, 16384), (50, 0xFFFF), 1)
    pwm.deinit()
    assert bench.pwm(9) is None


def test_a_pin_interrupt_runs_on_its_edge_during_a_sleep(bench):
    import time

    from machine import Pin

    calls = []
    button = Pin(9, Pin.IN, Pin.PULL_UP)
    button.irq(lambda pin: calls.append((pin, time.ticks_ms())), Pin.IRQ_FALLING)
    bench.drive(9, 0, after_ms=30)
    bench.drive(9, None, after_ms=60)
    time.sleep(0.1)
    assert calls == [(button, 30)]


def test_timers(bench):
    from machine import Timer

    calls = []
    timer = Timer(freq=100, callback=lambda _: calls.append(bench.clock.ns // 1_000_000))
    Timer(mode=Timer.ONE_SHOT, period=15, callback=lambda _: calls.append("once"))
    bench.sleep(35)
    timer.deinit()
    bench.sleep(100)
    assert calls == [10, "once", 20, 30]


def test_masked_interrupts_wait_and_merge(bench):
    import time

    import machine

    calls = []
    machine.Timer(period=1, callback=calls.append)
    outer = machine.disable_irq()
    inner = machine.disable_irq()
    time.sleep_us(5500)
    machine.enable_irq(inner)
    assert calls == [] and not bench.interrupts_enabled
    machine.enable_irq(outer)
    assert len(calls) == 1 and bench.interrupts_enabled


def test_a_handler_waits_for_the_transaction_under_way(bench):
    from machine import Timer

    memory, i2c = bench.add_device(0x48, Memory()), bench.i2c("machine", 10_000)
    Timer(mode=Timer.ONE_SHOT, period=1, callback=lambda _: i2c.writeto(0x48, b"\x02"))
    i2c.writeto(0x48, b"\x01\x00\x00")
    assert memory.writes == [b"\x01\x00\x00", b"\x02"]


@pytest.mark.parametrize(
    "masked, maskable, widths", [(0, True, [1, 301]), (1, True, [1, 1]), (1, False, [1, 301])]
)
def test_a_stall_at_the_nth_pin_write(bench, masked, maskable, widths):
    import microcontroller
    from machine import Pin

    pin = Pin(9, Pin.OUT)
    bench.costs(pin_write_ns=1000)
    bench.stall(2, 300, maskable)
    start = bench.clock.ns
    if masked:
        microcontroller.disable_interrupts()
    for level in (1, 0, 1):
        pin(level)
    if masked:
        microcontroller.enable_interrupts()
    times = [ns // 1000 for ns, _ in bench.edges(9)]
    assert [times[1] - times[0], times[2] - times[1]] == widths
    assert bench.clock.ns - start == 303_000


def test_bit_banged_buses(bench):
    import bitbangio
    import board
    from machine import Pin, SoftI2C

    memory, two = bench.add_device(0x48, Memory()), bytearray(2)
    assert SoftI2C(scl=Pin(4), sda=Pin(5)).scan() == []
    soft = SoftI2C(scl=Pin(5), sda=Pin(4))
    soft.start()
    assert soft.write(b"\x90\x02") == 2
    soft.start()
    soft.write(b"\x91")
    soft.readinto(two)
    soft.stop()
    assert two == b"\xa2\xa3"
    with pytest.raises(OSError, match="ENODEV"):
        soft.writeto(0x49, b"\x00")
    with bitbangio.I2C(board.GP11, board.GP10) as i2c:
        i2c.try_lock()
        i2c.writeto(0x48, b"\x00\x55")
    assert memory.cells[0] == 0x55


def test_a_pin_taken_from_the_i2c_block_cuts_it_off(bench):
    from machine import I2C, Pin

    bench.add_device(0x48, Memory())
    i2c = I2C(0, sda=4, scl=5)
    Pin(4, Pin.IN)
    assert (i2c.scan(), I2C(0, sda=4, scl=5).scan()) == ([], [0x48])


@pytest.mark.host
def test_the_schedule_queue_is_eight_deep(bench):
    import micropython

    calls = []
    for _ in range(8):
        micropython.schedule(calls.append, 1)
    with pytest.raises(RuntimeError, match="queue full"):
        micropython.schedule(calls.append, 1)
    bench.sleep(1)
    assert calls == [1] * 8


@pytest.mark.needs("viper")
def test_the_shims_work_under_a_heap_lock_and_leave_it_locked(bench):
    import time

    import digitalio
    import machine
    import microcontroller
    import micropython

    bench.add("IS31FL3236A")
    pin, i2c, busio = machine.Pin(9, machine.Pin.OUT), bench.i2c("machine"), bench.i2c("busio")
    other = digitalio.DigitalInOut(bench.pin(10, "busio"))
    other.switch_to_output()
    still_locked = False
    micropython.heap_lock()
    try:
        state = machine.disable_irq()
        pin(1)
        time.sleep_us(time.ticks_diff(time.ticks_us(), 0))
        machine.enable_irq(state)
        microcontroller.disable_interrupts()
        other.value = not other.value
        microcontroller.delay_us(2)
        microcontroller.enable_interrupts()
        i2c.writeto(0x3C, b"\x00\x01")
        busio.try_lock()
        busio.writeto(0x3C, b"\x01\x02\x03", end=2)
        try:
            bytearray(8)
        except MemoryError:
            still_locked = True
    finally:
        micropython.heap_unlock()
    assert still_locked and bench.sent() == ["00 01", "01 02"]
