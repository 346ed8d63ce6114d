"""The frame pusher in viper. Its Python twins send the same bytes; `_setup` describes them all.

Viper checks no bounds. So `send` takes no buffer and no index, never sees the user's frame, and
stays within tables that were made together with the arrays that they index.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._layout import Layout

    ptr8: Any = None

_LATCH = const(1)  # see _layout
_FORCE = const(2)
_QUIET = const(4)
_NO_SOURCE = const(0xFF)
_EIO = const(5)


class Pusher:
    name = "viper"

    page: int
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
        self.burst = burst = bytearray(1 + layout.longest)
        # writeto() has no end argument and slicing allocates, so keep a view of each length. A few
        # long runs also get a view of their own, which spares a full frame the copying.
        views = [memoryview(burst)[:length] for length in range(2, len(burst) + 1)]
        sources = bytearray()  # for each byte of a matrix's image, where it is in the data
        if layout.pins:
            for column in range(18):
                sources.append(_NO_SOURCE)
                for pair in range(3):
                    sources.append(layout.pins[2 * pair] + column)
                    sources.append(layout.pins[2 * pair + 1] + column)
                    sources.append(108 + 18 * pair + column if len(data) > 108 else _NO_SOURCE)
        else:
            for run in range(0, len(runs), 3):
                views.append(memoryview(image)[runs[run + 1] - 1 : runs[run + 2]])
        # One tuple unpacks in the time of a single attribute look-up.
        self.parts = (
            (lock or i2c).writeto,
            address,
            tuple(views),
            image,
            bytearray(image),
            data,
            bytes(sources),
            burst,
            bytes((layout.longest, len(sources), len(runs) + 3)) + runs,
        )

    @micropython.viper
    def send(self, mode: int) -> int:
        at = 0  # the first local after the arguments gets a register
        writeto, address, views, wanted, known, rows, table, scratch, plan = self.parts
        image = ptr8(wanted)
        held = ptr8(known)
        runs = ptr8(plan)
        at = runs[1]
        if at:
            data = ptr8(rows)
            sources = ptr8(table)
            while at:
                at -= 1
                if sources[at] ^ _NO_SOURCE:
                    image[at] = data[sources[at]]
        burst = ptr8(scratch)
        longest = runs[0]
        page = int(self.page)
        force = mode & _FORCE
        sent = 0
        run = 3
        while run < runs[2]:
            at = start = runs[run + 1]
            end = runs[run + 2]
            if run + 3 == runs[2]:  # the latch
                force = sent & mode & _LATCH
            while end - at:
                if not force | (image[at] ^ held[at]):
                    at += 1
                    continue
                first = last = at
                limit = first + longest
                if limit > end:
                    limit = end
                at += 3
                while at - last:
                    if at < limit and force | (image[at] ^ held[at]):
                        last = at
                        at += 3
                    else:
                        at -= 1
                length = last + 2 - first
                if length > end - start and not runs[1]:
                    view = longest + run // 3 - 1
                else:
                    view = length - 2
                    at = view + 1
                    while at:
                        burst[at] = image[first + at - 1]
                        at -= 1
                    burst[0] = image[start - 1] + first - start
                if not mode & _QUIET:
                    if page != runs[run]:
                        page = runs[run]
                        self.select(page)
                    if int(writeto(address, views[view])) != length:
                        raise OSError(_EIO)  # the chip stopped acknowledging part-way
                sent = 1
                at = last + 1
            run += 3
        known[self.whole] = wanted
        return sent

    def select(self, page: int) -> None:
        writeto, address = self.parts[0], self.parts[1]
        if writeto(address, b"\xff\xc5") != 2 or writeto(address, _PAGES[page]) != 2:
            raise OSError(_EIO)
        self.page = page

    def flush(self, length: int) -> None:
        parts = self.parts
        if parts[0](parts[1], parts[2][length - 2]) != length:
            raise OSError(_EIO)


_PAGES = (b"\xfe\x00", b"\xfe\x01")  # each needs the unlock, FF C5, before it
