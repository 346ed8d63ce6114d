"""The bench's record, its faults and its wiring, through both kinds of bus."""

import pytest

from issi_sim import DatasheetError
from support.devices import Memory

pytestmark = pytest.mark.needs("local_models")

WAKE_OUT1 = (b"\x00\x01", b"\x26\x01", b"\x01\xff", b"\x25\x00")  # IS31FL3236A


def write(i2c, address, data):
    """Returns what writeto returned, or the errno."""
    locking = hasattr(i2c, "try_lock")
    assert not locking or i2c.try_lock()
    try:
        return i2c.writeto(address, data)
    except OSError as error:
        return "errno %d" % error.errno
    finally:
        if locking:
            i2c.unlock()


def test_writes_are_logged_counted_and_take_the_wires_time(bench, i2c):
    bench.add_device(0x48, Memory())
    start = bench.clock.ns
    write(i2c, 0x48, b"\x01\x40")
    # A start, three bytes of nine clocks and a stop, at 400 kHz.
    assert bench.clock.ns - start == 29 * 2500
    write(i2c, 0x49, b"\x02")
    assert (bench.sent(), bench.sent()) == (["01 40"], [])
    assert (bench.transactions, bench.wire_bytes) == (2, 4)
    assert [(entry["address"], entry["data"], entry["outcome"]) for entry in bench.log] == [
        (0x48, b"\x01\x40", "ok"),
        (0x49, b"", "address_nack"),
    ]


@pytest.mark.parametrize(
    "how, machine, busio, taken",
    [
        ("address_nack", "errno 5", "errno 19", []),
        ("data_nack", 2, "errno 5", [b"\x01\x02"]),
        ("timeout", "errno 110", "errno 116", [b"\x01\x02\x03"]),
    ],
)
def test_one_transaction_fails_as_the_firmware_reports_it(
    bench, i2c, bus_kind, how, machine, busio, taken
):
    memory = bench.add_device(0x48, Memory())
    bench.fail(1, how, after=2)
    results = [write(i2c, 0x48, data) for data in (b"\x00", b"\x01\x02\x03", b"\x04")]
    assert results == ([1, machine, 1] if bus_kind == "machine" else [None, busio, None])
    assert memory.writes == [b"\x00"] + taken + [b"\x04"]
    assert bench.log[1]["outcome"] == how


def test_a_drivers_sleep_reaches_the_models_clock(bench, i2c):
    import time

    write(i2c, 0x48, b"\x01")
    time.sleep(0.05)  # a real one, on a bare board
    write(i2c, 0x48, b"\x01")
    assert bench.log[1]["ns"] - bench.log[0]["end_ns"] >= 49_000_000


def test_a_data_nack_also_fails_a_short_write(bench, i2c):
    memory = bench.add_device(0x48, Memory())
    bench.fail(0, "data_nack", after=50)
    assert write(i2c, 0x48, b"\x01\x02") in (1, "errno 5")
    assert (memory.writes, bench.sent()) == ([b"\x01"], ["01"])


def test_ctrl_c_comes_after_the_data(bench, i2c):
    memory = bench.add_device(0x48, Memory())
    bench.fail(0, "interrupt")
    bench.fail(1, "timeout")
    with pytest.raises(KeyboardInterrupt):
        write(i2c, 0x48, b"\x01")
    bench.clear_failures()
    assert write(i2c, 0x48, b"\x02") in (1, None)
    assert memory.writes == [b"\x01", b"\x02"]


def test_only_the_addressed_chip_checks_the_clock(bench, bus_kind):
    bench.add("IS31FL3236A")
    bench.add("IS32FL3240")
    i2c = bench.i2c(bus_kind, 1_000_000)
    write(i2c, 0x34, b"\x00\x01")
    with pytest.raises(DatasheetError, match="too fast"):
        write(i2c, 0x3C, b"\x00\x01")
    assert bench.sent() == ["00 01"]


def test_most_ma_is_of_all_chips_at_one_moment(bench, i2c):
    first, second = bench.add("IS31FL3236A"), bench.add("IS31FL3236A", 0x3D)
    for data in WAKE_OUT1 + (b"\x00\x00",):
        write(i2c, 0x3C, data)
    for data in WAKE_OUT1:
        write(i2c, 0x3D, data)
    one = second.total_ma
    assert one > 20 and first.total_ma == 0 and bench.most_ma == one
    write(i2c, 0x3C, b"\x00\x01")
    write(i2c, 0x3C, b"\x00\x00")
    assert bench.most_ma == 2 * one
    bench.clear_history()
    assert (bench.most_ma, first.most_ma) == (one, 0)


