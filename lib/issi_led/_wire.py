"""Writes a chip's settings, through its pusher. `with` holds the bus."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._layout import Layout


class Wire:
    def __init__(self, pusher: "Any", layout: "Layout") -> None:
        self.pusher = pusher
        self.page = layout.levels[-1][0]
        self.settings = layout.settings

    def __enter__(self) -> None:
        if self.pusher.lock is not None:
            self.pusher.lock.__enter__()

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if self.pusher.lock is not None:
            self.pusher.lock.__exit__(kind, error, traceback)

    def select(self) -> None:
        if self.pusher.page != self.page:
            self.pusher.page = self.page
            self.write(0xFF, 0xC5)  # the page register takes one write after each unlock
            self.write(0xFE, self.page)

    def write(self, register: int, value: int) -> None:
        pusher = self.pusher
        self.select()
        pusher.burst[0] = register
        pusher.burst[1] = value
        pusher.flush(2)

    def send(self, image: bytearray, held: bytearray, kinds: int, forced: int) -> int:
        """Send what differs from `held` in the runs of `kinds`, and all of those of `forced`.

        Returns the kinds that were sent.
        """
        burst = self.pusher.burst
        sent = 0
        for at, length, kind in self.settings:
            end = at + length if kind & kinds else at
            while at < end:
                # A burst goes on to the last change that is within three bytes of the one before.
                first = last = at
                while at < end and at <= last + 3 and at - first < len(burst) - 1:
                    if kind & forced or image[at] != held[at]:
                        last = at
                    elif at == first:
                        break
                    at += 1
                if at > first:
                    self.select()
                    burst[0] = first
                    for offset in range(last + 1 - first):
                        burst[1 + offset] = image[first + offset]
                    self.pusher.flush(last + 2 - first)
                    sent |= kind
                at = last + 1
        return sent
