"""Cuts a module down to the names that are wanted, keeping every line at its number."""

import ast
import symtable
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from issi_tools.remote_tests.asserts import Edit, Text, explain_asserts

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_DEFINITIONS = (*_FUNCTIONS, ast.ClassDef)
_IMPORTS = (ast.Import, ast.ImportFrom)


@dataclass
class _Piece:
    """One top-level statement, or one name of an import."""

    node: ast.stmt
    binds: set[str]
    #: The methods to keep, if this is a class of tests.
    tests: set[str] = field(default_factory=set)
    kept: bool = False


def _symbols(source: str) -> tuple[set[str], set[str]]:
    """The global names that some code binds, and those that it reads."""
    top = symtable.symtable(source, "<test>", "exec")
    bound = {s.get_name() for s in top.get_symbols() if s.is_assigned() or s.is_imported()}
    read, tables = set(), [top]
    for table in tables:
        tables += table.get_children()
        symbols = (s for s in table.get_symbols() if table is top or s.is_global())
        read |= {s.get_name() for s in symbols if s.is_referenced()}
    return bound, read


def _changed_in_place(statement: ast.stmt) -> Iterator[str]:
    """The X of `X[key] = ...`, `X.name = ...` and `X.append(...)`."""
    for node in ast.walk(statement):
        inner: ast.AST = node
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            inner = node.value.func
        elif not isinstance(getattr(node, "ctx", None), ast.Store):
            continue
        if isinstance(inner, (ast.Attribute, ast.Subscript)):
            while isinstance(inner, (ast.Attribute, ast.Subscript)):
                inner = inner.value
            if isinstance(inner, ast.Name):
                yield inner.id


def _is_test(node: ast.AST) -> bool:
    return isinstance(node, _DEFINITIONS) and node.name.lower().startswith("test")


class Source:
    """A file of tests or helpers, of which only what `want` asks for is sent.

    A file that has another name on the target needs its `package`, for its relative imports.
    """

    def __init__(self, path: Path, package: tuple[str, ...] = ()) -> None:
        self.path = path
        self._package = package
        self._text = Text(path.read_bytes())
        self.tree = ast.parse(self._text.data)
        self._pieces = [piece for node in self.tree.body for piece in self._split(node)]
        self._extras: list[str] = []
        imported = {n for p in self._pieces if isinstance(p.node, _IMPORTS) for n in p.binds}
        for piece in self._pieces:
            if not isinstance(piece.node, _DEFINITIONS):
                piece.binds |= set(_changed_in_place(piece.node)) - imported

    def want(self, names: Iterable[str]) -> None:
        """Keep these names, such as "helper" or "TestThing.test_one", and all that they use."""
        for dotted in names:
            name, _, method = dotted.partition(".")
            for piece in self._pieces:
                if name in piece.binds and (not piece.kept or {method} - piece.tests - {""}):
                    piece.kept = True
                    piece.tests.add(method)
                    self.want(_symbols(self._render(piece))[1])

    def add_expression(self, expression: ast.expr) -> str:
        """Append a function that evaluates `expression`, and return its name."""
        source = ast.unparse(expression)
        if source not in self._extras:
            self._extras.append(source)
            self.want(_symbols(source)[1])
        return f"_issi_value{self._extras.index(source)}"

    def render(self) -> str:
        """The kept statements, with blank lines in place of the rest."""
        result = ""
        for piece in self._pieces:
            if piece.kept:
                gap = self._first_line(piece.node) - 1 - result.count("\n")
                result += "\n" * gap if gap > 0 or not result else "; "
                result += self._render(piece)
        extras = (f"\n_issi_value{n} = lambda: ({text})" for n, text in enumerate(self._extras))
        return result + "".join(extras) + "\n"

    def _split(self, node: ast.stmt) -> Iterator[_Piece]:
        if isinstance(node, _DEFINITIONS):
            yield _Piece(node, {node.name})
        elif isinstance(node, _IMPORTS):
            if isinstance(node, ast.ImportFrom) and 0 < node.level <= len(self._package):
                parent = self._package[: len(self._package) + 1 - node.level]
                node.module, node.level = ".".join(filter(None, [*parent, node.module])), 0
            for alias in node.names:
                one = type(node)(**{**vars(node), "names": [alias]})
                yield _Piece(one, {alias.asname or alias.name.partition(".")[0]})
        else:
            yield _Piece(node, _symbols(ast.unparse(node))[0])

    @staticmethod
    def _first_line(node: ast.stmt) -> int:
        return min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])

    def _span(self, node: ast.stmt) -> tuple[int, int]:
        """Where a statement is, with its decorators."""
        start, end = self._text.span(node)
        decorators = getattr(node, "decorator_list", None)
        return (self._decorator_span(decorators[0])[0] if decorators else start), end

    def _decorator_span(self, decorator: ast.expr) -> tuple[int, int]:
        start, end = self._text.span(decorator)
        return self._text.data.rindex(b"@", 0, start), end

    def _render(self, piece: _Piece) -> str:
        if isinstance(piece.node, _IMPORTS):
            return ast.unparse(piece.node)
        return self._text.edited(*self._span(piece.node), self._edits(piece.node, piece.tests))

    def _edits(self, node: ast.stmt, tests: set[str]) -> Iterator[Edit]:
        """Drop what is the host's alone: marks, fixture decorators and unselected methods."""
        for decorator in getattr(node, "decorator_list", []):
            if _is_test(node) or "fixture" in ast.unparse(decorator):
                yield self._text.blank(*self._decorator_span(decorator))
        if isinstance(node, ast.ClassDef) and _is_test(node):
            for member in node.body:
                if _is_test(member) and getattr(member, "name", "") not in tests:
                    yield self._text.blank(*self._span(member), b"pass")
                else:
                    yield from self._edits(member, tests)
        else:
            yield from explain_asserts(self._text, node)
