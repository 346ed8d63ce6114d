"""Calls the functions of a file on a board, without writing anything to its flash."""

from pathlib import Path
from typing import Any

from issi_tools.targets import Target

ON_BOARD = Path(__file__).parent / "board"
_SECONDS = 120  # a small board may have to compile the source


class Remote:
    """Runs a file on a target, in a namespace of its own, and calls its functions."""

    def __init__(self, target: Target, file: Path) -> None:
        self._target = target
        self._name = f"_issi_{file.stem}"
        target.exec(f"{self._name} = {{}}\nexec({file.read_text()!r}, {self._name})")

    def call(self, function: str, *arguments: object) -> Any:
        expression = f"{self._name}[{function!r}](*{arguments!r})"
        return self._target.eval(expression, timeout=_SECONDS)
