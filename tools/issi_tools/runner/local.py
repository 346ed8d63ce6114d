"""The `host` target: the script runs in this process, so input() and breakpoint() work."""

import builtins
import contextlib
import platform
import sys
import traceback
from collections.abc import Iterator

from issi_sim.shims import active
from issi_tools import default_wiring
from issi_tools.output import OutputLost
from issi_tools.preview.scene import FRAME_MS
from issi_tools.runner.board import shimmed, watch
from issi_tools.runner.session import Session
from issi_tools.runner.threads import HostThreads


def run(session: Session) -> None:
    session.interpreter = f"{platform.python_implementation()} {platform.python_version()}"
    plan = session.plan()
    filename = str(session.job.script)
    try:
        code = compile(session.sources.text, filename, "exec", dont_inherit=True)
        with _imports_of(session, plan["packages"]), _typing(session):
            shimmed.run(code, plan, session.ask, session.ask, HostThreads)
    except (KeyboardInterrupt, OutputLost):
        raise
    except BaseException as error:
        report = traceback.TracebackException.from_exception(error)
        files = [frame.filename for frame in report.stack]
        if filename in files or isinstance(error, SyntaxError):
            first = files.index(filename) if filename in files else len(files)
            report.stack[:] = [
                f for f in report.stack[first:] if f.filename not in (watch.__file__, __file__)
            ]
        session.traceback = "".join(report.format())
        if type(error).__name__ == "CancelledError":
            session.cancelled()


@contextlib.contextmanager
def _imports_of(session: Session, packages: list[str]) -> Iterator[None]:
    """Give the script its own folder, wiring and copy of the library, and then take them back."""
    argv, path, modules = sys.argv[:], sys.path[:], shimmed.take_modules(packages)
    wiring_file = session.sources.wiring
    sys.path[:0] = map(str, session.sources.folders)
    try:
        with default_wiring.offered(lambda: wiring_file):
            yield
    finally:
        sys.argv[:], sys.path[:] = argv, path
        shimmed.take_modules(packages)
        sys.modules.update(modules)


@contextlib.contextmanager
def _typing(session: Session) -> Iterator[None]:
    """Make input() show the latest light first, and then step out of the typist's way."""
    real_input = builtins.input

    def wait_for_input(prompt: object = "") -> str:
        active.mcu().sleep(FRAME_MS * 1_000_000)
        with session.screen.paused():
            return real_input(prompt)

    builtins.input = wait_for_input
    try:
        yield
    finally:
        builtins.input = real_input
