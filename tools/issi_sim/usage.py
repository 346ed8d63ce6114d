"""Reads from a program's source which modules and members it counts on. CPython only."""

import ast
import re
from collections.abc import Iterator

from issi_sim import firmwares

_MISSING = re.compile("ImportError|ModuleNotFoundError|AttributeError|NameError")
_ASKING = re.compile("hasattr|getattr|dir\\(|implementation|platform|python|TYPE_CHECKING", re.I)
_IMPORTS = (ast.Import, ast.ImportFrom)


def names_used(tree: ast.Module) -> dict[str, int]:
    """Each name, such as "board" or "time.sleep", and its first line, in order of lines.

    What the program is ready to do without, behind a `try` or an `if`, is left out.
    """
    modules: dict[str, str] = {}  # by the name that the program gives each
    starred: list[str] = []
    found: list[tuple[int, str]] = []
    nodes = list(_unguarded(tree))
    reads_date = re.search("localtime|gmtime", ast.dump(tree))
    for node in nodes:
        if isinstance(node, ast.Import):
            for alias in node.names:
                modules[alias.asname or alias.name] = _standard(alias.name)
                found.append((node.lineno, alias.name))
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            found.append((node.lineno, node.module))
            for alias in node.names:
                if alias.name == "*":
                    starred.append(_standard(node.module))
                else:
                    found.append((node.lineno, f"{_standard(node.module)}.{alias.name}"))
    for node in nodes:
        if isinstance(node, ast.Attribute):
            if node.attr in firmwares.DATE_FIELDS and reads_date:
                found.append((node.lineno, "time.localtime()." + node.attr))
            elif isinstance(node.value, ast.Name) and node.value.id in modules:
                found.append((node.lineno, f"{modules[node.value.id]}.{node.attr}"))
        elif isinstance(node, ast.Name):
            found += [(node.lineno, f"{m}.{node.id}") for m in starred if _has(m, node.id)]
    lines: dict[str, int] = {}
    for line, name in sorted(found, key=lambda use: use[0]):
        lines.setdefault(name, line)
    return lines


def firmware_of(names: dict[str, int]) -> str | None:
    """The firmware of the first module that only one firmware has. Pins count for most."""
    telling = [name for name in names if name in firmwares.OWNERS]
    telling.sort(key=lambda name: name in firmwares.ALIASES)
    return firmwares.OWNERS[telling[0]] if telling else None


def _standard(module: str) -> str:
    return firmwares.ALIASES.get(module, module)


def _has(module: str, member: str) -> bool:
    """Whether `from module import *` is known to bring this name on some board."""
    known = " ".join(members.get(module, "") for members in firmwares.MEMBERS.values())
    return member in known.split() or bool(firmwares.complaint(None, f"{module}.{member}"))


def _unguarded(node: ast.AST) -> Iterator[ast.AST]:
    if not _is_guard(node):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from _unguarded(child)


def _is_guard(node: ast.AST) -> bool:
    if isinstance(node, ast.Try):
        caught = " ".join(ast.unparse(each.type) for each in node.handlers if each.type)
        only_imports = all(isinstance(line, _IMPORTS) for line in node.body)
        return only_imports or bool(_MISSING.search(caught))
    if isinstance(node, (ast.If, ast.IfExp)):
        test = ast.unparse(node.test)
        branches = node.body + node.orelse if isinstance(node, ast.If) else []
        chooses = "__name__" not in test and any(isinstance(line, _IMPORTS) for line in branches)
        return chooses or bool(_ASKING.search(test))
    return False
