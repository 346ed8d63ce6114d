"""The Python frame pusher for a matrix, whose data is in rows and whose registers are in columns.

C compares the rows to narrow down the columns. Those are then packed and compared in one pass,
which is written out in full because a loop would take twice as long. See `_assemble`.
"""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LATCH = const(1)  # as in _layout
_FORCE = const(2)
_QUIET = const(4)

_COLUMNS = const(18)
_COLUMNS_ON_PAGE_0 = const(14)
_COLUMN_BYTES = const(9)
_ALL_BYTES = const(0b111_111_111)
_HIGH_BYTES = const(0b011_011_011)
_NO_GAP = const(0b011_001_001)  # with these bytes changed, a column goes in one burst


class Pusher:
    data: bytearray
    parts: "Any"
    burst: bytearray
    page: int
    whole: slice

    def send(self, mode: int) -> int:
        write, latch, longest, runs, pins, rows, previous_rows, previous = self.parts
        forced = mode & _FORCE
        first = 0 if forced else _COLUMNS  # the columns that may have changed
        end = _COLUMNS if forced else 0
        row = 0
        for now in rows:
            if first == 0 and end == _COLUMNS:
                break
            before = previous_rows[row]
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
                elif column >= end:
                    end = column + 1
        previous[self.whole] = self.data

        if mode & _QUIET:
            write = _skip
        sw1, sw2, sw3, sw4, sw5, sw6 = pins
        deep = len(rows) > 6
        no_gap = _NO_GAP if longest == _COLUMN_BYTES else -1
        page_ends = 0
        for column in range(first, end):
            run = runs[column]  # what the chip holds
            changed = _HIGH_BYTES  # a bit for each byte
            if (byte := sw1[column]) != run[1]:
                run[1] = byte
            else:
                changed ^= 0x01
            if (byte := sw2[column]) != run[2]:
                run[2] = byte
            else:
                changed ^= 0x02
            if (byte := sw3[column]) != run[4]:
                run[4] = byte
            else:
                changed ^= 0x08
            if (byte := sw4[column]) != run[5]:
                run[5] = byte
            else:
                changed ^= 0x10
            if (byte := sw5[column]) != run[7]:
                run[7] = byte
            else:
                changed ^= 0x40
            if (byte := sw6[column]) != run[8]:
                run[8] = byte
            else:
                changed ^= 0x80
            if deep:
                for pair in range(3):
                    if (byte := rows[6 + pair][column]) != run[3 + 3 * pair]:
                        run[3 + 3 * pair] = byte
                        changed |= 0x04 << 3 * pair
            if forced:
                changed = _ALL_BYTES
            if changed:
                if column >= page_ends:
                    page = 0 if column < _COLUMNS_ON_PAGE_0 else 1
                    page_ends = _COLUMNS if page else _COLUMNS_ON_PAGE_0
                    _select(self, write, page)
                if changed & no_gap == no_gap:
                    write(run, end=10 if changed > 0xFF else 9)
                else:
                    _write_changes(write, run, changed, longest)
        if page_ends and mode & _LATCH:
            _select(self, write, 1)
            write(latch)
        return page_ends

    def flush(self, length: int) -> None:
        self.parts[0](self.burst, end=length)


def _write_changes(write: "Any", run: memoryview, changed: int, longest: int) -> None:
    at = 0
    while changed:
        while not changed & 1:
            changed >>= 1
            at += 1
        before = last = at
        while changed & 7 and at - before < longest:  # another change within three bytes
            at += 1
            if changed & 1:
                last = at
            changed >>= 1
        kept = run[before]  # it stands in for the register address
        try:
            run[before] = run[0] + before
            write(run, start=before, end=last + 1)
        finally:
            run[before] = kept


def _select(pusher: Pusher, write: "Any", page: int) -> None:
    if page != pusher.page:
        write(b"\xff\xc5")  # the page register takes one write after each unlock
        write(b"\xfe\x01" if page else b"\xfe\x00")
        pusher.page = page


def _skip(data: object, start: int = 0, end: int = 0) -> None:
    pass
