"""A target behind a raw REPL: a board on a serial port, or the emulator on its console."""

import contextlib
import re
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from issi_tools.targets.base import Target
from issi_tools.targets.errors import TargetError
from issi_tools.targets.modules import Source
from issi_tools.targets.server import ModuleServer

# A board whose port outlives a reset (a UART bridge) shows only by its greeting that it restarted.
_GREETING = re.compile(
    rb"(for more information\.|Adafruit CircuitPython [^\n]*)\r?\n>>> "
    # CircuitPython's "Press any key to enter the REPL. Use CTRL-D to reload", in any language.
    rb"|any key to enter the REPL|\n\r?\n[^\n]*REPL[^\n]*(CTRL|STRG|Ctl)[-+]D"
)
_GREETING_BYTES = 200
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n"
_KNOCK_SECONDS = 1.0


class Transport(SerialTransport):
    """mpremote's transport, with every wait bounded and nothing printed."""

    #: Read from the port already, but still to be parsed.
    unread = b""
    #: The longest wait for a prompt.
    patience = 10.0

    @classmethod
    def over(cls, port: Any) -> "Transport":
        """A transport on a pyserial-like object that is already open."""
        transport = cls("loop://")
        transport.serial.close()
        transport.serial = port
        return transport

    def read_until(
        self,
        min_num_bytes: int,
        ending: bytes,
        timeout: float | None = None,
        data_consumer: Callable[[bytes], None] | None = None,
        timeout_overall: float | None = None,
    ) -> bytes:
        deadline = time.monotonic() + max(timeout or 0, self.patience)
        self.serial.timeout = self.patience
        # Byte by byte, since mpremote goes on to read the port directly.
        data = bytearray()
        while not data.endswith(ending):
            if time.monotonic() > deadline:
                raise TransportError(f"no {ending!r} in {bytes(data[-60:])!r}")
            byte, self.unread = self.unread[:1] or self.serial.read(1), self.unread[1:]
            data += byte
            if data_consumer:
                data_consumer(byte)
        return bytes(data)


class ReplTarget(Target):
    """Modules that are not in the target's own flash are fetched from the host as it imports."""

    transport: Transport
    #: How long the target may take to show a prompt.
    connect_seconds = 10.0
    _port_failure = "was reset or unplugged"

    def __init__(self) -> None:
        super().__init__()
        self._server = ModuleServer(self)
        self._recent = b""
        self._interrupted = False

    def add_module(self, name: str, source: Source, origin: Path | None = None) -> None:
        self._server.offer(self.modules.add(name, source, origin))

    def soft_reset(self) -> None:
        self._enter_raw_repl(soft_reset=True)
        self._server.target_was_reset()

    @contextlib.contextmanager
    def _console(self) -> Iterator[None]:
        """Turn the port's and mpremote's failures into one clear line."""
        try:
            yield
        except TransportError as error:
            raise self._lose("stopped answering; was it reset?") from error
        except OSError as error:
            raise self._lose(self._port_failure) from error

    def _enter_raw_repl(self, *, soft_reset: bool) -> None:
        """Stop whatever runs. A board that is starting or tidying up drops keys, so knock again."""
        transport = self.transport
        deadline = time.monotonic() + self.connect_seconds
        transport.unread = self._recent = b""
        with self._console():
            transport.patience = min(_KNOCK_SECONDS, self.connect_seconds)
            while not self._knock():
                if time.monotonic() > deadline:
                    self._lose(
                        f"showed no Python prompt in {self.connect_seconds:g} s: "
                        "check that it runs MicroPython or CircuitPython, and reset it"
                    )
                    raise TargetError(self.lost)
            transport.patience = self.connect_seconds
            if soft_reset:
                # mpremote's own way waits for "soft reboot", which CircuitPython translates.
                transport.serial.write(b"\x04")
                transport.read_until(1, b"OK\r\n")
                transport.read_until(1, _RAW_BANNER)
            else:  # each knock may have left a prompt behind, so read up to something unique
                token = b"%d" % time.monotonic_ns()
                transport.serial.write(b"print('%s')\x04" % token)
                transport.read_until(1, token + b"\r\n\x04\x04")
        self.lost, self._interrupted = None, False

    def _knock(self) -> bool:
        try:
            self.transport.enter_raw_repl(soft_reset=False)
        except TransportError:
            return False
        return True

    def _prepare(self) -> None:
        if self._interrupted:  # half an answer, or a late Ctrl-C, may be in the REPL's input
            self._enter_raw_repl(soft_reset=False)
        self._server.sync()

    def _submit(self, source: bytes) -> None:
        with self._console():
            self.transport.exec_raw_no_follow(source)

    def _finish(self, unread: bytes) -> None:
        deadline = time.monotonic() + self.connect_seconds
        while not unread and time.monotonic() < deadline:
            unread = self._read(_KNOCK_SECONDS)
        if not unread.startswith(b">"):
            raise self._lose("restarted its interpreter (a soft reset or sys.exit)")
        self.transport.unread = unread

    def _read(self, seconds: float) -> bytes:
        with self._console():
            data = self._receive(seconds)
        self._recent = self._recent[-_GREETING_BYTES:] + data
        if _GREETING.search(self._recent):
            raise self._lose("was reset")
        return data

    def _receive(self, seconds: float) -> bytes:
        port = self.transport.serial
        if port.timeout != seconds:  # setting it reconfigures the port
            port.timeout = seconds
        data: bytes = port.read(1)
        return data + port.read(port.in_waiting)

    def _write(self, data: bytes) -> None:
        with self._console():
            self.transport.serial.write(data)

    def _send_interrupt(self) -> None:
        self._interrupted = True
        self._write(b"\x03")
