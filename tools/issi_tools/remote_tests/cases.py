"""Turns a collected test into the line of source that runs it on the target."""

import ast
import inspect
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pytest

from issi_tools.remote_tests.shipment import Shipment
from issi_tools.targets import wire

_ON_TARGET = ("bench", "request")
_ParameterSet = type(pytest.param())


class NotPortable(Exception):
    """The test cannot be sent to a target."""


def _file_of(function: Any) -> Path:
    return Path(inspect.unwrap(function).__code__.co_filename).resolve()


def _argument_names(names: str | Sequence[str]) -> list[str]:
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)


def _columns(row: Any, width: int) -> Sequence[Any]:
    return row.values if isinstance(row, _ParameterSet) else [row] if width == 1 else row


class Case:
    """`arguments` is the source of the `steps` and `test` of the target's `Test.calls`."""

    def __init__(self, item: pytest.Item, shipment: Shipment) -> None:
        if not isinstance(item, pytest.Function):
            raise NotPortable("only test functions can run on a target")
        self._item = item
        self._shipment = shipment
        self._parameters = item.callspec.params if hasattr(item, "callspec") else {}
        self._steps: dict[str, str] = {}
        self.file = _file_of(item.function)
        for name in item.fixturenames:
            if self._is_the_projects(name) or name == "bench":
                self._resolve(name)
        test = self._call(item.function, item._fixtureinfo.argnames)
        steps = "".join(f"({name!r},{step})," for name, step in self._steps.items())
        self.arguments = f"lambda:({steps}),{test}"

    def _definition(self, name: str) -> Any:
        """The fixture of this name, unless it is only how pytest passes a parameter."""
        definitions = self._item._fixtureinfo.name2fixturedefs.get(name)
        if definitions and definitions[-1].func.__name__ != "get_direct_param_fixture_func":
            return definitions[-1]
        return None

    def _is_the_projects(self, name: str) -> bool:
        definition = self._definition(name)
        return definition is not None and self._shipment.owns(_file_of(definition.func))

    def _call(self, function: Any, argnames: Sequence[str]) -> str:
        for name in argnames:
            self._resolve(name)
        module, source = self._shipment.test_file(_file_of(function))
        qualname = function.__qualname__
        if "<" in qualname:
            raise NotPortable(f"{qualname} is not defined at the top of its module")
        source.want([qualname])
        return f"({module!r},{qualname!r},{tuple(argnames)!r})"

    def _resolve(self, name: str) -> None:
        if name in self._steps or name == "request":
            return
        definition = self._definition(name)
        if self._is_the_projects(name):
            if name in definition.argnames:
                raise NotPortable(f"the fixture {name} wraps another of the same name")
            call = self._call(definition.func, definition.argnames)
            self._steps[name] = f"{call},{self._parameter(name)}"
        elif definition is None and name in self._parameters:
            self._steps[name] = f"None,{self._parameter(name)}"
        elif name not in _ON_TARGET:
            raise NotPortable(
                f"the fixture {name} " + ("is the host's" if definition else "is unknown")
            )

    def _parameter(self, name: str) -> str:
        value = self._parameters.get(name)
        try:
            return wire.literal(value, self._by_name)
        except TypeError:
            return self._from_decorator(name, value)

    def _by_name(self, value: Any) -> str:
        """A class or function, as the target can import it."""
        module, name = getattr(value, "__module__", ""), getattr(value, "__qualname__", "<")
        if name.isidentifier() and getattr(sys.modules.get(module), name, None) is value:
            if module == "builtins":
                return name
            if module == self._item.module.__name__:
                module, source = self._shipment.test_file(self._item.path.resolve())
                source.want([name])
            elif not self._shipment.module(module, {name}):
                raise TypeError(name)
            return f"issi_runner.find({module!r},{name!r})"
        raise TypeError(name)

    def _from_decorator(self, name: str, value: Any) -> str:
        """Have the target evaluate the decorator that listed `value`, and pick the same entry."""
        for function, names, rows in self._listings(name):
            column = names.index(name)
            found = (n for n, row in enumerate(rows) if _columns(row, len(names))[column] is value)
            index = next(found, None)
            decorator = self._decorator(function, name)
            if index is not None and decorator:
                module, source = self._shipment.test_file(_file_of(function))
                listing = f"issi_runner.find({module!r},{source.add_expression(decorator)!r})()"
                return f"{listing}.pick({index},{column},{len(names)})"
        raise NotPortable(f"the parameter {name}={value!r} cannot be rebuilt on the target")

    def _listings(self, name: str) -> Iterator[tuple[Any, list[str], Any]]:
        for mark in self._item.iter_markers("parametrize"):
            if len(mark.args) > 1 and name in _argument_names(mark.args[0]):
                yield self._item.function, _argument_names(mark.args[0]), mark.args[1]
        definition = self._definition(name)
        if definition and definition.params:
            yield definition.func, [name], definition.params

    def _decorator(self, function: Any, name: str) -> ast.expr | None:
        source = self._shipment.test_file(_file_of(function))[1]
        for node in ast.walk(source.tree):
            if isinstance(node, ast.FunctionDef) and node.name == function.__name__:
                for decorator in node.decorator_list:
                    made = eval(ast.unparse(decorator), function.__globals__)
                    if not isinstance(made, pytest.MarkDecorator):
                        return decorator  # a fixture's
                    if made.name == "parametrize" and name in _argument_names(made.args[0]):
                        return decorator
        return None
