"""What every target does, given a console that speaks like the raw REPL."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from issi_tools.targets import wire
from issi_tools.targets.errors import (
    RemoteError,
    TargetError,
    TargetLost,
    TargetTimeout,
    in_english,
)
from issi_tools.targets.firmware import PROBE, Firmware
from issi_tools.targets.modules import Modules, Source

_Self = TypeVar("_Self", bound="Target")

DEFAULT_TIMEOUT = 30.0
_POLL_SECONDS = 0.05
_INTERRUPTS = 3


class Target(ABC):
    """An interpreter that runs code for the host. Close it, or use it in a `with`."""

    kind: str
    firmware: Firmware
    #: Whether modules arrive as `.mpy`.
    compiled = False
    #: How long each Ctrl-C is given to take effect.
    grace_seconds = 1.5

    def __init__(self) -> None:
        #: What `issi_link.call` and `issi_link.send` on the target can reach.
        self.handlers: dict[str, Callable[..., Any]] = {}
        self.modules = Modules()
        #: Why the target cannot be used until a `soft_reset()`; None while it can.
        self.lost: str | None = None
        self._interrupt_wanted = False

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    @abstractmethod
    def place(self) -> str:
        """The target as the subject of a sentence: "the board on COM3"."""

    @property
    def description(self) -> str:
        return f"{self.firmware} on {self.place}"

    @property
    def features(self) -> frozenset[str]:
        """What `pytest.mark.needs` can ask for here."""
        found = {"heap", self.firmware.name}
        found.add("machine" if self.firmware.name == "micropython" else "busio")
        if self.firmware.name == "micropython" and self.firmware.arch:
            found.add("viper")
        if self.firmware.is_rp2:
            found.add("rp2")
        return frozenset(found)

    @abstractmethod
    def add_module(self, name: str, source: Source, origin: Path | None = None) -> None:
        """Make a file, a package folder or source text importable as `name`."""

    @abstractmethod
    def soft_reset(self) -> None:
        """Start again with a fresh interpreter, in which the same modules can be imported."""

    @abstractmethod
    def close(self) -> None:
        """Let the target go. Twice is harmless."""

    def interrupt(self) -> None:
        """Ctrl-C for the code that is running. Safe in a handler and from another thread."""
        self._interrupt_wanted = True

    def exec(
        self,
        source: str,
        *,
        timeout: float | None = DEFAULT_TIMEOUT,
        on_output: Callable[[str], object] | None = None,
        filename: str = "<stdin>",
    ) -> str:
        """Run `source` in `__main__`, and return what it printed unless `on_output` took it."""
        if self.lost:
            raise TargetLost(self.lost)
        self._prepare()
        printed: list[str] = []
        run = wire.Run(on_output or printed.append, self._serve)
        self._interrupt_wanted = False
        self._submit(source.encode() or b"pass")
        try:
            in_time = self._follow(run, math.inf if timeout is None else timeout)
        except BaseException:  # Ctrl-C on the host, or a fault in a callback
            if not self.lost:
                self._stop(run)
            raise
        if not in_time:
            self._stop(run)
            deaf = ", and does not answer Ctrl-C" if self.lost else ""
            late = TargetTimeout(f"{self.place} was still busy after {timeout:g} s{deaf}")
            late.interrupted = self._error(run.traceback, filename) if run.traceback else None
            raise late
        self._finish(run.unread)
        if run.traceback:
            raise self._error(run.traceback, filename)
        return "".join(printed)

    def eval(self, expression: str, *, timeout: float | None = DEFAULT_TIMEOUT) -> Any:
        """The value of `expression`, which must be plain data."""
        printed = self.exec(f"print('\\n' + repr(({expression})))", timeout=timeout)
        try:
            return wire.decode(printed.splitlines()[-1])
        except ValueError as error:
            raise TargetError(str(error)) from None

    def _error(self, traceback: str, filename: str) -> RemoteError:
        traceback = self.modules.localise(in_english(traceback))
        return RemoteError(traceback.replace('File "<stdin>"', f'File "{filename}"'))

    def _identify(self) -> Firmware:
        firmware = Firmware(*self.eval(PROBE))
        self._check_supported(firmware)
        return firmware

    def _check_supported(self, firmware: Firmware) -> None:
        if not firmware.supported:
            raise TargetError(
                f"{self.place} runs {firmware}; "
                "issi_led needs MicroPython 1.23 or CircuitPython 9, or later"
            )

    def _follow(self, run: wire.Run, seconds: float) -> bool:
        """Serve the run until it ends; false if `seconds` pass first."""
        deadline = time.monotonic() + seconds
        while not run.ended:
            if time.monotonic() > deadline:
                return False
            if self._interrupt_wanted:
                self._interrupt_wanted = False
                self._send_interrupt()
            run.feed(self._read(_POLL_SECONDS))
        return True

    def _stop(self, run: wire.Run) -> None:
        self.lost = f"{self.place} does not answer Ctrl-C"
        for _ in range(_INTERRUPTS):
            self.interrupt()
            if self._follow(run, self.grace_seconds):
                self.lost = None
                self._finish(run.unread)
                return

    def _serve(self, message: str) -> None:
        """Act on "NUMBER (name, arguments)". Number 0 wants no answer."""
        number, _, text = message.partition(" ")
        if not number.isdecimal():
            return
        try:
            name, arguments = wire.decode(text)
            if name not in self.handlers:
                raise TargetError(f"the host has no handler named {name!r}")
            result = self.handlers[name](*arguments)
            reply = wire.answer(result) if int(number) else ""
        except Exception as error:
            if not int(number):
                raise
            reply = wire.refusal(error)
        if int(number):
            self._write(f"{number} {reply}\n".encode())

    def _lose(self, reason: str) -> TargetLost:
        self.lost = f"{self.place} {reason}"
        return TargetLost(self.lost)

    @abstractmethod
    def _prepare(self) -> None:
        """Do what was put off until there is code to run."""

    @abstractmethod
    def _submit(self, source: bytes) -> None:
        """Start a run."""

    @abstractmethod
    def _finish(self, unread: bytes) -> None:
        """Get ready for the next run. `unread` came after the end of this one."""

    @abstractmethod
    def _read(self, seconds: float) -> bytes:
        """What the console has, waiting no longer than `seconds` for the first byte."""

    @abstractmethod
    def _write(self, data: bytes) -> None:
        """Send to the target's stdin."""

    @abstractmethod
    def _send_interrupt(self) -> None:
        """Raise KeyboardInterrupt on the target."""
