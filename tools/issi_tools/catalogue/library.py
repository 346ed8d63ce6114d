"""The library's modules, and which of them a board needs.

A module brings with it all that it names in an import statement, wherever that stands, except
the modules that the board's firmware never uses.

A module is named from inside the package: "_driver", "kits.keybow2040", "kits.__init__".
"""

import ast
import functools
import importlib.util
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from issi_tools import paths
from issi_tools.catalogue import chips

PACKAGE = "issi_led"
KITS = "kits"

_LINUX_ONLY = {"_blinka_pin", "_numbers", "_turns"}
#: The modules that a firmware never uses. Viper modules are known by their names.
UNUSED_ON = {
    "micropython": _LINUX_ONLY
    | {"_busio", "_canvas_adafruit", "_pcc_digitalio", "_pcc_rp2pio", "kmk_rgb", "pixelbuf"},
    "circuitpython": _LINUX_ONLY
    | {"_canvas_framebuf", "_pcc_machine", "_pcc_rp2", "_queued_unlatched", "dma"},
}
#: What a module may build on, but only the firmware or the user can supply. It is never copied.
FOREIGN = ("adafruit_pixelbuf", "kmk")


class Needs(NamedTuple):
    """Modules of the package, such as "_driver", and Adafruit's by their full dotted names."""

    modules: list[str]
    libraries: list[str]


def all_modules() -> list[str]:
    files = (file.relative_to(paths.LIBRARY) for file in paths.LIBRARY.rglob("*.py"))
    return sorted(".".join(file.with_suffix("").parts) for file in files)


def public_modules() -> list[str]:
    return [name for name in all_modules() if "._" not in f".{name}"]


def file_of(module: str) -> Path:
    return paths.LIBRARY / f"{stem_of(module)}.py"


def stem_of(module: str) -> str:
    """A module's path below the package's folder, with no ending."""
    return module.replace(".", "/")


def view_modules() -> list[str]:
    """Every public module that is neither a chip nor a kit."""
    others = {*chips.MODULES, *kit_modules().values()}
    return [name for name in public_modules() if name not in others]


def kit_modules() -> dict[str, str]:
    """Each kit's module, by the kit's name."""
    kits = (name for name in public_modules() if name.startswith(f"{KITS}."))
    return {name.removeprefix(f"{KITS}."): name for name in kits}


def is_viper(module: str) -> bool:
    return module.endswith("_viper")


def needs(roots: Iterable[str], firmware: str, *, viper: bool = True) -> Needs:
    """All that `roots` can come to import on "micropython" or "circuitpython"."""
    usable = set(all_modules()) - UNUSED_ON[firmware]
    if not viper or firmware != "micropython":
        usable = {module for module in usable if not is_viper(module)}
    modules: set[str] = set()
    libraries: set[str] = set()
    waiting = ["__init__", *roots]
    while waiting:
        module = waiting.pop()
        if module in modules or module not in usable:
            continue
        modules.add(module)
        home = f"{PACKAGE}.{module}".rpartition(".")[0]
        for name in (home, *_imports(file_of(module).read_bytes(), home)):
            package, _, inside = name.partition(".")
            if package == PACKAGE:
                waiting += inside, f"{inside}.__init__"
            elif package.startswith("adafruit_") and package not in FOREIGN:
                libraries.add(name)
    return Needs(sorted(modules), sorted(libraries))


@functools.cache
def _imports(source: bytes, home: str) -> list[str]:
    """The names in the imports of a module of the package `home`. Not all of ours are modules."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = importlib.util.resolve_name("." * node.level + (node.module or ""), home)
            names.append(origin)
            if origin.partition(".")[0] == PACKAGE:
                names += [f"{origin}.{alias.name}" for alias in node.names]
    return names
