"""Runs one test on the target: sets up its fixtures, calls it, and tears them down."""

import gc

import issi_link
import pytest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    # A module, a name in it, and the names of the function's arguments.
    Call = tuple[str, str, tuple[str, ...]]

try:
    from micropython import heap_lock, heap_unlock  # type: ignore[attr-defined]
except ImportError:  # CircuitPython
    heap_lock = heap_unlock = int


def find(module: str, name: str) -> "Any":
    return getattr(__import__(module, None, None, ["_"]), name)


class _Request:
    def __init__(self, test: "_Test", param: "Any") -> None:
        self.param = param
        self.addfinalizer = test.finalizers.append


class _Test:
    def __init__(self) -> None:
        self.values: "dict[str, Any]" = {}
        self.finalizers: "list[Callable[[], Any]]" = []
        self._instance: "Any" = None

    def call(self, call: "Call", param: "Any" = None) -> "Any":
        module, qualname, names = call
        owner, _, name = qualname.rpartition(".")
        self.values["request"] = _Request(self, param)
        function = getattr(self._method_owner(module, owner), name) if owner else find(module, name)
        return function(**{name: self.values[name] for name in names})

    def set_up(self, name: str, call: "Call | None", param: "Any") -> None:
        value = self.call(call, param) if call else param
        if call and type(value).__name__ == "generator":
            generator = value
            value = next(generator)
            self.finalizers.append(lambda: list(generator))
        self.values[name] = value

    def tear_down(self) -> None:
        heap_lock()  # so that there is a lock to undo, if the test left none
        while heap_unlock():
            pass
        if self.finalizers:
            try:
                self.finalizers.pop()()
            finally:
                self.tear_down()

    def _method_owner(self, module: str, name: str) -> "Any":
        if self._instance is None:
            self._instance = find(module, name)()
            if hasattr(self._instance, "setup_method"):
                self._instance.setup_method()
            if hasattr(self._instance, "teardown_method"):
                self.finalizers.append(self._instance.teardown_method)
        return self._instance


def shimmed_bench(test: _Test) -> "Any":
    """The unix port: the shims must be in place before the test's module is imported."""
    bench = local_bench(test)
    bench.install()
    test.finalizers.append(bench.uninstall)
    return bench


def local_bench(test: _Test) -> "Any":
    """A bare board: the models run here, and no real pin is touched."""
    return find("issi_sim", "Bench")()


def remote_bench(test: _Test) -> "Any":
    """The emulator: the firmware's own buses and pins, with the models on the host."""
    bench = find("issi_remote_bench", "RemoteBench")()
    test.finalizers.append(bench._close)
    return bench


def run(make_bench: "Any", steps: "Callable[[], Any]", call: "Call", collect: bool) -> None:
    """`steps()` lists the parameters and fixtures as (name, call or None, parameter)."""
    if collect:
        gc.collect()
    test = _Test()
    try:
        if make_bench:
            test.values["bench"] = make_bench(test)
        for step in steps():
            test.set_up(*step)
        if hasattr(test.call(call), "send"):
            pytest.fail("a test cannot be a coroutine or a generator: use bench.run()")
    except SystemExit:  # it would restart a board
        pytest.fail("the test raised SystemExit")
    finally:
        test.tear_down()
    issi_link.send("passed")
