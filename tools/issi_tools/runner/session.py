"""The host's side of one run: takes in what the rig and the watch report."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from issi_tools.errors import UsageError
from issi_tools.preview.scene import FRAME_MS, Chip, Frame, Led, Scene, View
from issi_tools.runner.advice import Advice
from issi_tools.runner.job import Job
from issi_tools.runner.screen import PlainScreen, open_screen
from issi_tools.runner.sources import WATCHABLE, Sources
from issi_tools.runner.stopper import Stopper

_UNWATCHED_MS = 500  # between frames that nobody will see


class Session:
    """Add to `on_frame` and `on_event` before the run; read the rest after it."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.sources = Sources(job.script)
        self.advice = Advice(job.script, self.sources)
        self.scene = Scene(job.script.name, job.kind, dithered=self.sources.dithers)
        self.screen = PlainScreen() if job.kind == "serial" else open_screen(self.scene)
        self.stopper = Stopper(
            None if job.kind == "emulator" else job.seconds
        )  # its clock never stops
        self.on_frame: list[Callable[[Frame], object]] = []
        self.on_event: list[Callable[[dict[str, Any]], object]] = []
        self.interpreter = ""
        self.status: int | str | None = None  # what the script exited with, if it got that far
        self.traceback = ""
        self.mistake: UsageError | None = None  # in the command line, but found only by running
        self.most_ma = 0.0
        self.show_ran = job.kind not in ("host", "micropython")  # a board is not asked
        self.never_lit: list[int] = []  # by number, the chips with a frame that stayed dark
        self.transactions = self.wire_bytes = 0
        self.unplaced_faults = list(job.faults)
        self.handlers: dict[str, Callable[..., Any]] = {
            "boot": lambda: self.stopper.alive(self.scene.frame.seconds),
            "chip": self._chip,
            "event": self._event,
            "exit": self._exit,
            "frame": self._frame,
            "never_lit": self.never_lit.extend,
            "pusher": self.scene.pushers.add,
            "show": lambda: setattr(self, "show_ran", True),
            "view": self._view,
        }

    def ask(self, name: str, *arguments: Any) -> Any:
        return self.handlers[name](*arguments)

    def plan(self) -> dict[str, Any]:
        """The job as plain data, for the code that runs beside the script."""
        job = self.job
        return {
            "argv": [str(job.script), *job.arguments],
            "chips": [tuple(chip) for chip in job.chips],
            "describe": job.trace,
            "dithers": self.sources.dithers,
            "events": bool(self.on_event),
            "firmware": self.advice.firmware,
            "packages": ["issi_led", "wiring", *self.sources.local, *self.sources.libraries],
            "period_ms": FRAME_MS if self.on_frame or self.screen.live else _UNWATCHED_MS,
            "seconds": job.seconds,
            "warned": list(self.advice.warnings),
            # On the host, any installed library may construct a driver.
            "watched": WATCHABLE if job.kind == "host" else sorted(self.sources.watched),
        }

    def cancelled(self) -> None:
        """Put one line in place of a CancelledError's traceback, which is mostly asyncio's."""
        script = str(self.job.script)
        lines = re.findall(rf'File "{re.escape(script)}", (line \d+)', self.traceback)
        place = ", ".join([script, *lines[-1:]])
        self.traceback = f"{place}: a task was cancelled, and nothing caught its CancelledError\n"

    def _chip(self, name: str, count: int, place: str, address: int | None) -> list[Any]:
        """Add a chip to the scene, and return its faults."""
        self.scene.chips.append(Chip(name, count, place))
        faults = [fault for fault in self.unplaced_faults if fault.address in (None, address)]
        for fault in faults:
            self.unplaced_faults.remove(fault)
            if max(fault.leds) >= count:
                self.mistake = UsageError(f"{fault}: the {name} has LEDs 0 to {count - 1}")
        return [(fault.kind, led) for fault in faults for led in fault.leds if led < count]

    def _view(
        self,
        chips: Sequence[tuple[int | None, int]],
        order: str,
        columns: int | None,
        cells: Sequence[Sequence[int] | int | None],
        ring: bool = False,
    ) -> None:
        leds: list[Led] = []
        for number, count in chips:
            if number is None or count > self.scene.chips[number].count:
                return  # the view is on something that is not simulated
            leds += [(number, index) for index in range(count)]
        indices = ((cell,) if isinstance(cell, int) else cell for cell in cells)
        wired = tuple(tuple(leds[index] for index in cell) if cell else None for cell in indices)
        self.scene.add_view(View(order, columns, wired, ring))

    def _frame(
        self,
        ns: int,
        lit_ma: Sequence[Sequence[float] | None],
        total_ma: Sequence[float],
        bus_load: float,
        counts: tuple[float, int, int],
    ) -> bool:
        """Returns whether the script is to go on."""
        if self.stopper.forced and self.scene.frame.light and not any(total_ma):
            return False  # keep the light from before the script's clean-up
        frame = self.scene.show(ns / 1e9, lit_ma, total_ma, bus_load)
        self.most_ma, self.transactions, self.wire_bytes = counts
        for listener in self.on_frame:
            listener(frame)
        self.screen.frame()
        self.stopper.alive(frame.seconds)
        return not (self.stopper.interrupted or self.stopper.forced or self.mistake)

    def _event(self, event: dict[str, Any]) -> None:
        for listener in self.on_event:
            listener(event)

    def _exit(self, status: int | str) -> None:
        self.status = status
