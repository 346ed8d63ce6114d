"""The firmware's own I2C, pins and PIO reach the Bench, at the right times."""

import pytest

from issi_sim import Bench
from issi_sim.errors import DatasheetError

pytestmark = pytest.mark.host

TRY_WRITE = """
try:
    print(i2c.writeto(0x48, b"abcd"))
except OSError as error:
    print("errno", error.errno)
"""


class Counter:
    """Keeps what it is written, and counts up from 0xA5 when read."""

    def __init__(self):
        self.writes = []
        self.value = 0xA4

    def write(self, data):
        self.writes.append(bytes(data))

    def read(self, count):
        self.value += count
        return bytes(range(self.value - count + 1, self.value + 1))


@pytest.mark.parametrize(("number", "hz", "bit_ns"), [(0, 1_000_000, 1000), (1, 100_000, 10_000)])
def test_a_write_takes_the_wires_time(pico, number, hz, bit_ns):
    device = pico.bench.add_device(0x48, Counter(), bus=number)
    pico.do(f"bus({number}, {hz}).writeto(0x48, bytes(range(40)))")
    (entry,) = pico.bench.log
    assert device.writes == [bytes(range(40))]
    assert (entry["bus"], entry["hz"], entry["outcome"]) == (number, hz, "ok")
    # The firmware is now and then a few cycles late with the next byte.
    assert 1 <= (entry["end_ns"] - entry["ns"]) / ((1 + 9 * 41 + 1) * bit_ns) < 1.02


@pytest.mark.parametrize("make", ["bus", "soft_bus"])
def test_write_then_read(pico, make):
    device = pico.bench.add_device(0x48, Counter())
    printed = pico.do(f"b = bytearray(3); write_read({make}(), 0x48, b'\\x81\\x7e', b); print(*b)")
    assert printed == "165 166 167"
    assert device.writes == [b"\x81\x7e"]
    assert [(entry["read"], entry["stop"]) for entry in pico.bench.log] == [
        (False, False),
        (True, True),
    ]


def test_a_scan_finds_chips_without_reading_them(pico):
    pico.bench.add("IS31FL3236A")
    pico.bench.add("IS31FL3766", 0x65)
    pico.bench.add("IS32FL3240", bus=1)
    assert pico.do("print(bus(0).scan(), bus(1).scan())") == "[60, 101] [52]"
    assert not any(entry["read"] for entry in pico.bench.log)


@pytest.mark.parametrize(
    ("how", "micropython", "circuitpython", "taken"),
    [
        ("address_nack", "errno 5", "errno 19", []),
        ("data_nack", "2", "errno 5", [b"ab"]),
        ("timeout", "errno 110", "errno 116", [b"abcd"]),
    ],
)
def test_a_failure_is_seen_once(pico, how, micropython, circuitpython, taken):
    device = pico.bench.add_device(0x48, Counter())
    pico.do("i2c = bus()")
    pico.bench.fail(0, how, after=2)
    started = pico.seconds
    assert pico.do(TRY_WRITE) == (
        micropython if pico.firmware.kind == "micropython" else circuitpython
    )
    assert (pico.seconds - started > 0.05) == (how == "timeout")
    assert "errno" not in pico.do(TRY_WRITE)
    assert device.writes == [*taken, b"abcd"]
    assert [entry["outcome"] for entry in pico.bench.log] == [how, "ok"]


def test_an_injected_interrupt_is_a_keyboard_interrupt(pico):
    device = pico.bench.add_device(0x48, Counter())
    pico.bench.fail(0, "interrupt")
    script = """
i2c = bus()
try:
    for _ in range(9):
        i2c.writeto(0x48, b"a")
except KeyboardInterrupt:
    print("interrupted")
"""
    assert pico.do(script) == "interrupted"
    assert len(device.writes) in (1, 2)  # As on a board, Ctrl-C is noticed at a later jump.


def test_a_stuck_line_times_out_until_it_is_mended(pico):
    device = pico.bench.add_device(0x48, Counter())
    pico.do("i2c = bus()")
    pico.bench.stick("scl")
    assert pico.do(TRY_WRITE) in ("errno 110", "errno 116")
    pico.bench.stick("scl", None)
    pico.do(TRY_WRITE)
    assert device.writes == [b"abcd"]


