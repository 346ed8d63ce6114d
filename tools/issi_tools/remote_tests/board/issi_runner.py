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
    def __init__(self, test: "Test", param: "Any") -> None:
        self.param = param
        self.addfinalizer = test.finalizers.append


class Test:
    """A Pico's stack holds under thirty calls, so this makes none of the test's calls itself.

    The host's line of source does, from the top level, and puts each value in `result`.
    """

    def __init__(self) -> None:
        self.finalizers: "list[Callable[[], Any]]" = []
        self.result: "Any" = None
        self._values: "dict[str, Any]" = {}
        self._arguments: "dict[str, Any]" = {}
        self._instance: "Any" = None

    def __enter__(self) -> "Test":
        return self

    def __exit__(self, kind: "Any", *_: "Any") -> None:
        heap_lock()  # so that there is a lock to undo, if the test left none
        while heap_unlock():
            pass
        self._tear_down()
        if kind is SystemExit:  # it would restart a board
            pytest.fail("the test raised SystemExit")
        if kind is None:
            issi_link.send("passed")

    def calls(self, make_bench: "Any", steps: "Callable[[], Any]", test: "Call") -> "Any":
        """Each function to call and its arguments: the fixtures, and then the test.

        `steps()` lists the parameters and fixtures as (name, call or None, parameter).
        """
        if make_bench:
            self._values["bench"] = make_bench(self)
        for name, call, value in steps():
            if call:
                yield self._prepare(call, value)
                value = self._started(self.result)
            self._values[name] = value
        yield self._prepare(test, None)
        if hasattr(self.result, "send"):
            pytest.fail("a test cannot be a coroutine or a generator: use bench.run()")

    def _prepare(self, call: "Call", param: "Any") -> "Any":
        module, qualname, names = call
        owner, _, name = qualname.rpartition(".")
        function = getattr(self._method_owner(module, owner), name) if owner else find(module, name)
        self._values["request"] = _Request(self, param)
        self._arguments = {name: self._values[name] for name in names}
        return function, self._arguments

    def _started(self, fixture: "Any") -> "Any":
        if type(fixture).__name__ != "generator":
            return fixture
        self.finalizers.append(lambda: list(fixture))
        return next(fixture)

    def _method_owner(self, module: str, name: str) -> "Any":
        if self._instance is None:
            self._instance = find(module, name)()
            if hasattr(self._instance, "setup_method"):
                self._instance.setup_method()
            if hasattr(self._instance, "teardown_method"):
                self.finalizers.append(self._instance.teardown_method)
        return self._instance

    def _tear_down(self) -> None:
        if self.finalizers:
            try:
                self.finalizers.pop()()
            finally:
                self._tear_down()
            return
        # The top level keeps its names until the next test, and must not keep this one's RAM.
        self._values.clear()
        self._arguments.clear()
        self.result = self._instance = None


def shimmed_bench(test: Test) -> "Any":
    """The unix port: the shims must be in place before the test's module is imported."""
    bench = find("issi_sim", "Bench")()
    bench.install()
    test.finalizers.append(bench.uninstall)
    return bench


def local_bench(test: Test) -> "Any":
    """A bare board: the models run here, and no real pin is touched."""
    gc.collect()
    return find("issi_sim", "Bench")()


def remote_bench(test: Test) -> "Any":
    """The emulator: the firmware's own buses and pins, with the models on the host."""
    gc.collect()
    bench = find("issi_remote_bench", "RemoteBench")()
    test.finalizers.append(bench._close)
    return bench
