"""Tells the program under test from the tools around it, so that only it sees virtual time."""

import functools
import os
import sys
import threading
from collections.abc import Callable, Container, Mapping
from typing import Any

from issi_sim.shims import active

_STDLIB = os.path.dirname(os.__file__) + os.sep
_TOOLS = frozenset(
    "_pytest pytest pluggy xdist execnet hypothesis coverage rich tqdm PIL serial mpremote "
    "rp2040py issi_tools issi_sim requests urllib3 filelock anyio debugpy pydevd IPython".split()
)
_TOOL_PREFIXES = ("pytest_", "_hypothesis", "_pydev")

# The threads that run the program, by their ids. Any other keeps real time.
_threads: Container[int | None] = {threading.main_thread().ident}


def set_threads(threads: Container[int | None]) -> Container[int | None]:
    """Say which threads run the program, and return those that did. `threads` may change later."""
    global _threads
    before, _threads = _threads, threads
    return before


def is_program(namespace: Mapping[str, Any]) -> bool:
    """Whether a module, given by its globals, is code that would run on the board."""
    return _is_program(str(namespace.get("__name__")), str(namespace.get("__file__") or ""))


@functools.cache
def _is_program(name: str, file: str) -> bool:
    package = name.partition(".")[0]
    if package in _TOOLS or package.startswith(_TOOL_PREFIXES):
        return False
    # By its place too, since a board's own code.py has the name of a standard module.
    return not (package in sys.stdlib_module_names and (not file or file.startswith(_STDLIB)))


class ByCaller:
    """Stands in for a standard function. Like a builtin, it does not bind as a method."""

    def __init__(self, real: Callable[..., Any], virtual: Callable[..., Any]) -> None:
        functools.update_wrapper(self, real)
        self.real = real
        self._virtual = virtual

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if (
            active.current
            and threading.get_ident() in _threads
            and is_program(sys._getframe(1).f_globals)
        ):
            return self._virtual(*args, **kwargs)
        return self.real(*args, **kwargs)
