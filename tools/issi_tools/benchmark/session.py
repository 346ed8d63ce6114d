"""Runs the on-target jobs, each in a fresh interpreter, and collects their laps."""

import contextlib
import importlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from issi_sim import Bench
from issi_tools import paths, targets
from issi_tools.benchmark.board.rig import MARK_PIN, NO_WIRE_PIN
from issi_tools.benchmark.chips import Chip
from issi_tools.benchmark.timing import Lap, Timing, summarise
from issi_tools.catalogue import library
from issi_tools.errors import CommandError

_BOARD = Path(__file__).parent / "board"
_JOB_SECONDS = 300
_EMULATED_CPU_HZ = 125_000_000
# The emulator repeats itself, so it runs once with the wire and once without. Elsewhere it takes
# several rounds to see past interrupts and the scheduler.
ROUNDS = {"emulator": 2, "serial": 3, "micropython": 9, "host": 5}
_PEER_MODULES = ("adafruit_is31fl3731", "adafruit_is31fl3741", "adafruit_register")


class JobFailed(CommandError):
    """A job raised, or a driver sent what the datasheet does not allow. The others can go on."""


class PinStopwatch:
    """Turns each pulse on the mark pin into a Lap."""

    def __init__(self, bench: Bench) -> None:
        self.laps: list[Lap] = []
        self._bench = bench
        self._start = Lap(0, 0, 0)
        bench.net(MARK_PIN).listen(self._on_edge)

    def _on_edge(self, level: int) -> None:
        now = Lap(self._bench.clock.ns, self._bench.wire_bytes, self._bench.transactions)
        if level:
            self._start = now
        else:
            ns, wire_bytes, writes = self._start
            self.laps.append(Lap(now.ns - ns, now.wire_bytes - wire_bytes, now.writes - writes))


