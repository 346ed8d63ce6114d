"""What `import pytest` gives a test on the target."""

import re

import issi_link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# On the emulator the models raise on the host. This fetches such an error, if `raises` wants it.
_model_error: "Any" = None


class Skipped(BaseException):
    pass


class Failed(BaseException):
    pass


class XFailed(BaseException):
    pass


def skip(reason: str = "") -> None:
    raise Skipped(reason)


def fail(reason: str = "", pytrace: bool = True) -> None:
    raise Failed(reason)


def xfail(reason: str = "") -> None:
    raise XFailed(reason)


def importorskip(name: str, reason: str = "") -> "Any":
    try:
        return __import__(name, None, None, ["_"])
    except ImportError:
        raise Skipped(reason or "the target cannot import " + name)


def _note(first_line: int, last_line: int, shape: str, *values: "Any") -> bool:
    """Tell the host what an `assert` that is about to fail has compared."""
    issi_link.send("note", first_line, last_line, shape, tuple(repr(value) for value in values))
    return False


def _matches(pattern: str, text: str) -> bool:
    try:
        if "{" not in pattern and "\\b" not in pattern and re.search(pattern, text):
            return True
    except Exception:
        pass
    # The target's `re` knows only part of the syntax, so the host has the last word.
    return issi_link.call("search", pattern, text)


class raises:
    def __init__(self, expected: "Any", match: "str | None" = None) -> None:
        self._expected = expected
        self._pattern = match
        self.type = self.value = None

    def __enter__(self) -> "raises":
        return self

    def __exit__(self, kind: "Any", value: "Any", _: "Any") -> bool:
        on_host = _model_error and _model_error(self._expected)
        if on_host:
            kind, value = type(on_host), on_host
        if kind is None:
            raise Failed("DID NOT RAISE %r" % (self._expected,))
        if not issubclass(kind, self._expected):
            return False
        self.type, self.value = kind, value
        return self._pattern is None or self.match(self._pattern)

    def match(self, pattern: str) -> bool:
        if not _matches(pattern, str(self.value)):
            raise AssertionError("pattern %r does not match %r" % (pattern, str(self.value)))
        return True


class approx:
    def __init__(self, expected: "Any", rel: "Any" = None, abs: "Any" = None) -> None:
        self._expected = expected
        # As in pytest, `abs` alone turns the relative tolerance off.
        self._relative = rel if rel is not None else 1e-6 if abs is None else 0
        self._absolute = 1e-12 if abs is None else abs

    def __eq__(self, actual: "Any") -> bool:
        expected = self._expected
        if isinstance(expected, dict):
            return set(actual) == set(expected) and all(
                self._near(actual[key], expected[key]) for key in expected
            )
        if isinstance(expected, (list, tuple)):
            if not isinstance(actual, (list, tuple)) or len(actual) != len(expected):
                return False
            return all(self._near(a, e) for a, e in zip(actual, expected))
        return self._near(actual, expected)

    def __ne__(self, actual: "Any") -> bool:
        return not self == actual

    def __repr__(self) -> str:
        return "approx(%r, rel=%g, abs=%g)" % (self._expected, self._relative, self._absolute)

    def _near(self, actual: "Any", expected: "Any") -> bool:
        if actual == expected:
            return True
        if not isinstance(actual, (int, float)) or not isinstance(expected, (int, float)):
            return False
        return abs(actual - expected) <= max(self._relative * abs(expected), self._absolute)


class param:
    def __init__(self, *values: "Any", **_: "Any") -> None:
        self.values = values


class _Mark:
    """Marks are the host's business, but their lists may hold values that only code can build."""

    def __init__(self, rows: "Any" = None) -> None:
        self._rows = rows

    def __getattr__(self, name: str) -> "_Mark":
        return self

    def __call__(self, *arguments: "Any", **options: "Any") -> "_Mark":
        return _Mark(arguments[1] if len(arguments) > 1 else options.get("params"))

    def pick(self, index: int, column: int, width: int) -> "Any":
        row = list(self._rows)[index]
        return row.values[column] if isinstance(row, param) else row if width == 1 else row[column]


mark = fixture = _Mark()