def test_buses_and_mux_channels_are_separate(bench, i2c, bus_kind):
    channels = bench.add_mux()
    a, b, c = [bench.add_device(0x48, Memory(), bus) for bus in (channels[0], channels[7], 1)]
    assert "errno" in write(i2c, 0x48, b"\x00")
    for select in (0x01, 0x80, 0x81):
        write(i2c, 0x70, bytes([select]))
        write(i2c, 0x48, bytes([select]))
    write(bench.i2c(bus_kind, bus=1), 0x48, b"\x05")
    assert (a.writes, b.writes, c.writes) == ([b"\x01", b"\x81"], [b"\x80", b"\x81"], [b"\x05"])


def test_unplugging(bench, i2c):
    memory = bench.add_device(0x48, Memory())
    bench.remove(0x48)
    assert "errno" in write(i2c, 0x48, b"\x01")
    bench.add_device(0x48, memory)
    write(i2c, 0x48, b"\x02")
    assert memory.writes == [b"\x02"]


def test_an_adapter_refuses_long_transfers(bench, i2c):
    memory = bench.add_device(0x48, Memory())
    bench.limit_transfer(4)
    assert write(i2c, 0x48, bytes(5)) == "errno 95"
    write(i2c, 0x48, bytes(4))
    assert memory.writes == [bytes(4)]


@pytest.mark.parametrize("line, found", [("sda", 112), ("scl", 0)])
def test_a_stuck_line(bench, i2c, bus_kind, line, found):
    memory = bench.add_device(0x48, Memory())
    bench.stick(line)
    assert write(i2c, 0x48, b"\x01") in ("errno 110", "errno 116")
    assert memory.writes == []
    if bus_kind == "busio":
        i2c.try_lock()
    assert len(i2c.scan()) == found
    bench.stick(line, None)
    assert i2c.scan() == [0x48]


@pytest.mark.needs("shims")
def test_missing_pull_ups(bench):
    from machine import Pin

    bench.add_device(0x48, Memory())
    assert Pin(4, Pin.IN, Pin.PULL_DOWN).value() == 1
    bench.pull_ups(False)
    assert (Pin(4).value(), Pin(4, Pin.IN, Pin.PULL_UP).value()) == (0, 1)
    assert bench.i2c("machine", 400_000).scan() == []
    assert bench.i2c("machine", 100_000).scan() == [0x48]
    with pytest.raises(RuntimeError, match="No pull up"):
        bench.i2c("busio")


def test_sdb_is_a_wire(bench, i2c):
    chip = bench.add("IS31FL3236A", sdb=6)
    for data in WAKE_OUT1:
        write(i2c, 0x3C, data)
    bench.drive(6, 1, after_ms=2)
    bench.sleep(1.5)
    assert chip.duty[0] == 0
    bench.sleep(1)
    assert (chip.duty[0], bench.level(6)) == (255, 1)


def test_mistakes_are_named_and_change_nothing(bench):
    bench.add("IS31FL3236A")
    for error, text, call in (
        (ValueError, "already a device at 0x3C", lambda: bench.add("IS31FL3236A")),
        (ValueError, "7-bit", lambda: bench.add_device(0x90, Memory())),
        (TypeError, "write", lambda: bench.add_device(0x48, object())),
        (ValueError, "bus must be", lambda: bench.add("IS31FL3766", bus=2)),
        (ValueError, "0 to 29", lambda: bench.add("IS31FL3766", sdb=30)),
        (ValueError, "address_nack", lambda: bench.fail(0, "nack")),
        (ValueError, "busio", lambda: bench.i2c("smbus")),
        (ValueError, "no device", lambda: bench.remove(0x48)),
        (ValueError, "sda", lambda: bench.stick("SDB")),
        (ValueError, "negative", lambda: bench.sleep(-1)),
        (ValueError, "seconds", lambda: bench.run(print, seconds=-1)),
        (TypeError, "coroutine", lambda: bench.run(None)),
    ):
        with pytest.raises(error, match=text):
            call()
    assert len(bench.chips) == 1
