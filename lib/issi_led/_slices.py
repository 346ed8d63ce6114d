"""Cuts one chip's frame into the small tasks that `Sliced` runs.

A task takes one argument, and returns true if it did a step's worth of work. The loops that send
are the driver's own: for each *window* of the image they are lent a table of just its runs.
"""

from array import array

from micropython import const

from ._registers import ALL, LATCH, PACK, SHADE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._registers import Table

    # Its kind, views of the image and of what the chip holds, its table of runs, start and end.
    Window = tuple[int, memoryview, memoryview, Any, int, int]

FLYING = const(4)  # a bit of `pending`. It makes any other show() rewrite the chip

# As in `_registers`: a look-up would cost time.
_LEVELS = const(0x01)
_WAITING = const(0x03)
_SETTINGS = const(0x1E)


class Part:
    """One chip's part in a sliced frame. This class has the tasks for viper's loops."""

    def __init__(self, chip: "Any", member: "Any", chunk: int) -> None:
        """`member` is the chip's record in its Chain, or None."""
        self.chip = chip
        self.member = member
        self.registers = registers = chip._registers
        self.sequence: Any = getattr(registers, "sequence", None)  # if it has no ordinary latch
        self.begun = False  # it has a part in this frame
        self.flying = False  # and has been started on
        self.error: OSError | None = None
        self.kinds = self.loading = self.share = 0
        # The codes, gain and power that are on show.
        self.shown = [getattr(registers, "own_codes", registers.codes)[:], 0, None]

        shading, packing, columns, runs = self.cut(chunk)
        size = sum([run[4] - run[3] for run in runs if run[0] == _LEVELS])
        in_pieces = bool(self.sequence and self.sequence.IN_PIECES)
        windows = self.windows(runs, chunk if in_pieces else chunk * size // len(chip) or chunk)
        levels = [window for window in windows if window[0] == _LEVELS]
        settings = windows[len(levels) :]
        latching = tasks(self.latch, [None])
        if in_pieces:
            packing += tasks(registers.sequence.survey, registers.sequence.blocks)
            latching += tasks(self.reveal, levels)
        packing += tasks(self.plan, [None]) + columns
        # For each phase, the tasks of an ordinary frame and of one that has settings to send.
        loading = packing + tasks(self.load, levels)
        rising = tasks(self.restage, [None]) + tasks(self.rise, settings)
        ending = tasks(self.finish, [None])
        latchings = latching + ending, latching + rising + ending
        loadings = loading, loading + tasks(self.load, settings)
        shading = tasks(self.begin, [None]) + shading
        self.tasks = (shading, shading), loadings, latchings, latchings

    def windows(self, runs: "Table", size: int) -> "list[Window]":
        """Windows of about `size` bytes. Short runs of PWM share one."""
        groups: list[Any] = []
        for kind, page, register, start, end in runs:
            for at in range(start, 0 if kind == LATCH else end, size):
                piece = kind, page, register + at - start, at, min(at + size, end)
                last = groups and groups[-1]
                if last and kind == last[0][0] == _LEVELS and piece[4] - last[0][3] <= size:
                    last.append(piece)
                else:
                    groups.append([piece])
        image, held = memoryview(self.registers.image), memoryview(self.registers.held)
        windows = []
        for pieces in groups:
            start, end = pieces[0][3], pieces[-1][4]
            table = self.table_of(pieces, image, held)
            windows.append((pieces[0][0], image[start:end], held[start:end], table, start, end))
        return windows

    # What depends on the kind of loops

    def cut(self, chunk: int) -> "tuple[Any, Any, Any, Table]":
        """The tasks that shade, that pack and that send PWM in their own way; and the runs."""
        # Viper shades or packs a whole chip in less time than it takes to send a chunk.
        flat = self.table = self.registers.runs[2]
        runs = [tuple(flat[at : at + 5]) for at in range(0, len(flat) - 5, 5)]
        return tasks(self.shade, [None]), tasks(self.pack, [None]), [], runs

    def table_of(self, runs: "Table", image: memoryview, held: memoryview) -> "Any":
        return array("H", sum(runs, ()) + (0,))

    def lend(self, table: "Any") -> None:
        self.registers.runs[2] = table

    def shade(self, _: "Any") -> bool:
        self.registers.render(SHADE)
        return True

    def pack(self, _: "Any") -> bool:
        self.registers.render(PACK | self.share)
        return True

    # What does not

    def begin(self, _: None) -> bool:
        registers = self.registers
        if registers.asleep:
            self.begun = False
            self.chip.sleep()
        elif registers.pending or registers.chain is not None or registers.frame != registers.last:
            shown: Any = self.shown
            shown[0][ALL] = registers.codes
            shown[1] = registers.dimmed
            shown[2] = registers.power
            self.kinds = registers.pending and self.stage()
            registers.pending |= FLYING
            self.flying = True
            return self.kinds > _LEVELS
        else:
            self.begun = False
        return False

    def stage(self) -> int:
        with self.registers.bus:
            kinds = self.chip._stage()
        return kinds ^ LATCH

    def plan(self, _: None) -> bool:
        self.loading = self.kinds or _LEVELS
        if self.sequence:
            with self.registers.bus:
                self.loading = self.sequence.plan(self.loading)
        return False

    def load(self, window: "Window") -> bool:
        kinds = self.loading & window[0] * 0x101
        if not kinds & 0xFF or (kinds < 0x100 and window[1] == window[2]):
            return False
        self.lend(window[3])
        if self.sequence:
            self.load_in_sequence(kinds, window)
        else:
            self.send(kinds)
        self.lend(self.table)
        return True

    def send(self, kinds: int) -> None:
        with self.registers.bus:
            self.registers.send(kinds)

    def load_in_sequence(self, kinds: int, window: "Window") -> None:
        with self.registers.bus:
            self.sequence.load(kinds, window[4], window[5])

    def send_window(self, window: "Window", kinds: int) -> bool:
        if window[1] == window[2]:
            return False
        self.lend(window[3])
        self.send(kinds)
        self.lend(self.table)
        return True

    def latch(self, _: None) -> bool:
        member = self.member
        if member and member.next > member.most:
            member.most = member.next
        if self.sequence.IN_PIECES if self.sequence else not self.registers.owed & _WAITING:
            return False
        self.send(LATCH)
        return bool(self.kinds)  # with nothing more to do, the next chip's latch follows at once

    def reveal(self, window: "Window") -> bool:
        return self.send_window(window, LATCH)

    def restage(self, _: None) -> bool:
        self.registers.staged[ALL] = self.registers.power[0]
        return False

    def rise(self, window: "Window") -> bool:
        return self.send_window(window, _SETTINGS)

    def finish(self, _: None) -> bool:
        registers = self.registers
        if self.kinds:
            with registers.bus:
                registers.send(LATCH)
                self.chip._settle()
        if self.member:
            self.member.most = self.member.next
        registers.pending &= ~FLYING
        self.begun = self.flying = False
        return bool(self.kinds)

    def drop(self) -> None:
        self.begun = self.flying = False
        self.lend(self.table)

    def draw_ma(self) -> float:
        registers = self.registers
        if not self.flying or registers.pending & ~1 != FLYING:
            return self.chip.draw_ma
        new = registers.codes, registers.dimmed, registers.power
        try:
            registers.busy[0] += 1
            registers.codes, registers.dimmed, registers.power = self.shown
            return self.chip.draw_ma
        finally:
            registers.codes, registers.dimmed, registers.power = new
            registers.busy[0] -= 1


def tasks(task: "Any", arguments: "Any") -> "list[Any]":
    return [(task, argument) for argument in arguments]
