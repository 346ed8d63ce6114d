"""The pin's real edges, timed by a second state machine. It needs no chip and no wiring.

It drives GP7, and on CircuitPython it makes GP6 an input.
"""

import sys
import time
from array import array

import pytest

from backlight.load import Load
from issi_led.is31bl3228 import IS31BL3228

# Counts down from 255 through each phase, in 5 cycles a count, and packs a byte for each into the
# FIFO. A phase that runs the count out, as the last one does, gives 255. CircuitPython lends no
# pin that is in use, so the inputs start one pin below and the program looks at their second bit.
STOPWATCH = """
idle:
    mov osr, pins
    out null, 1
    out x, 1
    jmp x-- idle
pair:
    mov osr, ~null
    out y, 8
low:
    mov osr, pins
    out null, 1
    out x, 1
    jmp x-- rose
    jmp y-- low
rose:
    in y, 8
    mov osr, ~null
    out y, 8
high:
    mov osr, pins
    out null, 1
    out x, 1
    jmp !x fell
    jmp y-- high
fell:
    in y, 8
    jmp pair
"""
# fmt: off
OPCODES = (
    0xA0E0, 0x6061, 0x6021, 0x0040,
    0xA0EB, 0x6048, 0xA0E0, 0x6061, 0x6021, 0x004B, 0x0086, 0x4048,
    0xA0EB, 0x6048, 0xA0E0, 0x6061, 0x6021, 0x0033, 0x008E, 0x4048,
    0x0004,
)
# fmt: on
HZ = 10_000_000


def words_on_micropython(change):
    import machine
    import rp2

    opcodes = OPCODES  # asm_pio hides the globals

    @rp2.asm_pio(in_shiftdir=1, out_shiftdir=1, autopush=True, fifo_join=rp2.PIO.JOIN_RX)
    def stopwatch():
        for opcode in opcodes:
            word(opcode)  # noqa: F821

    watch = rp2.StateMachine(0, stopwatch, freq=HZ, in_base=machine.Pin(6))
    try:
        watch.active(1)
        change()
        assert watch.rx_fifo() == 8, "the pin never fell"
        return watch.get(array("I", [0] * 8))
    finally:
        watch.active(0)
        rp2.PIO(0).remove_program(stopwatch)


def words_on_circuitpython(change):
    import microcontroller
    import rp2pio

    words = array("I", [0] * 8)
    with rp2pio.StateMachine(
        array("H", OPCODES), frequency=HZ, first_in_pin=microcontroller.pin.GPIO6, auto_push=True
    ) as watch:
        change()
        assert watch.in_waiting == 8, "the pin never fell"
        watch.readinto(words)
    return words


def phases_us(capture, light, level):
    """The phases of a change between two lit levels, up to the first that is over 127 us."""

    def change():
        light.level = level
        time.sleep(0.004)  # for the stopwatch to pad its FIFO out

    counts = bytes(capture(change))
    return [((255 - count) * 5 + 8) / 10 for count in counts[: counts.index(b"\xff")]]


@pytest.mark.host
def test_the_opcodes_are_the_stopwatch():
    import adafruit_pioasm

    assert tuple(adafruit_pioasm.assemble(STOPWATCH)) == OPCODES


@pytest.mark.needs("rp2")
@pytest.mark.parametrize("method", ["pio", "bitbang"])
def test_every_burst_has_its_count_of_edges_and_phases_of_1_to_30_us(method):
    if sys.implementation.name == "micropython":
        pin, capture = 7, words_on_micropython
    elif sys.platform == "RP2040":
        import microcontroller

        pin, capture = microcontroller.pin.GPIO7, words_on_circuitpython
    else:
        pytest.skip("CircuitPython on an RP2350 hides a pin in use from other state machines")
    with IS31BL3228(pin, level=14, method=method) as light, Load(spare_pins=False):
        for level in range(1, 15):
            phases = phases_us(capture, light, level)
            assert len(phases) == 2 * (15 - level) - 1
            assert min(phases) >= 1 and max(phases) <= 30
