"""The targets that have an interpreter of their own: the unix port, the emulator and a board."""

import re
from pathlib import Path
from typing import Any

from issi_sim import Bench
from issi_tools import targets
from issi_tools.errors import CommandError
from issi_tools.runner import board
from issi_tools.runner.board.rig import Rig
from issi_tools.runner.session import Session
from issi_tools.targets.modules import circuitpython_asyncio
from issi_tools.targets.wire import literal

_SHIMMED = """\
import issi_link
from issi_tools.runner.board import shimmed
shimmed.run({source}, {plan}, issi_link.call, issi_link.send)
"""
_WATCH = """\
import issi_link
from issi_tools.runner.board.script import run_script
from issi_tools.runner.board.watch import Watch
Watch(issi_link.call, {watched})
"""
_DEEP_SLEEP = "from issi_tools.runner.board import deep_sleep; deep_sleep.install({woken})"
_ONE_CORE = "from issi_tools.runner.board import threads; threads.refuse()"
_SCRIPT = "issi_link.send('exit', run_script({source}, {argv}))"
_BOARD = Path(board.__file__).parent


class _Over(BaseException):
    """Leaves the emulated Pico just as it is."""


def run(session: Session) -> None:
    job, sources = session.job, session.sources
    modules = {board.__name__: _BOARD, **sources.libraries, **sources.local}
    if job.kind == "micropython":
        modules["wiring"] = sources.wiring
    with targets.open_target(job.target, job.firmware, modules=modules) as target:
        session.interpreter = target.description if job.kind == "serial" else str(target.firmware)
        target.handlers.update(session.handlers)
        if job.kind == "emulator" and target.firmware.name == "circuitpython":
            if "asyncio" in sources.imported and "asyncio" not in modules:
                for name, source in circuitpython_asyncio().items():
                    target.add_module(name, source)
        try:
            _RUNNERS[job.kind](session, target)
        except targets.RemoteError as error:
            session.traceback = _scripts_own(error.traceback, job.script)
            if error.type_name == "CancelledError":
                session.cancelled()


def _on_unix_port(session: Session, target: targets.Target) -> None:
    program = _SHIMMED.format(source=repr(session.sources.text), plan=literal(session.plan()))
    target.exec(program, timeout=None, on_output=session.screen.write)


def _on_board(session: Session, target: targets.Target) -> None:
    target.handlers["driver"] = lambda *_: None
    _start_watch(session, target)
    session.stopper.start_wall_clock()
    _start_script(session, target)


class _Emulation:
    """A run on the emulator, where the models are on the host and the script is not."""

    def __init__(self, session: Session, target: Any) -> None:
        self._session, self._target = session, target
        self._broken_rules: list[Exception] = []
        self._boots = 0
        self._prepare(woken=False)
        self._rig = Rig(target.bench, session.plan(), session.ask, session.ask)
        target.handlers["driver"] = self._rig.driver

    def run(self) -> None:
        try:
            while why := self._boot():
                self._reboot(woken=why == "deep sleep")
        except _Over:
            pass
        finally:
            self._broken_rules += self._target.emulator.take_errors()
            self._rig.finish(linger=self._session.status == 0 and not self._broken_rules)
            # This is the cause of any OSError in the script: the firmware saw only a NACK.
            for error in self._broken_rules:
                raise CommandError(f"{type(error).__name__}: {error}")

    def _prepare(self, woken: bool) -> None:
        target = self._target
        _start_watch(self._session, target)
        if target.firmware.name == "circuitpython" and "alarm" in self._session.sources.imported:
            target.exec(_DEEP_SLEEP.format(woken=woken), timeout=None)
        if target.firmware.name == "micropython" and "_thread" in self._session.sources.imported:
            target.exec(_ONE_CORE, timeout=None)

    def _boot(self) -> str | None:
        """Run the script once. Returns why it must start again, if it must."""
        self._await_frame()
        try:
            _start_script(self._session, self._target)
        except targets.TargetLost as lost:
            if "reset" not in str(lost):
                raise
            return "reset"
        except targets.RemoteError as error:
            if error.type_name != "DeepSleepOver":
                raise
            return "deep sleep"
        return None

    def _reboot(self, woken: bool) -> None:
        # Finding the prompt lets any amount of emulated time go by: hide it from the chips.
        target, bench = self._target, self._target.bench
        self._boots += 1
        target.bench = Bench()
        target.lost = None  # it has reset itself; pressing its button would hide the cause
        target.soft_reset()
        self._prepare(woken)
        target.bench = bench
        self._session.screen.finish_line()

    def _await_frame(self) -> None:
        pico, boots = self._target.emulator, self._boots

        def frame() -> None:
            if boots != self._boots:
                return
            self._broken_rules += pico.take_errors()
            self._rig.sample()
            if self._rig.over or self._broken_rules:
                self._target.lost = "the run is over"  # so no Ctrl-C, and no clean-up by the script
                raise _Over
            self._await_frame()

        pico.call_at(pico.seconds + self._rig.wait_ns / 1e9, frame)


def _on_emulator(session: Session, target: targets.Target) -> None:
    _Emulation(session, target).run()


def _start_watch(session: Session, target: targets.Target) -> None:
    watched = session.plan()["watched"]
    target.exec(_WATCH.format(watched=watched), timeout=None, on_output=session.screen.write)


def _start_script(session: Session, target: targets.Target) -> None:
    program = _SCRIPT.format(source=repr(session.sources.text), argv=session.plan()["argv"])
    target.exec(program, timeout=None, on_output=session.screen.write)


def _scripts_own(traceback: str, script: Path) -> str:
    """Name the script in a traceback, and leave out the runner's frames."""
    started = r'(?m)(?:^  File (?!"<string>").*\n)+(?=  File "<string>")'
    traceback = re.sub(started, "", traceback, count=1)
    lines = traceback.replace('File "<string>"', f'File "{script}"').splitlines(keepends=True)
    return "".join(line for line in lines if str(_BOARD / "watch.py") not in line)


_RUNNERS = {"micropython": _on_unix_port, "emulator": _on_emulator, "serial": _on_board}
