"""Each I2C transaction as a line of text, with the registers that it reaches."""

from collections.abc import Mapping
from typing import Any, TextIO

_OUTCOMES = {
    "address_nack": "no ACK to the address",
    "data_nack": "no ACK to the last byte",
    "timeout": "timed out",
    "interrupt": "interrupted",
}


def format_event(event: Mapping[str, Any]) -> str | None:
    """The line for an event of `Bench.listen(fn, describe=True)`; None if it is no transaction."""
    if event["kind"] != "i2c":
        return None
    device = f"{event['bus']}:0x{event['address']:02X} {event['chip'] or ''}"
    direction = "read" if event["read"] else "write"
    parts = [f"{event['ns'] / 1e6:10.3f} ms", f"{device:18}", f"{direction:5}"]
    if event["text"]:
        parts.append(f"{event['text']}:")
    if event["data"]:
        parts.append(event["data"].hex(" ").upper())
    if event["outcome"] != "ok":
        parts.append(f"({_OUTCOMES[event['outcome']]})")
    elif not event["data"]:
        parts.append("(the address alone)")
    return " ".join(parts)


class Trace:
    """Writes the lines to a file: `bench.listen(Trace(sys.stdout), describe=True)`."""

    def __init__(self, file: TextIO) -> None:
        self._file = file

    def __call__(self, event: Mapping[str, Any]) -> None:
        line = format_event(event)
        if line is not None:
            print(line, file=self._file)
