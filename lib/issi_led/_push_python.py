"""The frame pusher in plain Python: it sends the same bytes as `_push_viper`. See `_setup`.

Bytecode is slow, so C compares each run as a whole, and bursts go out from where they lie.
"""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._layout import Layout

_LATCH = const(1)  # see _layout
_FORCE = const(2)
_QUIET = const(4)


class Pusher:
    name = "python"

    whole: slice

    def __init__(
        self,
        address: int,
        i2c: "Any",
        lock: "Any",
        layout: "Layout",
        data: bytearray,
        image: bytearray,
        runs: bytes,
    ) -> None:
        if lock is None:
            from ._bus_machine import Bus

            lock = Bus(i2c, address, layout.longest)
        self.write = lock.write
        self.burst = bytearray(1 + layout.longest)
        self.longest = layout.longest
        self.latch = bytes(image[-2:])
        views = [
            memoryview(image)[runs[at + 1] - 1 : runs[at + 2]] for at in range(0, len(runs), 3)
        ]
        self.runs = self._keep(layout, data, views[:-1])

    def _keep(self, layout: "Layout", data: bytearray, runs: "list[memoryview]") -> "Any":
        """Pair each run with what the chip holds of it."""
        return tuple((run, bytearray(run)) for run in runs)

    def send(self, mode: int) -> int:
        force = mode & _FORCE
        sent = 0
        for run, held in self.runs:
            if not force and run == held:
                continue
            sent = 1
            end = len(run)
            at = 1
            while at < end:
                if force or run[at] != held[at]:
                    limit = min(at + self.longest, end)
                    last = limit - 1 if force else at
                    probe = last + 3
                    while probe > last:
                        if probe < limit and run[probe] != held[probe]:
                            last = probe
                            probe += 3
                        else:
                            probe -= 1
                    if not mode & _QUIET:
                        self._write_part(run, at, last + 1)
                    at = last
                at += 1
            held[self.whole] = run
        if sent & mode & _LATCH:
            self.write(self.latch)
        return sent

    def _write_part(self, run: memoryview, start: int, end: int) -> None:
        """The byte before the part stands in for its register address."""
        start -= 1
        before = run[start]
        try:
            run[start] = run[0] + start
            self.write(run, start=start, end=end)
        finally:
            run[start] = before

    def flush(self, length: int) -> None:
        self.write(self.burst, end=length)
