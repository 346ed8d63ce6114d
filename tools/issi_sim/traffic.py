"""The record of a bench's I2C traffic, and the failures planned for it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Event = dict[str, Any]

FAILURES = ("address_nack", "data_nack", "timeout", "interrupt")
_FIELDS = ("ns", "end_ns", "bus", "address", "read", "data", "outcome", "hz", "stop")


def append_bounded(items: "list[Any]", item: object, keep: int) -> None:
    """Append, keeping at least the last `keep` items. Old ones go in batches, which is cheap."""
    items.append(item)
    if len(items) > keep + keep // 4:
        del items[: len(items) - keep]


class Traffic:
    """Shared by all the buses of a bench, so that "transaction n" has one meaning."""

    def __init__(self, keep: int) -> None:
        self.transactions = 0
        self.wire_bytes = 0
        self.listeners: "list[tuple[Callable[[Event], object], bool]]" = []
        self._keep = keep
        self._entries: "list[tuple[Any, ...]]" = []  # _FIELDS; a dict each is too big for a board
        self._writes: "list[bytes]" = []
        self._write_count = 0
        self._failures: "dict[int, tuple[str, int]]" = {}

    def fail(self, n: int, how: str, after: int) -> None:
        if how not in FAILURES:
            raise ValueError("how must be one of %s, not %r" % (", ".join(FAILURES), how))
        if n < 0 or after < 0:
            raise ValueError("n and after count from 0")
        self._failures[self.transactions + n] = (how, after)

    def clear_failures(self) -> None:
        self._failures.clear()

    def begin(self) -> "tuple[str | None, int]":
        """Count a transaction, and return how it is to fail and after how many bytes."""
        self.transactions += 1
        return self._failures.pop(self.transactions - 1, (None, 0))

    def record(self, entry: "tuple[Any, ...]", taken: "bytes | None", device: "Any") -> None:
        """Log a transaction. `taken` is what `device` is about to be written, if anything."""
        self.wire_bytes += 1 + len(entry[5])
        append_bounded(self._entries, entry, self._keep)
        if taken is not None:
            append_bounded(self._writes, taken, self._keep)
            self._write_count += 1
        for fn, describe in self.listeners:
            event = dict(zip(_FIELDS, entry))
            event["kind"] = "i2c"
            event["chip"] = getattr(device, "name", None)
            described = describe and taken and hasattr(device, "describe")
            event["text"] = device.describe(taken) if described else ""
            fn(event)

    def log(self) -> "list[Event]":
        return [dict(zip(_FIELDS, entry)) for entry in self._entries]

    def sent(self) -> "list[str]":
        lines = [" ".join(["%02X" % byte for byte in data]) for data in self._writes]
        if self._write_count > len(lines):  # so that a comparison cannot pass on part of the truth
            lines.insert(0, "(%d earlier writes not kept)" % (self._write_count - len(lines)))
        self._writes = []
        self._write_count = 0
        return lines
