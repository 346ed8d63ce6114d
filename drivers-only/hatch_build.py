"""Takes the drivers and the licence from the checkout above, or from an sdist's own copies."""

import re
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_HERE = Path(__file__).resolve().parent
_TOP = _HERE if (_HERE / "lib").is_dir() else _HERE.parent
_LIB = _TOP / "lib"

_PACKAGE = (_LIB / "issi_led" / "__init__.py").read_text(encoding="utf-8")
(__version__,) = re.findall(r'^__version__ = "(.+)"', _PACKAGE, re.MULTILINE)


class Drivers(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        included = build_data["force_include"]
        base = _LIB if self.target_name == "wheel" else _TOP
        for file in (*_LIB.glob("issi_led/**/*.py"), _LIB / "issi_led" / "py.typed"):
            included[str(file)] = file.relative_to(base).as_posix()
        if self.target_name == "sdist":
            included[str(_TOP / "LICENSE")] = "LICENSE"
        elif _TOP != _HERE:  # else hatchling finds it
            build_data["extra_metadata"][str(_TOP / "LICENSE")] = "LICENSE"
