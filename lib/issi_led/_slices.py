"""Cuts one chip's frame into the small tasks that `Sliced` runs.

A task takes one argument, and returns true if it did a step's worth of work. The loops that send
are the driver's own: for each *window* of the image they are lent a table of just its runs.
"""

from array import array

from micropython import const

from ._registers import ALL, LATCH, LEVELS, PACK, REWRITE, SHADE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    # Its kind, its start and end in the image, views of the image and of what the chip holds, and
    # its table of runs.
    Window = tuple[int, int, int, memoryview, memoryview, Any]

_FLYING = const(4)  # a bit of `pending`. It makes any other show() rewrite the chip
_SETTINGS = const(0x1E)


class Part:
    def __init__(self, chip: "Any", member: "Any", chunk: int) -> None:
        """`member` is the chip's record in its Chain, or None."""
        self.chip = chip
        self.member: Any = member
        self.registers = registers = chip._registers
        self.viper = chip.pusher == "viper"
        self.sequence: Any = getattr(
            registers, "sequence", None
        )  # of a chip with no ordinary latch
        self.begun = False  # it has a part in this frame
        self.flying = False  # and has been started on
        self.error: OSError | None = None
        self.kinds = self.loading = self.share = self.span = 0
        self.stale = False
        self.shown = [registers.codes[:], 0, None]  # the codes, gain and power that are on show

        shading: list[Any] = [(self.begin, None)]
        loading: list[Any] = [(self.dim, None)]
        if self.viper:
            # Viper shades or packs a whole chip in less time than it takes to send a chunk.
            flat = self.table = registers.runs[2]
            runs = [tuple(flat[at : at + 5]) for at in range(0, len(flat) - 5, 5)]
        else:
            self.table = registers.runs, registers.level_runs
            runs = [(run[0], run[1], run[2] + run[3], run[3], run[4]) for run in registers.runs]
            each = max(1, chunk * len(registers.sources) // len(chip))
            shading += [(self.shade, strips) for strips in _groups(registers.sources, each)]
            each = max(1, chunk * len(registers.targets) // len(chip))
            loading += [(self.pack, strips) for strips in _groups(registers.targets, each)]
        if self.sequence:
            loading += [(self.sequence.survey, block) for block in self.sequence.blocks]
        loading.append((self.plan, None))
        if hasattr(registers, "columns"):
            each = max(1, chunk * 18 // len(chip))
            loading += [(self.load_columns, (at, at + each)) for at in range(0, 18, each)]

        size = sum([end - start for kind, _, _, start, end in runs if kind == LEVELS])
        windows = self._windows(runs, max(1, chunk * size // len(chip)) if size else chunk)
        loading += [(self.load, window) for window in windows if window[0] == LEVELS]
        settings = [window for window in windows if window[0] != LEVELS]
        latching: list[Any] = [(self.latch, None)]
        if self.sequence and self.sequence.IN_PIECES:
            latching += [(self.reveal, window) for window in windows if window[0] == LEVELS]
        loading += [(self.load, window) for window in settings]
        latching.append((self.restage, None))
        latching += [(self.rise, window) for window in settings] + [(self.finish, None)]
        self.tasks = shading, loading, latching, latching

    def _windows(self, runs: "Any", size: int) -> "list[Window]":
        """Windows of about `size` bytes. Short runs of PWM share one."""
        groups: list[Any] = []
        for kind, page, register, start, end in runs:
            for at in range(start, 0 if kind == LATCH else end, size):
                piece = kind, page, register + at - start, at, min(at + size, end)
                last = groups and groups[-1]
                if last and kind == last[0][0] == LEVELS and piece[4] - last[0][3] <= size:
                    last.append(piece)
                else:
                    groups.append([piece])
        image, held = memoryview(self.registers.image), memoryview(self.registers.held)
        windows = []
        for pieces in groups:
            table: Any
            if self.viper:
                table = array("H", sum(pieces, ()) + (0,))
            else:
                table = [(k, p, r - a, a, b, image[a:b], held[a:b]) for k, p, r, a, b in pieces]
            start, end = pieces[0][3], pieces[-1][4]
            windows.append((pieces[0][0], start, end, image[start:end], held[start:end], table))
        return windows

    def _lend(self, table: "Any") -> None:
        """Let the sending loop see only these runs or, with None, all of its own again."""
        registers = self.registers
        if self.viper:
            registers.runs[2] = table or self.table
        elif table:
            registers.runs = registers.level_runs = table
        else:
            registers.runs, registers.level_runs = self.table

    def interrupted(self) -> bool:
        return self.registers.pending & (_FLYING | REWRITE) != _FLYING

    def drop(self) -> None:
        self.begun = self.flying = False
        self._lend(None)

    def falls(self) -> bool:
        return self.member.next <= self.member.most

    def draw_ma(self) -> float:
        registers = self.registers
        if not self.flying or self.interrupted():
            return self.chip.draw_ma
        new = registers.codes, registers.dimmed, registers.power
        try:
            registers.busy[0] += 1
            registers.codes, registers.dimmed, registers.power = self.shown
            return self.chip.draw_ma
        finally:
            registers.codes, registers.dimmed, registers.power = new
            registers.busy[0] -= 1

    # Shading

    def begin(self, _: None) -> bool:
        registers = self.registers
        if registers.asleep:
            self.begun = False
            self.chip.sleep()
            return False
        registers.check()
        if not registers.pending and registers.chain is None and registers.frame == registers.last:
            self.begun = False
            return False
        shown: Any = self.shown
        shown[0][ALL] = registers.codes
        shown[1] = registers.dimmed
        shown[2] = registers.power
        self.kinds = 0
        if registers.pending:
            self._stage()
        registers.pending |= _FLYING
        self.flying = True
        self.stale = registers.stale
        if self.viper:
            registers.render(SHADE)
            return True
        registers.picture[ALL] = registers.frame
        if self.stale:
            registers.configure()
        if registers.direct:
            registers.straight[ALL] = registers.last
        return self.stale

    def _stage(self) -> None:
        with self.registers.bus:
            self.kinds = self.chip._stage() ^ LATCH

    def shade(self, strips: "Any") -> bool:
        return not self.registers.direct and self.registers.shade(strips, self.stale)

    # Loading

    def dim(self, _: None) -> bool:
        registers = self.registers
        if self.member:
            self.member.share = self.share
        if self.viper:
            registers.render(PACK | self.share)
        elif not registers.direct:
            registers.dim(self.share)
        return self.viper

    def pack(self, strips: "Any") -> bool:
        registers = self.registers
        for strip in strips:
            if registers.unpacked & strip[0] and not registers.direct:
                registers.pack(strips)
                return True
        return False

    def plan(self, _: None) -> bool:
        registers = self.registers
        self.loading = self.kinds or LEVELS
        if not self.viper:
            registers.unpacked = 0
        if self.sequence:
            with registers.bus:
                self.loading = self.sequence.plan(self.loading)
        elif not self.viper and hasattr(registers, "columns"):
            self.span = registers.changed_columns(self.loading & LEVELS << 8)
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
            if registers.send_columns(first | end << 8, self.loading & LEVELS << 8) is not None:
                registers.owed |= LEVELS
        return True

    def load(self, window: "Window") -> bool:
        kinds = self.loading & window[0] * 0x101
        if not kinds & 0xFF or (kinds < 0x100 and window[3] == window[4]):
            return False
        self._lend(window[5])
        if self.sequence:
            self._load_in_sequence(kinds, window)
        else:
            self._send(kinds)
        self._lend(None)
        return True

    def _send(self, kinds: int) -> None:
        with self.registers.bus:
            self.registers.send(kinds)

    def _load_in_sequence(self, kinds: int, window: "Window") -> None:
        with self.registers.bus:
            self.sequence.load(kinds, window[1], window[2])

    # Latching

    def latch(self, _: None) -> bool:
        member = self.member
        if member and member.next > member.most:
            member.most = member.next
        if self.sequence.IN_PIECES if self.sequence else not self.registers.owed & 3:
            return False
        self._send(LATCH)
        return bool(self.kinds)

    def reveal(self, window: "Window") -> bool:
        if window[3] == window[4]:
            return False
        self._lend(window[5])
        self._send(LATCH)
        self._lend(None)
        return True

    def restage(self, _: None) -> bool:
        registers = self.registers
        if self.kinds:
            registers.staged[ALL] = registers.power[0]
        else:
            self.finish(None)
        return False

    def rise(self, window: "Window") -> bool:
        if window[3] == window[4]:
            return False
        self._lend(window[5])
        self._send(_SETTINGS)
        self._lend(None)
        return True

    def finish(self, _: None) -> bool:
        if self.kinds:
            with self.registers.bus:
                self.registers.send(LATCH)
                self.chip._settle()
        if self.member:
            self.member.most = self.member.next
        self.registers.pending &= ~_FLYING
        self.begun = self.flying = False
        return False


def _groups(items: "list[Any]", size: int) -> "list[Any]":
    return [items[at : at + size] for at in range(0, len(items), size)]
