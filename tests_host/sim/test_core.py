"""The clock, the wires, and the bus's byte-level face."""

import pytest

from issi_sim import Bench
from issi_sim.clock import Clock
from issi_sim.pins import Net
from support.devices import Memory

pytestmark = pytest.mark.needs("local_models")


def test_alarms_ring_in_order_at_their_own_time():
    clock, rung = Clock(), []
    clock.call_at(30, lambda: rung.append(("late", clock.ns)))
    clock.call_at(10, lambda: rung.append(("first", clock.ns)))
    clock.call_at(10, lambda: rung.append(("second", clock.ns)))
    clock.cancel(clock.call_at(20, lambda: rung.append("cancelled")))
    clock.advance(29)
    assert (rung, clock.ns, clock.next_ns) == ([("first", 10), ("second", 10)], 29, 30)
    clock.advance(1)
    assert (rung[-1], clock.next_ns) == (("late", 30), None)


def test_time_never_goes_back():
    clock = Clock()
    clock.call_at(5, lambda: clock.advance(100))
    clock.advance(10)
    assert clock.ns == 105
    with pytest.raises(ValueError, match="go back"):
        clock.advance(-1)


def test_the_strongest_source_sets_a_wire():
    net, edges = Net(), []
    net.listen(edges.append)
    assert net.floating and net.level == 0
    net.pull(1, by="mcu", weak=True)
    net.pull(0, by="resistor")
    net.drive(1, by="a")
    net.drive(0, by="b")
    net.stick(1)
    assert edges == [1, 0, 1, 0, 1]
    net.stick(None)
    net.drive(None, by="b")
    net.drive(1, by="a")
    assert edges[5:] == [0, 1]


def test_byte_face_takes_no_time_and_delivers_whole_writes():
    bench = Bench()
    memory, bus = bench.add_device(0x48, Memory()), bench.bus(0)
    assert bus.start(0x48, False, 400_000) and bus.write_byte(3)
    assert memory.writes == []
    assert bus.start(0x48, True, 400_000)
    assert memory.writes == [b"\x03"]
    assert [bus.read_byte(), bus.read_byte(), bus.stop(), bus.stop()] == [0xA3, 0xA4, "ok", None]
    assert not bus.start(0x49, False, 400_000)
    assert bus.stop() == "address_nack"
    assert [entry["stop"] for entry in bench.log] == [False, True, True]
    assert (bench.clock.ns, bench.transactions, bench.wire_bytes) == (0, 3, 6)


@pytest.mark.parametrize(
    "after, acks, taken",
    [(1, [True, False, False], b"\x01"), (9, [True, True, False], b"\x01\x02")],
)
def test_byte_face_refuses_the_planned_byte(after, acks, taken):
    bench = Bench()
    memory, bus = bench.add_device(0x48, Memory()), bench.bus(0)
    bench.fail(0, "data_nack", after)
    bus.start(0x48, False, 400_000)
    assert [bus.write_byte(byte, byte == 3) for byte in (1, 2, 3)] == acks
    assert (bus.stop(), memory.writes) == ("data_nack", [taken])


def test_an_outside_clock_stamps_the_record():
    class Outside:
        ns = 700

    bench = Bench(clock=Outside())
    bench.net(6).drive(1, by="emulator")
    bench.bus(1).start(0x20, False, 100_000)
    Outside.ns = 900
    bench.bus(1).stop()
    assert bench.edges(6) == [(700, 1)]
    assert [(entry["ns"], entry["end_ns"], entry["bus"]) for entry in bench.log] == [(700, 900, 1)]


def test_records_are_bounded_and_say_so():
    bench = Bench(keep=4)
    bench.add_device(0x48, Memory())
    for n in range(12):
        bench.bus(0).transfer(0x48, bytes([n]), 400_000)
        bench.drive(9, n & 1)
    assert bench.sent() == ["(8 earlier writes not kept)", "08", "09", "0A", "0B"]
    assert (len(bench.log), len(bench.edges(9)), bench.transactions) == (4, 5, 12)
