"""The host's half of the console protocol; board/issi_link.py is the target's.

A run is the raw REPL's: output, 04h, a traceback or nothing, 04h. Within the output, a line that
starts with 18h is a message for the host, which answers with one line of printable ASCII.
"""

import array
import ast
import base64
import codecs
import json
import math
import re
from collections.abc import Callable
from typing import Any

_END = b"\x04"
_MESSAGE = b"\x18"
_SPECIAL = re.compile(rb"[\x04\x18]")
_LINE_END = re.compile(rb"[\x04\n]")
_BRACKETS: dict[type, str] = {list: "[%s]", tuple: "(%s)", set: "set([%s])"}
# A display's items all go on the stack, and CircuitPython's holds only a few hundred.
_ITEMS_AT_ONCE = 32
_CONSTRUCTORS: dict[str, Callable[..., Any]] = {
    "array": array.array,
    "bytearray": bytearray,
    "range": range,
    "set": set,
}


class _Reprs(ast.NodeTransformer):
    """Folds the reprs of plain data that are not literals."""

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Constant(float(node.id)) if node.id in ("inf", "nan") else node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if not isinstance(node.func, ast.Name) or node.func.id not in _CONSTRUCTORS:
            return node
        arguments = [ast.literal_eval(self.visit(argument)) for argument in node.args]
        return ast.Constant(_CONSTRUCTORS[node.func.id](*arguments))


def decode(text: str) -> Any:
    """The value of a repr from the target. Raises ValueError if that is not plain data."""
    try:
        return ast.literal_eval(_Reprs().visit(ast.parse(text, mode="eval")))
    except (SyntaxError, TypeError, ValueError):
        raise ValueError(f"only plain data can go to the host, not {text[:200]}") from None


class Expression(str):
    """Source that the target evaluates, in place of a value that is not plain data."""


def _refuse(value: object) -> str:
    raise TypeError(f"only plain data can go to the target, not a {type(value).__name__}")


def literal(value: Any, other: Callable[[Any], str] = _refuse) -> str:
    """ASCII source that gives `value` on any target. `other` writes what is not plain data."""
    kind = type(value)
    if kind is Expression:
        return value
    if kind is float and not math.isfinite(value):
        return f"float('{value}')"
    if value is None or kind in (bool, int, float, str, bytes, bytearray, range):
        return ascii(value)
    if kind is dict:
        pairs = (f"{literal(key, other)}:{literal(item, other)}" for key, item in value.items())
        return "{" + ",".join(pairs) + "}"
    if kind in _BRACKETS:
        items = [literal(item, other) + "," for item in value]
        starts = range(0, len(items) or 1, _ITEMS_AT_ONCE)
        parts = (_BRACKETS[kind] % "".join(items[at : at + _ITEMS_AT_ONCE]) for at in starts)
        return ("|" if kind is set else "+").join(parts)
    return other(value)


def _survives_json(value: object) -> bool:
    if type(value) is list:
        return all(map(_survives_json, value))
    if type(value) is float:
        return math.isfinite(value)
    if type(value) is str:
        return value.isascii()
    return value is None or type(value) in (bool, int)


def answer(value: object) -> str:
    """A tag and `value`, in the form that the target reads fastest: `eval` is its last resort."""
    if type(value) is bytes:
        return "b" + base64.b64encode(value).decode()
    if _survives_json(value):
        return "j" + json.dumps(value, separators=(",", ":"))
    return "e" + literal(value)


def refusal(error: BaseException) -> str:
    """The answer that raises `error` on the target, as the nearest class that is known there."""
    names = [kind.__name__ for kind in type(error).__mro__]
    number = getattr(error, "errno", None)
    return "x" + literal((names, number or str(error)))


class Run:
    """Sorts the console's bytes, as they come, into output, messages and the traceback."""

    def __init__(
        self, on_output: Callable[[str], object], on_message: Callable[[str], None]
    ) -> None:
        self._on_output = on_output
        self._on_message = on_message
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._printing = True
        self.unread = b""
        self.traceback: str | None = None

    @property
    def ended(self) -> bool:
        return self.traceback is not None

    def feed(self, data: bytes) -> None:
        self.unread += data
        while self._printing and self._take_one():
            pass
        if not self._printing and not self.ended and _END in self.unread:
            text, _, self.unread = self.unread.partition(_END)
            self.traceback = text.decode(errors="replace").replace("\r\n", "\n")

    def _take_one(self) -> bool:
        """Handle what is at the front of the unread bytes; false if more must come first."""
        if self.unread.startswith(_END):
            self._printing, self.unread = False, self.unread[1:]
        elif self.unread.startswith(_MESSAGE):
            end = _LINE_END.search(self.unread)
            if not end:
                return False
            line, self.unread = self.unread[1 : end.start()], self.unread[end.start() :]
            if end[0] != _END:  # else Ctrl-C cut the message short
                self.unread = self.unread[1:]
                whole = line.rpartition(_MESSAGE)[2]  # one that was cut short may precede it
                self._on_message(whole.decode(errors="replace").rstrip("\r"))
        else:
            special = _SPECIAL.search(self.unread)
            # A last CR waits, as it may be half of a CR LF.
            count = special.start() if special else len(self.unread.removesuffix(b"\r"))
            if not count:
                return False
            text, self.unread = self.unread[:count], self.unread[count:]
            self._on_output(self._decoder.decode(text).replace("\r\n", "\n"))
        return True
