"""Raises a target's exception on the host, with a real traceback, so pytest reports it as usual."""

import ast
import builtins
import functools
import re
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType
from typing import NoReturn

import pytest

from issi_tools.targets import RemoteError, wire

_RUNNER_FOLDERS = [Path(__file__).parent / "board", Path(wire.__file__).parent / "board"]
_LONGEST_VALUE = 240


@dataclass
class Note:
    """What a failed `assert` compared: its lines, its shape ("_v0 == _v1") and the reprs."""

    first_line: int
    last_line: int
    shape: str
    values: tuple[str, ...]

    def explain(self, config: pytest.Config) -> str:
        compared = re.fullmatch(r"_v0 ([=!<>a-z ]+) _v1", self.shape)
        try:
            left, right = map(wire.decode, self.values)
        except ValueError:
            compared = None
        if compared:
            hook = config.hook.pytest_assertrepr_compare
            for lines in hook(config=config, op=compared[1], left=left, right=right):
                if lines:
                    return "assert " + "\n  ".join(lines)
        shown = [v if len(v) < _LONGEST_VALUE else v[:_LONGEST_VALUE] + "..." for v in self.values]
        return "assert " + re.sub(r"\b_v([01])\b", lambda found: shown[int(found[1])], self.shape)


@functools.cache
def _functions(file: str) -> list[range]:
    """The lines of each function in a file, decorators included."""
    nodes = ast.walk(ast.parse(Path(file).read_bytes()))
    return [
        range(min(part.lineno for part in [node, *node.decorator_list]), node.end_lineno + 1)
        for node in nodes
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)) and node.end_lineno
    ]


def _entry(file: str, line: int, name: str, inner: TracebackType | None) -> TracebackType:
    """A traceback entry for a frame that ran elsewhere."""
    first = max((lines.start for lines in _functions(file) if line in lines), default=line)
    code = compile("\n" * (line - first) + "raise Exception", file, "exec")
    try:
        exec(code.replace(co_name=name, co_firstlineno=first), {})
    except Exception as error:
        assert error.__traceback__ and error.__traceback__.tb_next
        frame = error.__traceback__.tb_next.tb_frame
    return TracebackType(inner, frame, -1, line)


def _users_frames(error: RemoteError) -> list[tuple[str, int, str]]:
    return [
        frame
        for frame in error.frames
        if Path(frame[0]).is_file() and Path(frame[0]).parent not in _RUNNER_FOLDERS
    ]


def raise_at(exception: BaseException, error: RemoteError | None) -> NoReturn:
    """Raise `exception` as if from where `error` was raised on the target."""
    __tracebackhide__ = True
    traceback = None
    for file, line, name in reversed(_users_frames(error) if error else []):
        traceback = _entry(file, line, name, traceback)
    raise exception.with_traceback(traceback) from None


def as_exception(error: RemoteError, note: Note | None, config: pytest.Config) -> BaseException:
    """The host's stand-in for the target's exception."""
    name, message = error.type_name, error.message
    for outcome in (pytest.skip, pytest.xfail, pytest.fail):
        if name == outcome.Exception.__name__:
            return outcome.Exception(message)
    if name == "AssertionError" and note and error.frames:
        if note.first_line <= error.frames[-1][1] <= note.last_line:
            message = "\n".join(filter(None, [message, note.explain(config)]))
    kind = getattr(builtins, name, None)
    # A KeyboardInterrupt from the target must fail one test, not end the session.
    if not (isinstance(kind, type) and issubclass(kind, Exception)) or "Unicode" in name:
        kind = type(name, (Exception,), {"__module__": "builtins"})
    return kind(message)
