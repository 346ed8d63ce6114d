"""The targets that have an interpreter of their own: the unix port, the emulator and a board."""

import re
from pathlib import Path
from typing import Any

from issi_tools import targets
from issi_tools.errors import CommandError
from issi_tools.runner import board
from issi_tools.runner.board.rig import Rig
from issi_tools.runner.session import Session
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
        try:
            _RUNNERS[job.kind](session, target)
        except targets.RemoteError as error:
            session.traceback = _scripts_own(error.traceback, job.script)


def _on_unix_port(session: Session, target: targets.Target) -> None:
    program = _SHIMMED.format(source=repr(session.sources.text), plan=literal(session.plan()))
    session.stopper.alive(0)
    target.exec(program, timeout=None, on_output=session.screen.write)


def _on_board(session: Session, target: targets.Target) -> None:
    target.handlers["driver"] = lambda *_: None
    _start_watch(session, target)
    session.stopper.start_wall_clock()
    _start_script(session, target)


def _on_emulator(session: Session, target: Any) -> None:
    _start_watch(session, target)
    pico = target.emulator
    rig = Rig(target.bench, session.plan(), session.ask, session.ask)
    target.handlers["driver"] = rig.driver
    broken_rules: list[Exception] = []

    def tick() -> None:
        broken_rules.extend(pico.take_errors())
        rig.sample()
        if rig.over or broken_rules:
            target.lost = "the run is over"  # which spares it a Ctrl-C, and the script a clean-up
            raise _Over
        pico.call_at(pico.seconds + rig.wait_ns / 1e9, tick)

    pico.call_at(pico.seconds + rig.wait_ns / 1e9, tick)
    try:
        while not _ran_to_its_end(session, target):
            target.lost = None  # it has reset itself; pressing its button would hide the cause
            target.soft_reset()
            _start_watch(session, target)
    except _Over:
        pass
    finally:
        broken_rules.extend(pico.take_errors())
        rig.finish(linger=session.status == 0 and not broken_rules)
    for error in broken_rules:
        raise CommandError(f"{type(error).__name__}: {error}")


def _ran_to_its_end(session: Session, target: targets.Target) -> bool:
    try:
        _start_script(session, target)
    except targets.TargetLost as lost:
        if "reset" not in str(lost):
            raise
        return False
    return True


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
