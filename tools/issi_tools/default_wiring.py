"""Lets `import wiring` work under the shims in a project that has no wiring file."""

import contextlib
import importlib.abc
import importlib.machinery
import importlib.util
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from issi_sim.shims import active
from issi_tools.catalogue.boards import wiring_file
from issi_tools.paths import BOARDS


class _Finder(importlib.abc.MetaPathFinder):
    def __init__(self, choose: Callable[[], Path | None]) -> None:
        self._choose = choose

    def find_spec(
        self, name: str, *_: object, **__: object
    ) -> importlib.machinery.ModuleSpec | None:
        path = self._choose() if name == "wiring" else None
        return None if path is None else importlib.util.spec_from_file_location(name, path)


@contextlib.contextmanager
def offered(choose: Callable[[], Path | None]) -> Iterator[None]:
    """Where `import wiring` finds nothing else, give it the file that `choose` returns."""
    finder = _Finder(choose)
    sys.meta_path.append(finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)


@contextlib.contextmanager
def fallback() -> Iterator[None]:
    """Offer the Pico's wiring file, for the installed bench's platform, after the user's own."""
    # An outer fallback may have loaded the file of another platform.
    outer = sys.modules.pop("wiring") if _is_fallback_loaded() else None
    try:
        with offered(_pico_file):
            yield
    finally:
        if _is_fallback_loaded():
            del sys.modules["wiring"]
        if outer:
            sys.modules["wiring"] = outer


def _pico_file() -> Path | None:
    if active.current is None:
        return None
    has_machine = active.current.platform in (None, "micropython")
    return wiring_file("pico", "micropython" if has_machine else "circuitpython")


def _is_fallback_loaded() -> bool:
    return str(getattr(sys.modules.get("wiring"), "__file__", "")).startswith(str(BOARDS))
