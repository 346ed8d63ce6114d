"""Where a run's output goes: a live picture in a terminal, or plain text anywhere else."""

import contextlib
import io
import sys
import time
from collections.abc import Iterator

from rich.console import Console, Group
from rich.live import Live
from rich.segment import Segments
from rich.text import Text

from issi_tools.preview.scene import FRAME_MS, Scene
from issi_tools.preview.terminal import Picture

_MOST_LAG_SECONDS = 0.25  # a run that falls further behind does not hurry to catch up


class PlainScreen:
    """Passes the output on, and lets the script run as fast as it can."""

    live = False
    _mid_line = False

    @contextlib.contextmanager
    def showing(self) -> Iterator[None]:
        yield

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """Leave the terminal to someone who is typing."""
        yield

    def write(self, text: str, urgent: bool = True) -> None:
        self._mid_line = not text.endswith("\n") if text else self._mid_line
        self._put(text, urgent)

    def finish_line(self) -> None:
        """A board that resets or is stopped can leave a line unfinished."""
        if self._mid_line:
            self.write("\n")

    def _put(self, text: str, urgent: bool) -> None:
        sys.stdout.write(text)
        if urgent:
            sys.stdout.flush()

    def frame(self) -> None:
        """The scene has a new frame."""


class LiveScreen(PlainScreen):
    """Keeps the LEDs below the script's output, and holds the script to real time."""

    live = True

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._picture = Picture(scene)
        self._console = Console(file=sys.stdout)
        self._on_show = contextlib.ExitStack()
        self._drawing = Segments([])
        self._unprinted = ""
        self._origin: float | None = None  # the wall time at which the script's clock read 0
        self._drawn_at = 0.0

    @contextlib.contextmanager
    def showing(self) -> Iterator[None]:
        with self._on_show:
            self._start()
            yield

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        self._on_show.close()
        self._unprinted, self._drawing = "", Segments([])
        try:
            yield
        finally:
            self._start()

    def _start(self) -> None:
        self._live = Live(
            console=self._console, auto_refresh=False, redirect_stdout=False, redirect_stderr=False
        )
        self._on_show.enter_context(self._live)
        self._on_show.enter_context(contextlib.redirect_stdout(_Stream(self)))
        if sys.stderr.isatty():
            self._on_show.enter_context(contextlib.redirect_stderr(_Stream(self)))
        self._on_show.callback(self._draw)

    def _put(self, text: str, urgent: bool) -> None:
        self._unprinted += text
        if urgent and "\n" in text:
            self.refresh()

    def frame(self) -> None:
        now, seconds = time.monotonic(), self._scene.frame.seconds
        if self._origin is None or now - self._origin - seconds > _MOST_LAG_SECONDS:
            self._origin = now - seconds
        early = self._origin + seconds - now
        if early > 0:
            time.sleep(early)
        if early > 0 or now - self._drawn_at > FRAME_MS / 1000:
            self._draw()

    def refresh(self) -> None:
        lines, newline, self._unprinted = self._unprinted.rpartition("\n")
        unfinished = [Text.from_ansi(self._unprinted)] if self._unprinted else []
        self._live.update(Group(*unfinished, self._drawing), refresh=not newline)
        if newline:
            self._console.print(Text.from_ansi(lines), soft_wrap=True)

    def _draw(self) -> None:
        self._drawing = Segments(list(self._console.render(self._picture)))
        self.refresh()
        self._drawn_at = time.monotonic()


class _Stream(io.TextIOBase):
    """Stands in for stdout, so that a script in this process does not print over the picture."""

    encoding = "utf-8"

    def __init__(self, screen: LiveScreen) -> None:
        self._screen = screen

    def write(self, text: str) -> int:
        self._screen.write(text.decode() if isinstance(text, bytes) else text)
        return len(text)

    def flush(self) -> None:
        self._screen.refresh()

    def close(self) -> None:
        """Nothing is held back, and the picture may be gone."""


def open_screen(scene: Scene) -> PlainScreen:
    interactive = sys.stdout.isatty() and not Console(file=sys.stdout).is_dumb_terminal
    return LiveScreen(scene) if interactive else PlainScreen()
