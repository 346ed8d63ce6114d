"""Finds the unix port, and the libraries that pip installed."""

import importlib.machinery
import shutil
from pathlib import Path

from issi_tools import paths
from issi_tools.errors import CommandError

HOW_TO_GET_MICROPYTHON = (
    "no `micropython` on PATH: install the unix port, 1.23 or later, with "
    "`conda install -c conda-forge micropython` or `brew install micropython`"
)


def find_micropython() -> Path | None:
    """The unix port on PATH, or else the one that `make` installed in the checkout."""
    in_checkout = paths.LIBRARY.parent.parent / ".micropython" / "bin"
    found = shutil.which("micropython") or shutil.which("micropython", path=in_checkout)
    return Path(found) if found else None


def installed_module(name: str) -> Path:
    """The file or folder of a top-level module, found without importing it."""
    spec = importlib.machinery.PathFinder.find_spec(name)
    if spec and spec.submodule_search_locations:
        return Path(next(iter(spec.submodule_search_locations)))
    if spec and spec.origin:
        return Path(spec.origin)
    raise CommandError(f"the Python module {name} is not installed")
