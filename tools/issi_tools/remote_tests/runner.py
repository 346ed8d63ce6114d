"""Runs collected tests on an open target, each from a clean state."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, cast

import pytest

from issi_tools.errors import CommandError
from issi_tools.remote_tests import failures
from issi_tools.remote_tests.cases import Case, NotPortable
from issi_tools.remote_tests.marks import needs
from issi_tools.remote_tests.proxies import Proxies
from issi_tools.remote_tests.shipment import Shipment
from issi_tools.targets import RemoteError, Target, TargetError, TargetTimeout

if TYPE_CHECKING:
    from issi_tools.targets.emulated import EmulatorTarget

_ON_BOARD = Path(__file__).parent / "board"
_MODULES = {
    "pytest": _ON_BOARD / "small_pytest.py",
    "issi_runner": _ON_BOARD / "issi_runner.py",
    "issi_remote_bench": _ON_BOARD / "issi_remote_bench.py",
}
_BENCHES = {"micropython": "shimmed_bench", "serial": "local_bench", "emulator": "remote_bench"}
_RUN = """\
with issi_runner.Test() as t:
 for f, a in t.calls({bench},{case}): t.result = f(**a)
"""
# Tests of these use the board's real peripherals, which only a reset is sure to release.
_HARDWARE = {"rp2", "board", "chip"}


class TargetGone(Exception):
    """The target cannot be brought back, so no more tests can run."""


class Runner:
    def __init__(self, target: Target, config: pytest.Config, seconds: float) -> None:
        self._target = target
        self._emulated = cast("EmulatorTarget", target) if target.kind == "emulator" else None
        self._config = config
        self._seconds = seconds
        self._cases: dict[pytest.Item, Case | NotPortable] = {}
        self._file: Path | None = None
        self._clean = True
        self._passed = False
        self._note: failures.Note | None = None
        target.handlers.update(
            note=lambda *fields: setattr(self, "_note", failures.Note(*fields)),
            passed=lambda: setattr(self, "_passed", True),
            unclean=lambda: setattr(self, "_clean", False),
            search=lambda pattern, text: bool(re.search(pattern, text)),
        )

    def ship(self, items: Sequence[pytest.Item]) -> None:
        """Make all that these tests need importable on the target."""
        shipment = Shipment(self._config.rootpath.resolve())
        for item in items:
            try:
                self._cases[item] = Case(item, shipment)
            except NotPortable as reason:
                self._cases[item] = reason
        for name, path in _MODULES.items():
            self._target.add_module(name, path)
        for name, source, origin in shipment.contents():
            self._target.add_module(name, source, origin)

    def prepare(self, item: pytest.Item) -> None:
        """Reset the target if the last test may have left something behind, or filled its RAM."""
        case = self._cases[item]
        if isinstance(case, NotPortable):
            pytest.fail(f"{case}; mark the test with @pytest.mark.host", pytrace=False)
        try:
            if self._reset_for(case) or self._file is None:
                self._target.exec("import issi_runner", timeout=max(self._seconds, 60))
        except CommandError as error:
            raise TargetGone(str(error)) from None
        self._file, self._clean = case.file, True

    def _reset_for(self, case: Case) -> bool:
        clean = self._clean and not self._target.lost
        if self._emulated and not (clean and Proxies(self._emulated).pins_at_rest):
            self._emulated.hard_reset()
        elif not clean or self._file not in (None, case.file):
            self._target.soft_reset()
        else:
            return False
        return True

    def run(self, item: pytest.Item) -> None:
        """Run the test's body, and raise here what it raised there."""
        __tracebackhide__ = True
        target, case = self._target, cast(Case, self._cases[item])
        proxies = Proxies(self._emulated) if self._emulated else None
        wanted = target.kind != "serial" or "bench" in getattr(item, "fixturenames", ())
        bench = f"issi_runner.{_BENCHES[target.kind]}" if wanted else None
        source = _RUN.format(bench=bench, case=case.arguments)
        self._note, self._passed = None, False
        self._clean = not needs(item) & _HARDWARE
        error = None
        try:
            target.exec(source, timeout=self._seconds, on_output=sys.stdout.write)
        except TargetError as caught:
            error = caught
        if proxies and not target.lost:
            self._raise_model_error(proxies, error)
        if error or not self._passed:
            self._raise(error)

    def _raise_model_error(self, proxies: Proxies, error: TargetError | None) -> None:
        """A broken datasheet rule comes first: whatever else went wrong followed from it."""
        __tracebackhide__ = True
        try:
            proxies.check()
        except Exception:
            self._clean = self._clean and not error
            raise

    def _raise(self, error: TargetError | None) -> NoReturn:
        __tracebackhide__ = True
        if isinstance(error, RemoteError):
            self._clean = self._clean and error.type_name == "Skipped"
            failures.raise_at(failures.as_exception(error, self._note, self._config), error)
        self._clean = False
        if isinstance(error, TargetTimeout):
            message = f"the test hung: {error} (--target-timeout sets the limit)"
            failure = pytest.fail.Exception(message, pytrace=bool(error.interrupted))
            failures.raise_at(failure, error.interrupted)
        reason = error or f"{self._target.place} stopped before the end of the test"
        raise pytest.fail.Exception(str(reason), pytrace=False)
