"""The tasks of `_slices` for the Python loops, which are too slow to take a whole chip at once."""

from micropython import const

from ._registers import ALL, LEVELS
from ._slices import Part, tasks

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._registers import Table

_COLUMNS = const(18)  # of `_python_3766`


class PythonPart(Part):
    def cut(self, chunk: int) -> "tuple[Any, Any, Any, Table]":
        registers = self.registers
        self.table = registers.runs
        self.level_runs = registers.level_runs
        self.stale = False
        self.span = 0
        count = len(self.chip)
        shading = tasks(self.take, [None]) + tasks(
            self.shade, _cut(registers.sources, chunk, count)
        )
        packing = tasks(self.dim, [None]) + tasks(self.pack, _cut(registers.targets, chunk, count))
        packing += tasks(self.packed, [None])
        columns = []
        if hasattr(registers, "columns"):
            spans = [(each[0], each[-1] + 1) for each in _cut(range(_COLUMNS), chunk, count)]
            columns = tasks(self.narrow, [None]) + tasks(self.load_columns, spans)
        runs = [(run[0], run[1], run[2] + run[3], run[3], run[4]) for run in registers.runs]
        return shading, packing, columns, runs

    def table_of(self, runs: "Table", image: memoryview, held: memoryview) -> "Any":
        return [
            (kind, page, register - start, start, end, image[start:end], held[start:end])
            for kind, page, register, start, end in runs
        ]

    def lend(self, table: "Any") -> None:
        self.registers.runs = table
        self.registers.level_runs = self.level_runs if table is self.table else table

    def take(self, _: None) -> bool:
        registers = self.registers
        self.stale = registers.stale
        if self.stale:
            registers.configure()
        (registers.straight if registers.direct else registers.picture)[ALL] = registers.frame
        return self.stale

    def shade(self, strips: "Any") -> bool:
        return not self.registers.direct and self.registers.shade(strips, self.stale)

    def dim(self, _: None) -> bool:
        if not self.registers.direct:
            self.registers.dim(self.share)
        return False

    def pack(self, strips: "Any") -> bool:
        registers = self.registers
        for strip in strips:
            if registers.unpacked & strip[0] and not registers.direct:
                registers.pack(strips)
                return True
        return False

    def packed(self, _: None) -> bool:
        self.registers.unpacked = 0
        return False

    def narrow(self, _: None) -> bool:
        self.span = self.registers.changed_columns(self.loading & LEVELS << 8)
        return False

    def load_columns(self, columns: "tuple[int, int]") -> bool:
        registers = self.registers
        first, end = columns
        span = self.span
        if first < span & 0xFF:
            first = span & 0xFF
        if end > span >> 8:
            end = span >> 8
        if first >= end:
            return False
        with registers.bus:
            if registers.send_columns(first | end << 8, self.loading & 0x100) is not None:
                registers.owed |= LEVELS
        return True


def _cut(items: "Any", chunk: int, count: int) -> "list[Any]":
    """Groups of `items`, which cover `count` LEDs, each for about `chunk` of them."""
    size = max(1, chunk * len(items) // count)
    return [items[at : at + size] for at in range(0, len(items), size)]
