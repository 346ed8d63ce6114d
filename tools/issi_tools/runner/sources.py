"""Reads a script, and finds the modules that must go with it to a target."""

import ast
import importlib.util
import tokenize
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

from issi_tools.catalogue import boards, library
from issi_tools.catalogue.chips import MODULES
from issi_tools.errors import UsageError

_CIRCUITPYTHON = set("analogio board busio digitalio microcontroller pwmio supervisor".split())
_OURS = {"issi_led", "issi_sim", "issi_tools"}
# These come with every target, built in or from the host.
_PROVIDED = {"adafruit_bus_device", "adafruit_framebuf", "adafruit_pixelbuf"}

WATCHABLE = sorted([*MODULES, "color_matrix", "matrix", "pixels"])
"""The library's modules that hold a driver, or a view that has a shape."""


class Sources:
    """A script, and what it imports from its own folder, from lib/ there, and from Adafruit."""

    def __init__(self, script: Path) -> None:
        try:
            with tokenize.open(script) as file:
                self.text = file.read()
        except OSError as error:
            raise UsageError(f"cannot read {script}: {error.strerror}") from None
        except (SyntaxError, ValueError):
            raise UsageError(f"{script} is not Python source: it is not UTF-8 text") from None
        self._script = script.resolve()
        self.folders = [self._script.parent, self._script.parent / "lib"]
        self.local: dict[str, Path] = {}
        self.libraries: dict[str, Path] = {}
        #: The drivers and views that are imported anywhere: a board has no RAM for the others.
        self.watched: set[str] = set()
        self.imported: set[str] = set()
        self.dithers = False
        self._texts = [self.text]
        for text in self._texts:  # which grows as modules are found
            for package, *inside in _imports(ast.walk(parse(text))):
                self.imported.add(package)
                self._follow(package)
                if package == "issi_led":
                    self.dithers |= inside[:1] == ["dither"]
                    self.watched.update(name for name in inside[:1] if name in WATCHABLE)
                    self._watch_kit(".".join(inside[:2]))

    @property
    def wiring(self) -> Path:
        """The script's own wiring.py, or else the Pico's, for the firmware it was written for."""
        always = {name[0] for name in _imports(parse(self.text).body)}
        circuitpython = always & _CIRCUITPYTHON and "machine" not in always
        firmware = "circuitpython" if circuitpython else "micropython"
        return self.local.get("wiring", boards.wiring_file("pico", firmware))

    def _watch_kit(self, module: str) -> None:
        """A kit constructs its own driver and views."""
        if module in library.kit_modules().values():
            self.watched.update(
                set(library.needs([module], "micropython").modules) & set(WATCHABLE)
            )

    def _follow(self, name: str) -> None:
        if name in self.local or name in self.libraries or name in _OURS:
            return
        beside = (f / part for f in self.folders for part in (name, f"{name}.py"))
        path = next((p for p in beside if p != self._script and _python_files(p)), None)
        if path:
            self.local[name] = path
        elif name.startswith("adafruit_") and name not in _PROVIDED:
            spec = importlib.util.find_spec(name)
            if not (spec and spec.origin):
                return
            origin = Path(spec.origin)
            path = self.libraries[name] = origin.parent if origin.stem == "__init__" else origin
        else:
            return
        self._texts += [file.read_text("utf-8", "replace") for file in _python_files(path)]


def _python_files(path: Path) -> list[Path]:
    if path.is_dir():
        return sorted(path.rglob("*.py"))
    return [path] if path.suffix == ".py" and path.is_file() else []


def parse(text: str) -> ast.Module:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(text)
    except (SyntaxError, ValueError):
        return ast.parse("")  # the target will say what is wrong, in its own words


def _imports(nodes: Iterable[ast.AST]) -> Iterator[list[str]]:
    """Each imported name, split at its dots."""
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
