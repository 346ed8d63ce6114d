"""The MicroPython unix port, as a child process."""

import contextlib
import os
import queue
import signal
import subprocess
import tempfile
import threading
from pathlib import Path

from issi_tools.catalogue.boards import wiring_file
from issi_tools.targets.base import Target
from issi_tools.targets.errors import RemoteError, TargetError, TargetLost
from issi_tools.targets.locate import HOW_TO_GET_MICROPYTHON, find_micropython
from issi_tools.targets.modules import ON_BOARD, Source, standard_modules

_SERVER = ON_BOARD / "unix_server.py"
# Room for the models' histories; the default is 2 MB.
_HEAP = "16M"


def _pump(descriptor: int, chunks: "queue.SimpleQueue[bytes]") -> None:
    """A thread, because not every system can wait on a pipe with a time limit."""
    while chunk := os.read(descriptor, 65536):
        chunks.put(chunk)
    chunks.put(b"")


class UnixTarget(Target):
    """Imports come from a scratch folder, which keeps CPython's site-packages out of reach."""

    kind = "micropython"

    def __init__(self, program: Path | None = None) -> None:
        super().__init__()
        program = program or find_micropython()
        if program is None:
            raise TargetError(HOW_TO_GET_MICROPYTHON)
        self.program = program
        self._folder = tempfile.TemporaryDirectory(prefix="issi-led-")
        self._running = False
        try:
            self._start()
            self.firmware = self._identify()
            modules = standard_modules("micropython")
            wiring = wiring_file("pico", self.firmware.name)
            modules.update(issi_link=ON_BOARD / "issi_link.py", wiring=wiring)
            for name, source in modules.items():
                self.add_module(name, source)
        except BaseException:
            self.close()
            raise

    @property
    def place(self) -> str:
        return "the unix port"

    @property
    def features(self) -> frozenset[str]:
        return super().features | {"shims", "local_models", "busio"}

    def add_module(self, name: str, source: Source, origin: Path | None = None) -> None:
        for path in self.modules.add(name, source, origin):
            file = Path(self._folder.name, path)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(self.modules.build(path)[1])

    def soft_reset(self) -> None:
        self._end_process()
        self._start()

    def close(self) -> None:
        self._end_process()
        self._folder.cleanup()
        self.lost = f"{self.place} is closed"

    def _start(self) -> None:
        try:
            self._process = subprocess.Popen(
                [str(self.program), "-X", f"heapsize={_HEAP}", str(_SERVER), self._folder.name],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,  # the terminal's Ctrl-C is the host's to pass on
            )
        except OSError as error:
            raise TargetError(f"cannot start {self.program}: {error.strerror}") from None
        assert self._process.stdin and self._process.stdout
        self._stdin, self._stdout = self._process.stdin, self._process.stdout
        self._chunks: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._reader = threading.Thread(
            target=_pump, args=(self._stdout.fileno(), self._chunks), daemon=True
        )
        self._reader.start()
        self._running, self.lost = True, None

    def _end_process(self) -> None:
        if not self._running:
            return
        self._running = False
        self._process.kill()
        self._process.wait()
        self._reader.join(self.grace_seconds)
        for pipe in (self._stdin, self._stdout):
            with contextlib.suppress(OSError):
                pipe.close()

    def _ended(self) -> TargetLost:
        self._end_process()
        code = self._process.returncode
        if code < 0:
            return self._lose(f"crashed ({signal.Signals(-code).name})")
        return self._lose(f"ended with exit code {code}")

    def _error(self, traceback: str, filename: str) -> RemoteError:
        lines = traceback.splitlines(keepends=True)
        return super()._error("".join(x for x in lines if str(_SERVER) not in x), filename)

    def _prepare(self) -> None:
        pass

    def _submit(self, source: bytes) -> None:
        self._write(b"\nrun %d\n%s" % (len(source), source))

    def _finish(self, unread: bytes) -> None:
        pass

    def _read(self, seconds: float) -> bytes:
        try:
            chunk = self._chunks.get(timeout=seconds)
        except queue.Empty:
            return b""
        if not chunk:
            raise self._ended()
        return chunk

    def _write(self, data: bytes) -> None:
        try:
            self._stdin.write(data)
            self._stdin.flush()
        except OSError:
            raise self._ended() from None

    def _send_interrupt(self) -> None:
        self._process.send_signal(signal.SIGINT)
