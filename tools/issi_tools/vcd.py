"""A bench's wires as a VCD file, for PulseView, sigrok-cli or GTKWave."""

import heapq
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from vcd import VCDWriter

from issi_sim.mcu import BUS_PINS

Event = Mapping[str, Any]
_Change = tuple[int, str, int]  # tick, wire, level

# PulseView expands the file to one sample a tick, so a finer tick only costs it memory.
_TICK_NS = 100
_LEAD_IN = 10  # ticks of idle wires, without which a decoder misses a start at time 0


class Recorder:
    """A listener for `Bench.listen` that writes `path` when it is closed.

    Bus 0 is SCL and SDA, and bus 1 SCL1 and SDA1. Every other pin that moved is named GPn.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        # Opened now, so that a bad path is found before the run and not after it.
        self._file = open(path, "w", encoding="ascii")
        self._transactions: dict[int, list[Event]] = defaultdict(list)
        self._edges: dict[int, list[Event]] = defaultdict(list)

    def __call__(self, event: Event) -> None:
        if event["kind"] == "i2c":
            self._transactions[event["bus"]].append(event)
        elif event["kind"] == "pin":
            self._edges[event["pin"]].append(event)

    def __enter__(self) -> "Recorder":
        return self

    def __exit__(self, *exc: object) -> None:
        self.close()

    def close(self) -> None:
        if self._file.closed:
            return
        levels, streams = self._wires()
        with self._file, VCDWriter(self._file, timescale=f"{_TICK_NS} ns", date="") as writer:
            wires = {
                name: writer.register_var("bench", name, "wire", size=1, init=level)
                for name, level in levels.items()
            }
            tick = 0
            for tick, name, level in heapq.merge(*streams, key=lambda change: change[0]):
                writer.change(wires[name], tick + _LEAD_IN, level)
            writer.close(tick + 2 * _LEAD_IN)

    def _wires(self) -> tuple[dict[str, int], list[Iterator[_Change]]]:
        """Each wire's first level, and the changes of each bus and pin in order of time."""
        levels: dict[str, int] = {}
        streams = []
        pins = dict(self._edges)
        for bus in sorted({0, *self._transactions}):
            scl, sda = (f"{name}{bus or ''}" for name in ("SCL", "SDA"))
            levels.update({scl: 1, sda: 1})
            streams.append(_draw_bus(self._transactions[bus], scl, sda))
            if self._transactions[bus]:  # else they may be plain GPIOs
                for number in BUS_PINS[bus]:
                    pins.pop(number, None)
        for number, edges in sorted(pins.items()):
            levels[f"GP{number}"] = 1 - edges[0]["level"]
            streams.append(_draw_pin(edges, f"GP{number}"))
        return levels, streams


def _draw_pin(edges: Iterable[Event], name: str) -> Iterator[_Change]:
    tick = -1
    for edge in edges:
        tick = max(tick + 1, edge["ns"] // _TICK_NS)  # so that no glitch vanishes
        yield tick, name, edge["level"]


def _draw_bus(transactions: Iterable[Event], scl: str, sda: str) -> Iterator[_Change]:
    """Spread each transaction's bits over the time that it took, four steps to a clock."""
    free = 0
    for event in transactions:
        steps = [(sda, 1), (scl, 1), (sda, 0), (scl, 0)]  # a start, or a repeated start
        for bit in _bits(event):
            steps += [(sda, bit), (scl, 1), (scl, 1), (scl, 0)]
        if event["stop"] or event["outcome"] != "ok":
            steps += [(sda, 0), (scl, 1), (sda, 1), (sda, 1)]
        start = max(free, event["ns"] // _TICK_NS)
        length = max(len(steps), event["end_ns"] // _TICK_NS - start)
        for index, (name, level) in enumerate(steps):
            yield start + index * length // len(steps), name, level
        free = start + length


def _bits(event: Event) -> Iterator[int]:
    """SDA at each clock: eight bits a byte, then 0 for an ACK or 1 for a NACK."""
    data, outcome = event["data"], event["outcome"]
    sent = [event["address"] << 1 | event["read"], *data]
    # A controller ends a read by refusing its last byte.
    refused = outcome in ("address_nack", "data_nack") or (
        event["read"] if data else outcome == "timeout"
    )
    for index, byte in enumerate(sent, 1):
        for shift in range(7, -1, -1):
            yield byte >> shift & 1
        yield int(refused and index == len(sent))
