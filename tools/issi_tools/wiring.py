"""Lets `import wiring` work under the shims in a project that has no wiring file."""

import contextlib
import importlib.abc
import importlib.machinery
import importlib.util
import sys
from collections.abc import Iterator

from issi_sim.shims import active
from issi_tools.paths import BOARDS


class _Finder(importlib.abc.MetaPathFinder):
    def find_spec(
        self, name: str, *_: object, **__: object
    ) -> importlib.machinery.ModuleSpec | None:
        if name != "wiring" or active.current is None:
            return None
        has_machine = active.current.platform in (None, "micropython")
        file = "pico_micropython.py" if has_machine else "pico_circuitpython.py"
        return importlib.util.spec_from_file_location(name, BOARDS / file)


@contextlib.contextmanager
def fallback() -> Iterator[None]:
    """Offer the Pico's wiring file, for the installed bench's platform, after the user's own."""
    finder = _Finder()
    sys.meta_path.append(finder)
    # An outer fallback may have loaded the file of another platform.
    outer = sys.modules.pop("wiring") if _is_fallback_loaded() else None
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
        if _is_fallback_loaded():
            del sys.modules["wiring"]
        if outer:
            sys.modules["wiring"] = outer


def _is_fallback_loaded() -> bool:
    return str(getattr(sys.modules.get("wiring"), "__file__", "")).startswith(str(BOARDS))
