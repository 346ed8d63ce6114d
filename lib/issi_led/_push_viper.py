"""The frame pusher in viper. Its Python twins send the same bytes; `_assemble` describes them all.

Viper checks no bounds. So `send` takes no buffer and no index, never sees the user's frame, and
stays within tables that were made together with the arrays that they index.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None

_LATCH = const(1)  # as in _layout
_FORCE = const(2)
_QUIET = const(4)
_EIO = const(5)

# The plan is in fours: these numbers, then each run's page, start, end and the length of its view.
_LONGEST = const(0)
_RUNS = const(1)
_TO_GATHER = const(2)  # bytes of the image that come from a matrix's data


class Pusher:
    data: bytearray
    parts: "Any"
    page: int

    @micropython.viper
    def send(self, mode: int) -> int:
        at = 0  # the first local after the arguments gets a register
        writeto, address, views, wanted, known, rows, table, scratch, numbers, whole = self.parts
        image = ptr8(wanted)
        held = ptr8(known)
        plan = ptr8(numbers)
        page = plan[4]
        at = plan[_TO_GATHER]
        if at:  # a matrix, which also has pages
            page = int(self.page)
            data = ptr8(rows)
            sources = ptr8(table)
            while at:
                at -= 1
                image[at] = data[sources[at]]
        force = mode & _FORCE
        sent = missing = 0
        run = plan
        number = 0
        while plan[_RUNS] - number:
            run = ptr8(int(run) + 4)
            number += 1
            if number == plan[_RUNS]:  # the last run is the latch
                force = sent & mode & _LATCH
            at = run[1]
            while run[2] - at - 1:
                at += 1
                if not force | (image[at] ^ held[at]):
                    continue
                # Leap three bytes at a time, and step back to a change, until there is none.
                first = at
                final = at + plan[_LONGEST] - 1
                if final >= run[2]:
                    final = run[2] - 1
                at += 3
                while at <= final and image[at] ^ held[at]:  # the quick way through a full frame
                    at += 3
                last = at = at - 3
                while final - at:
                    at += 3
                    if at > final:
                        at = final
                    while not force | (image[at] ^ held[at]):
                        at -= 1
                    if at == last:
                        break
                    last = at
                length = last + 2 - first
                view = number - 1
                if length - run[3]:  # not the whole run
                    burst = ptr8(scratch)
                    part = ptr8(int(image) + first - 1)
                    at = length
                    while at:
                        at -= 1
                        burst[at] = part[at]
                    burst[0] = image[run[1]] + first - run[1] - 1
                    view = plan[_RUNS] + length - 2
                at = last
                sent = 1
                if mode & _QUIET:
                    continue
                if page - run[0]:
                    self.page = page = run[0]
                    # The page register takes one write after each unlock.
                    missing = 2 - int(writeto(address, b"\xff\xc5"))
                    if not missing:
                        missing = 2 - int(writeto(address, b"\xfe\x01" if page else b"\xfe\x00"))
                if missing or int(writeto(address, views[view])) - length:
                    raise OSError(_EIO)  # the chip stopped acknowledging part-way
        known[whole] = wanted
        return sent

    def flush(self, length: int) -> None:
        writeto, address, views, _, _, _, _, _, plan, _ = self.parts
        if writeto(address, views[plan[_RUNS] + length - 2]) != length:
            raise OSError(_EIO)