class Session:
    """A target, or with None this process, ready to run the benchmark."""

    def __init__(self, target: targets.Target | None) -> None:
        self._target: Any = target
        self.kind = target.kind if target else "host"
        self.firmware = target.firmware.name if target else "cpython"
        self.emulated = self.kind == "emulator"
        self.has_viper = bool(target and "viper" in target.features)
        self.has_heap = target is not None
        self.is_rp2040 = bool(target and "rp2040" in target.firmware.machine.lower())
        self.compiled = bool(target and target.compiled)
        self.has_peer = False
        self.modules = self._library()
        if target:
            target.add_module("issi_bench", _BOARD)
            self.has_peer = self.firmware == "circuitpython" and self._add_peer()

    def add_sources(self) -> None:
        """Put each library module's text on the target, as `source_holder(name).SOURCE`."""
        for name, path in self.modules.items():
            text = path.read_text(encoding="utf-8")
            self._target.add_module(source_holder(name), f"SOURCE = {text!r}")

    def add_module(self, name: str, source: Path) -> None:
        """Let the target import a file or a package from here."""
        self._target.add_module(name, source)

    @property
    def bench(self) -> Bench:
        """What the emulator has been wired to since `begin`."""
        return self._target.bench

    def is_frozen(self) -> bool:
        """Whether the firmware has the library built in, and imports that in place of the files."""
        if not self.emulated:  # Elsewhere the host's files come first on the path.
            return False
        self.begin()
        return not self.evaluate("getattr(__import__('issi_led'), '__file__', '')").startswith("/")

    @contextlib.contextmanager
    def from_source(self) -> Iterator[None]:
        """Meanwhile the emulator has the library's source in its root folder, which comes first."""
        pico = self._target.emulator
        files = pico.read_files()
        source = {
            path.relative_to(paths.LIBRARY.parent).as_posix(): path.read_bytes()
            for path in self.modules.values()
        }
        pico.write_files({**files, **source})
        try:
            yield
        finally:
            pico.write_files(files)

    def begin(self, chips: Sequence[Chip] = ()) -> PinStopwatch:
        """Start a fresh interpreter. The emulator gets models of `chips`, and the stopwatch."""
        bench = Bench()
        stopwatch = PinStopwatch(bench)
        target = self._target
        if target:
            target.soft_reset()
        if self.emulated:
            for chip in chips:
                bench.add(chip.name, chip.address)
            bench.net(NO_WIRE_PIN).listen(lambda level: target.emulator.pace_i2c(not level))
            target.bench = bench
            target.emulator.pace_i2c(True)
            target.emulator.take_errors()  # They belong to a job that has failed already.
        return stopwatch

    def execute(self, source: str) -> None:
        """Run `source` in the interpreter that `begin` started."""
        self._target.exec(source, timeout=_JOB_SECONDS)
        self._check_traffic()

    def evaluate(self, expression: str) -> Any:
        result = self._target.eval(expression, timeout=_JOB_SECONDS)
        self._check_traffic()
        return result

    def refuse_next_write(self) -> None:
        """The next write on the program's `i2c` is not acknowledged."""
        if self.emulated:
            self._target.bench.fail(0, "address_nack")
        else:
            self.execute("i2c.refuse_next = True")

    def call(self, function: str, *arguments: object, chips: Sequence[Chip] = ()) -> Any:
        """Call "module.function" of the on-target package, in a fresh interpreter."""
        self.begin(chips)
        return self._call(function, arguments)

    def time(
        self, job: str, chip: Chip, *arguments: object, chips: Sequence[Chip] = ()
    ) -> tuple[dict[str, Timing], dict[str, Any]]:
        """Run a timed job. Returns each case's figures, and whatever else the job noted."""
        stopwatch = self.begin(chips or [chip])
        settings = (job, self.emulated, ROUNDS[self.kind], chip._asdict(), *arguments)
        cases = self._call("timed.run", settings)
        pulses = iter(stopwatch.laps)
        hz = _EMULATED_CPU_HZ / round(_EMULATED_CPU_HZ / chip.hz) if self.emulated else chip.hz
        timings: dict[str, Timing] = {}
        stopwatch_us = 0.0
        for case in cases:
            with_wire = None
            if self.emulated:
                with_wire, laps = ([next(pulses) for _ in range(case["frames"])] for _ in range(2))
                rounds = [laps]
            else:
                rounds = [[Lap(*lap) for lap in laps] for laps in case["rounds"]]
            timing = summarise(hz, rounds, with_wire, stopwatch_us, case.get("allocated"))
            if case is cases[0]:  # An empty lap: the stopwatch's own cost.
                stopwatch_us = timing.total_us
            else:
                timings[case["name"]] = timing
        return timings, cases[0]

    def _call(self, function: str, arguments: Sequence[object]) -> Any:
        module, name = function.split(".")
        if not self._target:
            job = getattr(importlib.import_module(f"{__package__}.board.{module}"), name)
            try:
                return job(*arguments)
            except Exception as error:
                raise JobFailed(f"{type(error).__name__}: {error}") from error
        self.execute(f"from issi_bench.{module} import {name}")
        return self.evaluate(f"{name}(*{tuple(arguments)!r})")

    def _check_traffic(self) -> None:
        if self.emulated and (errors := self._target.emulator.take_errors()):
            raise JobFailed(f"a chip model refused the traffic: {errors[0]}")

    def _library(self) -> dict[str, Path]:
        return {
            f"issi_led.{module}".removesuffix(".__init__"): library.file_of(module)
            for module in library.all_modules()
            if self.has_viper or not library.is_viper(module)
        }

    def _add_peer(self) -> bool:
        try:
            found = {name: targets.installed_module(name) for name in _PEER_MODULES}
        except CommandError:
            return False
        for name, path in found.items():
            self._target.add_module(name, path)
        return True


def source_holder(module: str) -> str:
    return "source_of_" + module.replace(".", "_")
