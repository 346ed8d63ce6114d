"""Gathers the modules that the selected tests need on the target."""

import ast
import contextlib
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

from issi_tools.errors import CommandError
from issi_tools.remote_tests.source import Source
from issi_tools.targets import installed_module

# The target has its own of these.
_PROVIDED = {"adafruit_bus_device", "issi_led", "issi_link", "issi_sim", "issi_tools", "pytest"}


class Shipment:
    """Test files and their helpers are cut down to what is used; other modules go whole.

    A helper is a module in a folder of tests. The project's other modules are the code under
    test, in which every statement may matter.
    """

    def __init__(self, root: Path) -> None:
        self._root = root
        self._folders = list(filter(self.owns, [*(Path(e).resolve() for e in sys.path), root]))
        self._test_folders: set[Path] = set()
        self._cut: dict[str, Source] = {}
        self._test_names: dict[Path, str] = {}
        self._whole: dict[str, Path] = {}

    def owns(self, path: Path) -> bool:
        """Whether a path is the project's. A Python that is installed inside it is not."""
        installed = {"site-packages", "dist-packages", "issi_tools"}.intersection(path.parts)
        standard = path.is_relative_to(Path(sysconfig.get_path("stdlib")).resolve())
        return path.is_relative_to(self._root) and not installed and not standard

    def test_file(self, path: Path) -> tuple[str, Source]:
        """A test file or conftest, and its name on the target."""
        if path not in self._test_names:
            name = self._test_names[path] = f"issi_t{len(self._test_names)}"
            package = path.parent.relative_to(self._root).parts if self.owns(path) else ()
            self._cut[name] = Source(path, package)
            if package:
                self._test_folders.add(self._root / package[0])
        return self._test_names[path], self._cut[self._test_names[path]]

    def module(self, name: str, wanted: set[str]) -> bool:
        """Send a module by its import name, if it is the project's or Adafruit's."""
        top = name.partition(".")[0]
        if top in _PROVIDED:
            return True
        path = self._find(name)
        if path is None:
            if top.startswith("adafruit_"):
                with contextlib.suppress(CommandError):
                    self._whole[top] = installed_module(top)
            return top in self._whole
        name += ".__init__" if path.name == "__init__.py" else ""
        if self._test_folders.intersection(path.parents):
            if name not in self._cut:
                self._cut[name] = Source(path)
            self._cut[name].want(wanted)
        else:
            self._whole[name] = path
        return True

    def contents(self) -> Iterator[tuple[str, Path | str, Path | None]]:
        """The arguments for each `Target.add_module`."""
        followed: dict[str, Path | str] = {}
        while fresh := {n: s for n, s in self._sources().items() if followed.get(n) != s}:
            followed.update(fresh)
            for name, source in fresh.items():
                self._follow_imports(name, source)
        for name, source in followed.items():
            yield name, source, self._cut[name].path if name in self._cut else None

    def _sources(self) -> dict[str, Path | str]:
        return {**self._whole, **{name: source.render() for name, source in self._cut.items()}}

    def _follow_imports(self, name: str, source: Path | str) -> None:
        if isinstance(source, Path) and source.is_dir():
            for file in source.rglob("*.py"):
                self._follow_imports(name, file)
            return
        nodes = list(
            ast.walk(ast.parse(source if isinstance(source, str) else source.read_bytes()))
        )
        # After `import helper`, any attribute that the code mentions might be the helper's.
        attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        for node in nodes:
            if isinstance(node, ast.Import):
                for alias in node.names:
                    self._with_packages(alias.name, attributes)
            elif isinstance(node, ast.ImportFrom):
                package = name.split(".")[: -node.level] if node.level else []
                parent = ".".join([*package, *filter(None, [node.module])])
                self._with_packages(parent, {alias.name for alias in node.names})
                for alias in node.names:
                    self.module(f"{parent}.{alias.name}", attributes)

    def _with_packages(self, name: str, wanted: set[str]) -> None:
        while name:
            self.module(name, wanted)
            name, wanted = name.rpartition(".")[0], set()

    def _find(self, name: str) -> Path | None:
        for folder in self._folders:
            stem = folder.joinpath(*name.split("."))
            for path in (stem / "__init__.py", stem.with_name(stem.name + ".py")):
                if path.is_file():
                    return path
        return None
