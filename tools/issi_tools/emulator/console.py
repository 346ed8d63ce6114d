"""The Pico's serial port, shaped like pyserial's, and mpremote's transport on it."""

from collections.abc import Callable
from typing import Any

from mpremote.transport_serial import SerialTransport
from serial import SerialException

_POLL_SECONDS = 0.05


class Console:
    """Waiting for input is what runs the Pico. `timeout` is in seconds of wall time."""

    def __init__(self, usb: Any, run: Callable[[Callable[[], object], float | None], bool]) -> None:
        self.timeout: float | None = None
        self.poll_seconds = _POLL_SECONDS  # The longest that `in_waiting` runs the Pico.
        self.dtr = self.rts = True
        self._usb = usb
        self._run = run

    def write(self, data: bytes) -> int:
        """Queue bytes for the Pico. Safe from any thread."""
        self._usb.send(data)
        return len(data)

    def read(self, size: int = 1) -> bytes:
        """Up to `size` bytes; fewer at the timeout, or if the Pico has nothing left to do."""
        self._wait(lambda: len(self._usb.received) >= size, self.timeout)
        return self._take(size)

    def read_until(self, expected: bytes = b"\n") -> bytes:
        """Up to and including `expected`, or all that came if it did not."""
        received = self._usb.received
        self._wait(lambda: expected in received, self.timeout)
        found = received.find(expected)
        return self._take(len(received) if found < 0 else found + len(expected))

    @property
    def in_waiting(self) -> int:
        """How many bytes can be read at once. With none, the Pico first runs for a moment."""
        self._wait(lambda: self._usb.received, self.poll_seconds)
        return len(self._usb.received)

    def inWaiting(self) -> int:
        """The older name of `in_waiting`, which mpremote uses."""
        return self.in_waiting

    def reset_input_buffer(self) -> None:
        """Drop what the Pico has sent so far."""
        self._usb.received.clear()

    def flush(self) -> None:
        """Nothing to do: queued bytes go out as the Pico asks for them."""

    def close(self) -> None:
        """Nothing to do: the port lasts as long as the Pico."""

    def _wait(self, ready: Callable[[], object], seconds: float | None) -> None:
        usb = self._usb
        if seconds != 0 and not ready():
            self._run(lambda: usb.dropped or ready(), seconds)
        if usb.dropped and not usb.received:
            usb.dropped = False
            raise SerialException("the emulated Pico was reset")

    def _take(self, size: int) -> bytes:
        data = bytes(self._usb.received[:size])
        del self._usb.received[:size]
        return data


class ConsoleTransport(SerialTransport):
    """mpremote's transport, on a Console in place of a port that it would open."""

    def __init__(self, console: Console) -> None:
        super().__init__("loop://")  # pyserial's in-memory port: it sets up the rest of the state.
        self.serial.close()
        self.serial: Any = console
        self.device_name = "emulator"

    def raw_paste_write(self, command_bytes: bytes) -> None:
        """Send a script without waiting, between its parts, for a Pico that has nothing to say."""
        self.serial.poll_seconds = 0
        super().raw_paste_write(command_bytes)

    def read_until(self, *args: Any, **kwargs: Any) -> bytes:
        """Here `in_waiting` must run the Pico: mpremote reads nothing until it is above 0."""
        self.serial.poll_seconds = _POLL_SECONDS
        return super().read_until(*args, **kwargs)
