"""Makes stdout and stderr safe to print to, whatever is at their far end."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Iterator
from typing import Any, TextIO


class OutputLost(BaseException):
    """stdout takes no more. No OSError, lest it be caught as a board's, a drive's or a bus's."""

    def __init__(self, error: OSError) -> None:
        super().__init__(f"cannot write the output: {error.strerror}")
        #: Its reader has seen enough, as `head` does. Windows says EINVAL for that.
        self.closed = error.errno in (errno.EPIPE, errno.EINVAL)


class _Guarded:
    """A stream that escapes what it cannot encode. If `vital`, a failure ends the command."""

    def __init__(self, stream: TextIO, vital: bool) -> None:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
        self._stream = stream
        self._vital = vital
        self._failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._call("write", text)
        return len(text)

    def writelines(self, lines: list[str]) -> None:
        self.write("".join(lines))

    def flush(self) -> None:
        self._call("flush")

    def _call(self, method: str, *arguments: str) -> None:
        try:
            getattr(self._stream, method)(*arguments)
        except OSError as error:
            self._failure = error
            # Or Python would try what is in the buffer again as it exits.
            with open(os.devnull, "w") as nowhere, contextlib.suppress(OSError):
                os.dup2(nowhere.fileno(), self._stream.fileno())
        if self._failure and self._vital:
            raise OutputLost(self._failure)


@contextlib.contextmanager
def guarded() -> Iterator[None]:
    """Inside this, a failed write to stdout raises OutputLost, and one to stderr is dropped."""
    streams = sys.stdout, sys.stderr  # None if the command was started without
    sys.stdout = _Guarded(sys.stdout or io.StringIO(), vital=True)
    sys.stderr = _Guarded(sys.stderr or io.StringIO(), vital=False)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = streams
