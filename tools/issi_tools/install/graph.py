"""Which of the library's files a board needs, read from their import statements.

Imports inside functions count too. A branch on `TYPE_CHECKING` or on `sys.implementation.name` is
followed only where the firmware would take it, and a module that could not be imported there, for
want of a built-in module or of viper, is left out.

A module is named from inside the package: "_driver", "kits.keybow2040", "kits.__init__".
"""

import ast
import functools
import importlib.util
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from issi_tools import paths

PACKAGE = "issi_led"
KITS = "kits"

_ABSENT = {
    "micropython": {
        *("board", "busio", "digitalio", "microcontroller", "rp2pio", "supervisor"),
        "kmk",
    },
    "circuitpython": {"framebuf", "machine", "rp2", "uctypes"},
}
#: What a module may build on, but only the firmware or the user can supply. It is never copied.
FOREIGN = ("adafruit_pixelbuf", "kmk")


class Needs(NamedTuple):
    """Modules of the package, such as "_driver", and Adafruit's by their full dotted names."""

    modules: list[str]
    libraries: list[str]


def all_modules(library: Path | None = None) -> list[str]:
    library = library or paths.LIBRARY
    files = library.rglob("*.py")
    return sorted(".".join(file.relative_to(library).with_suffix("").parts) for file in files)


def public_modules(library: Path | None = None) -> list[str]:
    return [name for name in all_modules(library) if "._" not in f".{name}"]


def stem_of(module: str) -> str:
    """A module's path below the package's folder, with no ending."""
    return module.replace(".", "/")


def chip_modules() -> list[str]:
    return [name for name in public_modules() if name.startswith("is3")]


def i2c_modules() -> list[str]:
    """The chips but the backlights, whose part numbers have BL for FL."""
    return [name for name in chip_modules() if "bl" not in name]


def view_modules() -> list[str]:
    """Every public module that is neither a chip nor a kit."""
    return [name for name in public_modules() if not name.startswith(("is3", f"{KITS}."))]


def kit_modules() -> dict[str, str]:
    """Each kit's module, by the kit's name."""
    kits = (name for name in public_modules() if name.startswith(f"{KITS}."))
    return {name.removeprefix(f"{KITS}."): name for name in kits}


def module_of(chip: str) -> str:
    """The module that drives a chip. One serves the IS31BL3228A and the B."""
    name = chip.lower()
    return name if name in chip_modules() else name[:-1]


def is_viper(module: str) -> bool:
    return module.endswith("_viper")


def needs(
    roots: Iterable[str], firmware: str, *, viper: bool = True, library: Path | None = None
) -> Needs:
    """All that `roots` can come to import on "micropython" or "circuitpython"."""
    viper = viper and firmware == "micropython"
    library = library or paths.LIBRARY
    known = set(all_modules(library))
    modules: set[str] = set()
    libraries: set[str] = set()
    waiting = ["__init__", *roots]
    while waiting:
        module = waiting.pop()
        if module in modules or (is_viper(module) and not viper):
            continue
        source = (library / f"{stem_of(module)}.py").read_bytes()
        home = f"{PACKAGE}.{module}".rpartition(".")[0]
        imports = _imports(source, home, firmware)
        if imports is None:
            continue
        modules.add(module)
        for name in (home, *imports):
            package, _, inside = name.partition(".")
            if package == PACKAGE:
                waiting += known & {inside, f"{inside}.__init__"}
            elif package.startswith("adafruit_") and package not in FOREIGN:
                if not _is_absent(name, firmware):
                    libraries.add(name)
    return Needs(sorted(modules), sorted(libraries))


@functools.cache
def _imports(source: bytes, home: str, firmware: str) -> list[str] | None:
    """What a module in the package `home` may import; None if it cannot be imported itself."""
    tree = ast.parse(source)
    if _fails(tree.body, home, firmware):
        return None
    return [name for node in _reachable(tree, firmware) for name in _names(node, home)]


def _fails(statements: list[ast.stmt], home: str, firmware: str) -> bool:
    """Whether these are sure to raise: by an import of what is absent, or to refuse a firmware."""
    for statement in statements:
        match statement:
            case ast.If(test, body, orelse) if (taken := _truth(test, firmware)) is not None:
                fails = _fails(body if taken else orelse, home, firmware)
            case ast.Try(body, handlers):
                blocks = [body, *(handler.body for handler in handlers)]
                fails = all(_fails(block, home, firmware) for block in blocks)
            case ast.Raise():
                fails = True
            case _:
                fails = any(_is_absent(name, firmware) for name in _names(statement, home))
        if fails:
            return True
    return False


def _is_absent(name: str, firmware: str) -> bool:
    package = name.partition(".")[0]
    return package in _ABSENT[firmware] or (
        firmware == "micropython" and package.startswith("adafruit_")
    )


def _names(node: ast.AST, home: str) -> list[str]:
    """The modules that one statement may import."""
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if not isinstance(node, ast.ImportFrom):
        return []
    source = importlib.util.resolve_name("." * node.level + (node.module or ""), home)
    ours = source.partition(".")[0] == PACKAGE
    return [source, *(f"{source}.{alias.name}" for alias in node.names if ours)]


def _reachable(node: ast.AST, firmware: str) -> Iterator[ast.AST]:
    yield node
    children: Iterable[ast.AST] = ast.iter_child_nodes(node)
    if isinstance(node, ast.If) and (taken := _truth(node.test, firmware)) is not None:
        children = node.body if taken else node.orelse
    for child in children:
        yield from _reachable(child, firmware)


def _truth(test: ast.expr, firmware: str) -> bool | None:
    """A condition's value on this firmware, or None if only running it would tell."""
    match test:
        case ast.Name("TYPE_CHECKING"):
            return False
        case ast.UnaryOp(ast.Not(), operand):
            value = _truth(operand, firmware)
            return None if value is None else not value
        case ast.BoolOp(operator, operands):
            values = {_truth(operand, firmware) for operand in operands}
            decisive = isinstance(operator, ast.Or)
            return decisive if decisive in values else None if None in values else not decisive
        case ast.Compare(left, [ast.Eq() | ast.NotEq() as operator], [ast.Constant(name)]):
            if ast.unparse(left) == "sys.implementation.name":
                return (name == firmware) == isinstance(operator, ast.Eq)
    return None
