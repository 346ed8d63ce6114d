"""The Python frame pusher for a matrix, whose data is in rows and whose registers are in columns.

C compares the rows to narrow down the columns. Those are then packed and compared in one pass,
which is written out in full because a loop would take twice as long.
"""

from micropython import const

from ._push_python import Pusher

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._layout import Layout

_LATCH = const(1)  # see _layout
_FORCE = const(2)
_QUIET = const(4)

_COLUMNS = const(18)
_COLUMNS_ON_PAGE_0 = const(14)
_COLUMN_BYTES = const(9)
_ALL_BYTES = const(0b111_111_111)
_NO_GAP = const(0b011_001_001)  # with these bytes changed, a column goes in one burst


class MatrixPusher(Pusher):
    data: bytearray
    page: int

    def _keep(self, layout: "Layout", data: bytearray, runs: "list[memoryview]") -> "Any":
        """Here the runs are what the chip holds."""
        self.previous = bytearray(data)
        starts = range(0, len(data), _COLUMNS)
        self.rows = rows = tuple(memoryview(data)[at : at + _COLUMNS] for at in starts)
        self.previous_rows = tuple(memoryview(self.previous)[at : at + _COLUMNS] for at in starts)
        self.pins = tuple(rows[first // _COLUMNS] for first in layout.pins)
        self.nibbles = rows[6:]
        return tuple(runs)

    def _changed_columns(self) -> int:
        """The first column that changed, plus 256 times the one after the last that may have."""
        first = _COLUMNS
        end = 0
        previous = self.previous_rows
        row = 0
        for now in self.rows:
            before = previous[row]
            row += 1
            if now != before:
                column = 0
                while now[column] == before[column]:
                    column += 1
                if column < first:
                    first = column
                before[column] = now[column]
                if now != before:
                    end = _COLUMNS
                    if not first:
                        break
                elif column >= end:
                    end = column + 1
        return first | end << 8

    def send(self, mode: int) -> int:
        forced = mode & _FORCE and _ALL_BYTES
        span = _COLUMNS << 8 if forced else self._changed_columns()
        self.previous[self.whole] = self.data
        sw1, sw2, sw3, sw4, sw5, sw6 = self.pins
        nibbles = self.nibbles
        runs = self.runs
        write = self.write
        no_gap = _NO_GAP if self.longest == _COLUMN_BYTES else -1
        page_ends = 0
        for column in range(span & 0xFF, span >> 8):
            run = runs[column]
            changed = forced  # a bit for each byte
            if (byte := sw1[column]) != run[1]:
                run[1] = byte
                changed |= 0x01
            if (byte := sw2[column]) != run[2]:
                run[2] = byte
                changed |= 0x02
            if (byte := sw3[column]) != run[4]:
                run[4] = byte
                changed |= 0x08
            if (byte := sw4[column]) != run[5]:
                run[5] = byte
                changed |= 0x10
            if (byte := sw5[column]) != run[7]:
                run[7] = byte
                changed |= 0x40
            if (byte := sw6[column]) != run[8]:
                run[8] = byte
                changed |= 0x80
            if nibbles:
                at = 3
                for row in nibbles:
                    if (byte := row[column]) != run[at]:
                        run[at] = byte
                        changed |= 1 << at - 1
                    at += 3
            if not changed or mode & _QUIET:
                continue
            if column >= page_ends:
                page_ends = _COLUMNS_ON_PAGE_0 if column < _COLUMNS_ON_PAGE_0 else _COLUMNS
                self.select(0 if column < _COLUMNS_ON_PAGE_0 else 1)
            if changed & no_gap == no_gap:
                write(run, end=10 if changed > 0xFF else 9)
            else:
                self._write_changes(run, changed)
        if page_ends and mode & _LATCH:
            self.select(1)
            write(self.latch)
        return page_ends and 1

    def _write_changes(self, run: memoryview, changed: int) -> None:
        at = 1
        while changed:
            if changed & 1:
                start = end = at
                limit = at + self.longest
                while changed & 7 and at < limit:  # another change within three bytes
                    at += 1
                    if changed & 1:
                        end = at
                    changed >>= 1
                self._write_part(run, start, end)
            else:
                changed >>= 1
                at += 1

    def select(self, page: int) -> None:
        if page != self.page:
            self.write(b"\xff\xc5")  # unlocks the page register for one write
            self.write(b"\xfe\x01" if page else b"\xfe\x00")
            self.page = page
