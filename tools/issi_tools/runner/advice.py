"""Reads a script for mistakes that a simulated run would pass over in silence."""

import ast
from pathlib import Path

from issi_sim import firmwares, usage
from issi_tools.runner.sources import Sources, parse

_DRAWING = set(
    "blit circle ellipse fill fill_rect hline image line pixel poly rect text vline".split()
)


class Advice:
    """What can be told from the script, and from the modules of its own that it always imports."""

    def __init__(self, script: Path, sources: Sources) -> None:
        self._sources = sources
        self._trees: dict[Path, ast.Module] = {}
        self._names: dict[Path, dict[str, int]] = {}
        self._read(script, sources.text)
        self.firmware = next(filter(None, map(usage.firmware_of, self._names.values())), None)
        #: A line for each name that works in the simulator and fails on the board.
        self.warnings: dict[str, str] = {}
        for file, names in self._names.items():
            for name, line in names.items():
                text = firmwares.complaint(self.firmware, name)
                if text and name not in sources.local:
                    self.warnings.setdefault(name, f"{file}:{line}: warning: {text}")

    def forgot_show(self, show_ran: bool) -> bool:
        """Whether it draws and never shows. A show() that ran may have been a driver's own."""
        nodes = [node for tree in self._trees.values() for node in ast.walk(tree)]
        idle = {node.value for node in nodes if isinstance(node, ast.Expr)}  # `leds.show` alone
        shows = any(_attribute(node) == "show" and node not in idle for node in nodes)
        return not (shows and show_ran) and any(map(_draws, nodes))

    def _read(self, file: Path, text: str) -> None:
        self._trees[file] = parse(text)
        self._names[file] = usage.names_used(self._trees[file])
        for name in self._names[file]:
            package, *inside = name.split(".")
            top = self._sources.local.get(package)
            if top is None or package.startswith("adafruit_"):
                continue
            path = top.joinpath(*inside)
            for module in (top / "__init__.py", path / "__init__.py", path.with_suffix(".py")):
                if module not in self._trees and module.is_file():
                    self._read(module, module.read_text("utf-8", "replace"))


def _attribute(node: ast.AST) -> str | None:
    return node.attr if isinstance(node, ast.Attribute) else None


def _draws(node: ast.AST) -> bool:
    if isinstance(node, ast.Subscript):
        return isinstance(node.ctx, ast.Store)
    return isinstance(node, ast.Call) and _attribute(node.func) in _DRAWING
