"""The hooks of a pytest run whose target is not the host."""

import functools
from collections import Counter
from collections.abc import Generator
from typing import Any

import pytest

from issi_tools import targets
from issi_tools.errors import CommandError, UsageError
from issi_tools.remote_tests.marks import FEATURES, deselect, needs
from issi_tools.remote_tests.runner import Runner, TargetGone

_SECONDS = {"micropython": 60.0, "serial": 60.0, "emulator": 300.0}


class TargetPlugin:
    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._left_out: Counter[str] = Counter()
        self._ran = 0
        try:
            self._check_options(config.option)
            self._target = targets.open_target(
                config.option.issi_target, config.option.issi_firmware
            )
        except CommandError as error:
            raise pytest.UsageError(str(error)) from None
        config.add_cleanup(self._target.close)
        seconds = config.option.issi_target_timeout or _SECONDS[self._target.kind]
        self._runner = Runner(self._target, config, seconds)

    def _check_options(self, option: Any) -> None:
        targets.check_options(option.issi_target, option.issi_firmware)
        kind = targets.target_kind(option.issi_target)
        self._chips = [targets.parse_chip(text) for text in option.issi_chip]
        if self._chips and kind != "serial":
            raise UsageError("--chip names a chip wired to a board, so --target must be its port")
        if option.issi_target_timeout is not None and not option.issi_target_timeout > 0:
            raise UsageError("--target-timeout must be more than 0 seconds")
        if kind == "serial" and getattr(option, "numprocesses", None):
            raise UsageError("a board runs one test at a time: leave out -n")

    def pytest_report_header(self) -> str:
        wired = f", wired to {', '.join(map(str, self._chips))}" if self._chips else ""
        return f"target: {self._target.description}{wired}"

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        reasons = {item: self._why_not(item) for item in items}
        self._left_out.update(filter(None, reasons.values()))
        deselect(self._config, items, [item for item in items if reasons[item]])

    def _why_not(self, item: pytest.Item) -> str | None:
        wanted = needs(item)
        if unknown := wanted - set(FEATURES):
            raise pytest.UsageError(
                f"{item.nodeid} needs {min(unknown)!r}; the features are {', '.join(FEATURES)}"
            )
        if item.get_closest_marker("host"):
            return "host"
        lacking = wanted - self._target.features - ({"chip"} if self._chips else set())
        return min(lacking, default=None)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, object, object]:
        if not self._config.option.collectonly:
            try:
                self._runner.ship(session.items)
            except CommandError as error:
                raise pytest.UsageError(str(error)) from None
            for item in session.items:
                # The fixtures run on the target with the test, so the host sets none up.
                item.setup = functools.partial(self._set_up, item)  # type: ignore[method-assign]
                item.runtest = functools.partial(self._run, item)  # type: ignore[method-assign]
        return (yield)

    def _set_up(self, item: pytest.Item) -> None:
        try:
            self._runner.prepare(item)
        except TargetGone as gone:
            pytest.exit(f"no more tests can run: {gone}", pytest.ExitCode.INTERRUPTED)

    def _run(self, item: pytest.Item) -> None:
        __tracebackhide__ = True
        self._ran += 1
        self._runner.run(item)

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self._config.pluginmanager.has_plugin("dsession"):  # xdist's workers did the counting
            terminalreporter.write_line(f"tests ran on {self._target.description}")
            return
        line = f"{self._ran} test{'s' * (self._ran != 1)} ran on {self._target.description}"
        if self._left_out:
            counts = (f"{name} {count}" for name, count in self._left_out.most_common())
            line += f"; deselected for want of: {', '.join(counts)}"
        terminalreporter.write_line(line)
