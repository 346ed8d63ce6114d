"""The Python loops for the IS31FL3766, whose LEDs count by rows and whose registers by columns.

Without a stepped slice, turning the one into the other is bytecode. So the packed bytes stay in
rows, where C narrows down the columns that changed. Those are then laid out and compared in one
pass, which is written out in full because a loop would take twice as long.
"""

from micropython import const

from . import _python
from ._python import part
from ._registers import ALL

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._registers import Table

# As in `_registers`: a look-up would cost time.
_LEVELS = const(0x01)
_LATCH = const(0x20)
_FORCED = const(_LEVELS << 8)

_COLUMNS = const(18)
_COLUMN_BYTES = const(9)
_ALL_BYTES = const(0b111_111_111)
_HIGH_BYTES = const(0b011_011_011)
_NO_GAP = const(0b011_001_001)  # with these bytes changed, a column goes in one burst


class Twin(_python.Twin):
    def __init__(
        self,
        strips: "Table",
        chip: "Any",
        i2c: "Any",
        settings: bytearray,
        runs: "Table",
        longest: int,
    ) -> None:
        # Six rows of high bytes and, at 12 bits, three of nibbles.
        self.data = bytearray(_COLUMNS * (9 if chip.pwm_bits > 8 else 6))
        self.previous = bytearray(self.data)
        super().__init__((), chip, i2c, settings, runs[_COLUMNS:], longest)
        data, previous = memoryview(self.data), memoryview(self.previous)
        self.divide([(led, _COLUMNS, led, 1, 0) for led in range(0, len(chip), _COLUMNS)], data)
        self.rows = [
            (part(data, at, _COLUMNS), part(previous, at, _COLUMNS))
            for at in range(0, len(data), _COLUMNS)
        ]
        # The row of each SW pin. With five rows, the sixth stays 0.
        pins = [pin // chip.gang for pin in range(6)]
        self.pins = [self.rows[row][0] for row in pins]
        self.nibbles = [row for row, _ in self.rows[6:]]
        codes = [target[1] for target in self.targets] + [bytes(_COLUMNS)]
        pairs = [
            (1 << even | 1 << odd, codes[even], codes[odd], even * _COLUMNS, odd * _COLUMNS, rest)
            for even, odd, rest in zip(
                (pins[0], pins[2], pins[4]), (pins[1], pins[3], pins[5]), self.nibbles
            )
        ]
        self.targets = pairs or self.targets
        # What the chip holds in each column, behind its register address.
        self.columns = [(run[1], bytearray([run[2]] + [0] * 9)) for run in runs[:_COLUMNS]]
        no_gap = _NO_GAP if longest >= _COLUMN_BYTES else -1
        # One tuple unpacks in the time of a single attribute look-up.
        self.by_column = tuple(self.pins + [self.nibbles, self.columns, self.put_part, no_gap])

    def pack(self, targets: "Any") -> None:
        if not self.nibbles:
            return _python.Twin.pack(self, targets)
        data = self.data
        gain = self.dimmed
        for bits, codes, others, led, other, nibbles in targets:
            if self.unpacked & bits:
                at = 0
                for code in codes:
                    code = code * gain >> 14
                    second = others[at] * gain >> 14
                    data[led + at] = code >> 4
                    data[other + at] = second >> 4
                    nibbles[at] = code & 0x0F | (second & 0x0F) << 4
                    at += 1

    def select(self, page: int) -> None:
        """As that of the base, without its loop."""
        if page != self.page:
            self.page = page
            unlock, choose = self.pages[page]
            self.put(unlock)
            self.put(choose)

    def assume(self) -> None:
        for column in range(_COLUMNS):
            run = self.columns[column][1]
            for pin in range(6):
                run[1 + pin + pin // 2] = self.pins[pin][column]
            for pair in range(len(self.nibbles)):
                run[3 + 3 * pair] = self.nibbles[pair][column]
        self.previous[ALL] = self.data

    def send(self, kinds: int) -> None:
        page = None
        if kinds & _LEVELS:
            page = self.send_columns(self.changed_columns(kinds & _FORCED), kinds & _FORCED)
        if kinds == _LEVELS | _LATCH:  # an ordinary frame, which owes nothing else
            if page is not None:
                if not page:
                    self.select(1)
                self.put(self.latch)
            return
        if page is not None:
            self.owed |= _LEVELS
        if kinds != _LEVELS:
            _python.Twin.send(self, kinds)

    def changed_columns(self, forced: int) -> int:
        """The first of the columns that may have changed and, eight bits higher, their end."""
        first = 0 if forced else _COLUMNS
        end = _COLUMNS if forced else 0
        for now, before in self.rows:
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
        self.previous[ALL] = self.data
        return first | end << 8

    def send_columns(self, span: int, forced: int) -> "int | None":
        """Returns the page of the last write, or None if there was none."""
        sw1, sw2, sw3, sw4, sw5, sw6, nibbles, columns, write, no_gap = self.by_column
        selected = None
        for column in range(span & 0xFF, span >> 8):
            page, run = columns[column]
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
            if nibbles:
                for pair in range(3):
                    if (byte := nibbles[pair][column]) != run[3 + 3 * pair]:
                        run[3 + 3 * pair] = byte
                        changed |= 0x04 << 3 * pair
            if forced:
                changed = _ALL_BYTES
            if changed:
                if page is not selected:
                    selected = page
                    if page != self.page:
                        self.select(page)
                if changed & no_gap == no_gap:
                    write(run, start=0, end=10 if changed > 0xFF else 9)
                else:
                    _write_changes(write, run, changed, self.longest)
        return selected


def _write_changes(write: "Any", run: bytearray, changed: int, longest: int) -> None:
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
