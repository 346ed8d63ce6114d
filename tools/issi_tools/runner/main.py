"""Carries out a job from start to finish: the run, its files, its summary and its exit code."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from issi_tools import trace
from issi_tools.errors import CommandError, UsageError
from issi_tools.preview.terminal import plain_picture
from issi_tools.runner import local, remote
from issi_tools.runner.job import Job
from issi_tools.runner.session import Session

_INTERRUPTED = 130


def run_job(job: Job) -> int:
    """Returns the exit code."""
    return run_session(Session(job))


def run_session(session: Session) -> int:
    job, stopper = session.job, session.stopper
    if job.trace:
        session.on_event.append(lambda event: _trace(session, event))
    if job.kind in ("host", "micropython"):  # elsewhere the firmware speaks for itself
        for warning in session.advice.warnings.values():
            print(warning, file=sys.stderr)
    with _vcd(session), _gif(session):
        with session.screen.showing(), stopper:
            try:
                (local if job.kind == "host" else remote).run(session)
            except KeyboardInterrupt:
                stopper.interrupted |= not stopper.forced
            session.screen.finish_line()
        if session.mistake:
            raise session.mistake
        if session.interpreter and (session.scene.chips or not session.traceback):
            print(*_summary(session), sep="\n", flush=True)
        sys.stderr.write(session.traceback)
        if isinstance(session.status, str):
            print(session.status, file=sys.stderr)

    if stopper.interrupted:
        return _INTERRUPTED
    if session.traceback or isinstance(session.status, str):
        return 1
    if session.status:
        return session.status
    for fault in session.unplaced_faults:
        chips = ", ".join(map(str, session.scene.chips)) or "none"
        raise UsageError(f"{fault} found no such chip; the script's chips: {chips}")
    if job.gif and not session.scene.chips:
        raise CommandError(f"{job.gif} was not written: the script drove no chip (see --chip)")
    return 0


def _trace(session: Session, event: dict[str, Any]) -> None:
    line = trace.format_event(event)
    if line:
        session.screen.write(line + "\n", urgent=False)


@contextlib.contextmanager
def _gif(session: Session) -> Iterator[None]:
    path = session.job.gif
    if path is None:
        yield
        return
    from issi_tools.preview.gif import Recording  # numpy and Pillow are slow to import

    recording = Recording()
    session.on_frame.append(recording.add)
    destination = path.absolute()  # the script may change folder
    try:
        yield
    finally:
        if session.scene.frame.light and not session.mistake:
            note = f", at {recording.speed} times the speed" if recording.speed > 1 else ""
            with _writing(path, destination, note):
                recording.save(destination, session.scene)


@contextlib.contextmanager
def _vcd(session: Session) -> Iterator[None]:
    path = session.job.vcd
    if path is None:
        yield
        return
    from issi_tools.vcd import Recorder

    destination = path.absolute()
    events: list[dict[str, Any]] = []  # so that a run that cannot start leaves an old file alone
    session.on_event.append(events.append)
    try:
        yield
    finally:
        if session.interpreter and not session.mistake:
            with _writing(path, destination), Recorder(destination) as recorder:
                for event in events:
                    recorder(event)


@contextlib.contextmanager
def _writing(path: Path, destination: Path, note: str = "") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror}") from None
    print(f"Wrote {path} ({destination.stat().st_size / 1000:,.0f} kB{note})")


def _summary(session: Session) -> list[str]:
    scene = session.scene
    if session.stopper.interrupted:
        ending = "was interrupted"
    elif session.traceback:
        ending = "failed"
    elif session.status is None:
        ending = "was stopped"
    else:
        ending = "ended"
    after = "" if session.job.kind == "serial" else f" after {scene.frame.seconds:.2f} s"
    lines = [] if session.screen.live else plain_picture(scene)
    lines.append(f"{scene.title} {ending}{after} on {scene.engine} ({session.interpreter})")
    if session.stopper.forced and not session.stopper.interrupted and session.job.kind != "serial":
        lines.append("Its clock stood still, as it neither slept nor used a wire")
    if scene.chips:
        now, most = sum(scene.frame.ma), session.most_ma
        lines.append(f"LEDs: {now:.1f} mA at the end, {most:.1f} mA at most")
    if session.transactions:
        lines.append(f"I2C: {session.transactions:,} transactions, {session.wire_bytes:,} bytes")
    if session.never_lit and not session.traceback and session.advice.forgot_show(session.show_ran):
        dark = ", ".join(str(scene.chips[number]) for number in session.never_lit)
        lines.append(f"Hint: {dark} never lit. Call show() after drawing, to send what was drawn.")
    return lines