def test_what_a_model_raises_is_kept_for_the_caller(pico):
    pico.bench.add("IS31FL3236A")
    pico.do("bus().writeto(0x3C, b'\\x4d\\x00')")  # The chip has no register 4Dh.
    assert [type(error) for error in pico.take_errors()] == [DatasheetError]
    assert pico.take_errors() == []


def test_a_model_is_told_the_clock_rate(pico):
    pico.bench.add("IS31FL3236A")
    pico.do("i2c = bus(0, 1_000_000)\n" + TRY_WRITE.replace("0x48", "0x3C"))
    (error,) = pico.take_errors()
    assert isinstance(error, DatasheetError)


def test_the_bench_can_be_swapped_under_a_running_program(pico):
    first = pico.bench.add_device(0x48, Counter())
    pico.do("i2c = bus(); put(6, 1)")
    pico.bench = Bench()
    second = pico.bench.add_device(0x48, Counter())
    pico.do(TRY_WRITE)
    assert (first.writes, second.writes) == ([], [b"abcd"])
    assert pico.bench.level(6) == 1


def test_pins_work_both_ways_on_the_emulated_clock(pico):
    pico.do("put(9, 1); time.sleep(2); put(9, 0)")
    (rise, high), (fall, low) = pico.bench.edges(9)
    assert (high, low) == (1, 0)
    assert fall - rise == pytest.approx(2e9, abs=3e6)

    pico.bench.drive(8, 1, after_ms=500)
    assert pico.do("print(get(8)); time.sleep(1); print(get(8))").split() == ["0", "1"]


def test_pio_keeps_time_while_the_cpu_sleeps(pico):
    # pull; set pins 1 [9]; set pins 0 [19]; set pins 1 [4]; set pins 0
    program = [0x80A0, 0xE901, 0xF300, 0xE401, 0xE000]
    if pico.firmware.kind == "micropython":
        script = f"""
import rp2
@rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
def pulses():
    for instruction in {program}:
        word(instruction)
sm = rp2.StateMachine(0, pulses, freq=100_000, set_base=machine.Pin(7))
sm.active(1)
sm.put(0)
"""
    else:
        script = f"""
import array, rp2pio
sm = rp2pio.StateMachine(
    array.array("H", {program}), 100_000, first_set_pin=board.GP7, wait_for_txstall=False
)
sm.write(b"0")
"""
    pico.do(script + "time.sleep(0.05)")
    times = [ns for ns, _ in pico.bench.edges(7)]
    phases = [later - earlier for earlier, later in zip(times, times[1:])]
    assert phases == pytest.approx([100_000, 200_000, 50_000], abs=100)


def test_a_busy_loop_takes_the_same_time_every_run(pico):
    pico.do("def spin():\n put(6, 1)\n for _ in range(500): pass\n put(6, 0)\nspin()")
    lengths = []
    for _ in range(2):
        pico.do("spin()")
        (rise, _), (fall, _) = pico.bench.edges(6)[-2:]
        lengths.append(fall - rise)
    assert lengths[0] == pytest.approx(lengths[1], rel=0.02)


def test_an_unpaced_wire_costs_only_the_firmwares_own_time(pico):
    device = pico.bench.add_device(0x48, Counter())
    pico.pace_i2c(False)
    try:
        pico.do("bus(0, 10_000).writeto(0x48, bytes(range(40)))")
    finally:
        pico.pace_i2c(True)
    (entry,) = pico.bench.log
    assert device.writes == [bytes(range(40))]
    assert entry["end_ns"] - entry["ns"] < 100_000  # One bit at this rate.


def test_pio_joins_its_fifos_and_sends_the_first_bit_after_a_stall(pico):
    if pico.firmware.kind != "micropython":
        pytest.skip("the PIO block is the same under both firmwares, and rp2 shows its FIFOs")
    script = """
import rp2
@rp2.asm_pio(out_init=rp2.PIO.OUT_LOW, autopull=True, pull_thresh=1, fifo_join=rp2.PIO.JOIN_TX,
             out_shiftdir=rp2.PIO.SHIFT_RIGHT)
def bits():
    out(pins, 1)
sm = rp2.StateMachine(0, bits, freq=100_000, out_base=machine.Pin(10))
sm.active(1)
time.sleep_ms(1)
sm.put(1)
time.sleep_ms(1)
idle = rp2.StateMachine(1, bits, out_base=machine.Pin(11))
for _ in range(8):
    idle.put(0)
print(idle.tx_fifo())
"""
    assert pico.do(script) == "8"
    assert [level for _, level in pico.bench.edges(10)] == [1]
