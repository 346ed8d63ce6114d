"""Rewrites `assert` so that a failure on the target reports the values that it compared.

    assert a == b   becomes   assert ((_v0 := (a)) == (_v1 := (b)) or note(..., _v0, _v1))

An assertion that holds allocates nothing more than it did, so heap tests are not disturbed.
The edits are made in the text, which keeps the line numbers.
"""

import ast
import itertools
from collections.abc import Iterable, Iterator

#: Replace the bytes from one offset to another.
Edit = tuple[int, int, bytes]


class Text:
    """Source as bytes, which is what the syntax tree's columns count."""

    def __init__(self, data: bytes) -> None:
        self.data = data.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
        self._starts = [0, *itertools.accumulate(len(line) + 1 for line in self.data.split(b"\n"))]

    def span(self, node: ast.expr | ast.stmt) -> tuple[int, int]:
        assert node.end_lineno and node.end_col_offset is not None
        return (
            self._starts[node.lineno - 1] + node.col_offset,
            self._starts[node.end_lineno - 1] + node.end_col_offset,
        )

    def blank(self, start: int, end: int, filler: bytes = b"") -> Edit:
        return start, end, filler + b"\n" * self.data.count(b"\n", start, end)

    def edited(self, start: int, end: int, edits: Iterable[Edit]) -> str:
        """A stretch of the text. Insertions at one offset are made in the order given."""
        result = b""
        for at, until, replacement in sorted(edits, key=lambda edit: edit[0]):
            result += self.data[start:at] + replacement
            start = until
        return (result + self.data[start:end]).decode()


def _terms(condition: ast.expr) -> tuple[list[ast.expr], str]:
    """The parts whose values are worth showing, and the condition with _v0 and _v1 for them."""
    first, second = ast.Name("_v0"), ast.Name("_v1")
    if isinstance(condition, ast.Compare):
        # Of a chain, only the first two terms are sure to have been evaluated.
        shape = ast.Compare(first, condition.ops, [second, *condition.comparators[1:]])
        return [condition.left, condition.comparators[0]], ast.unparse(shape)
    if isinstance(condition, ast.Call) and 1 <= len(condition.args) <= 2:
        if not any(isinstance(term, (ast.Starred, ast.GeneratorExp)) for term in condition.args):
            arguments: list[ast.expr] = [first, second]
            call = ast.Call(condition.func, arguments[: len(condition.args)], condition.keywords)
            return condition.args, ast.unparse(call)
    if isinstance(condition, ast.UnaryOp) and isinstance(condition.op, ast.Not):
        return [condition.operand], "not _v0"
    return [condition], "_v0"


def _explain(text: Text, statement: ast.Assert) -> Iterator[Edit]:
    test = statement.test
    joined = isinstance(test, ast.BoolOp) and isinstance(test.op, ast.And)
    for condition in getattr(test, "values", []) if joined else [test]:
        terms, shape = _terms(condition)
        start, end = text.span(condition)
        yield start, start, b"("
        for number, term in enumerate(terms):
            left, right = text.span(term)
            yield left, left, b"(_v%d := (" % number
            yield right, right, b"))"
        values = ", ".join(f"_v{number}" for number in range(len(terms)))
        lines = f"{statement.lineno}, {statement.end_lineno}"
        yield end, end, f" or __import__('pytest')._note({lines}, {shape!a}, {values}))".encode()


def explain_asserts(text: Text, node: ast.AST) -> Iterator[Edit]:
    """The edits for every `assert` under `node`."""
    if isinstance(node, ast.Assert):
        yield from _explain(text, node)
    elif not any("viper" in ast.unparse(d) for d in getattr(node, "decorator_list", [])):
        for child in ast.iter_child_nodes(node):
            yield from explain_asserts(text, child)
