"""The frame pusher in plain Python: it sends the same bytes as `_push_viper`. See `_assemble`.

Bytecode is slow, so C compares each run as a whole, and bursts go out from where they lie.
"""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LATCH = const(1)  # as in _layout
_FORCE = const(2)
_QUIET = const(4)


class Pusher:
    parts: "Any"
    burst: bytearray
    whole: slice

    def send(self, mode: int) -> int:
        write, latch, longest, runs = self.parts
        force = mode & _FORCE
        sent = 0
        for run, held in runs:
            end = len(run)
            before = 0  # the last byte that has been dealt with
            while before + 1 < end and (force or run != held):
                while not force and run[before + 1] == held[before + 1]:
                    before += 1
                # Leap three bytes at a time, and step back to a change, until there is none.
                last = before + 1
                final = min(before + longest, end - 1)
                while last < final:
                    at = last + 3 if last + 3 < final else final
                    while not force and run[at] == held[at]:
                        at -= 1
                    if at == last:
                        break
                    last = at
                sent = 1
                if not mode & _QUIET:
                    kept = run[before]  # it stands in for the register address
                    try:
                        run[before] = run[0] + before
                        write(run, start=before, end=last + 1)
                    finally:
                        run[before] = kept
                if last + 1 == end:
                    break
                while before < last:  # so that C can tell whether that was all
                    before += 1
                    held[before] = run[before]
            held[self.whole] = run
        if sent & mode & _LATCH:
            write(latch)
        return sent

    def flush(self, length: int) -> None:
        self.parts[0](self.burst, end=length)
