"""The `host` target: the script runs in this process, so input() and breakpoint() work."""

import contextlib
import importlib.abc
import importlib.machinery
import importlib.util
import platform
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path

from issi_tools.runner.board import shimmed, watch
from issi_tools.runner.session import Session


class _WiringFinder(importlib.abc.MetaPathFinder):
    def __init__(self, path: Path) -> None:
        self._path = path

    def find_spec(self, name: str, *_: object) -> importlib.machinery.ModuleSpec | None:
        return (
            importlib.util.spec_from_file_location(name, self._path) if name == "wiring" else None
        )


def run(session: Session) -> None:
    session.interpreter = f"{platform.python_implementation()} {platform.python_version()}"
    plan = session.plan()
    filename = str(session.job.script)
    session.stopper.alive(0)
    try:
        code = compile(session.sources.text, filename, "exec", dont_inherit=True)
        with _imports_of(session, plan["packages"]):
            shimmed.run(code, plan, session.ask, session.ask)
    except BrokenPipeError:
        raise
    except Exception as error:
        report = traceback.TracebackException.from_exception(error)
        files = [frame.filename for frame in report.stack]
        if filename in files or isinstance(error, SyntaxError):
            first = files.index(filename) if filename in files else len(files)
            report.stack[:] = [f for f in report.stack[first:] if f.filename != watch.__file__]
        session.traceback = "".join(report.format())


@contextlib.contextmanager
def _imports_of(session: Session, packages: list[str]) -> Iterator[None]:
    """Give the script its own folder, wiring and copy of the library, and then take them back."""
    argv, path, modules = sys.argv[:], sys.path[:], shimmed.take_modules(packages)
    finder = _WiringFinder(session.sources.wiring)
    sys.path[:0] = map(str, session.sources.folders)
    sys.meta_path.append(finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
        sys.argv[:], sys.path[:] = argv, path
        shimmed.take_modules(packages)
        sys.modules.update(modules)
