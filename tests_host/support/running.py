"""Runs a script through `issi-led run`'s machinery, and keeps what the models showed."""

import textwrap
from typing import NamedTuple

import pytest

from issi_tools import paths
from issi_tools.preview.layout import arrange
from issi_tools.runner.job import Job
from issi_tools.runner.main import run_session
from issi_tools.runner.session import Session

SHIMMED = ("host", "micropython")
EMULATED = ("micropython_uf2", "circuitpython_uf2")


class Played(NamedTuple):
    code: int
    session: Session
    frames: list
    events: list
    out: str
    err: str

    @property
    def chips(self):
        return [str(chip) for chip in self.session.scene.chips]

    @property
    def panels(self):
        return arrange(self.session.scene)

    def ma(self, chip=0):
        """For each frame, the average current through each LED of one chip."""
        full = self.session.scene.chips[chip].full_ma
        shown = [frame.light[chip] for frame in self.frames if chip < len(frame.light)]
        return [[level * full for level in light] for light in shown]

    def pictures(self):
        """For each frame, the first panel's lit lamps as {(x, y): their lit dies' letters}."""
        panel = self.panels[0]
        return [
            {
                (at % panel.columns, at // panel.columns): letters
                for at, lamp in enumerate(panel.lamps)
                if (
                    letters := {"RGB"[rgb.index(max(rgb))] for led, rgb in lamp if frame.level(led)}
                )
            }
            for frame in self.frames
        ]


def on(*where):
    """Choose the targets on which a test's `play` runs; by default, the host and the unix port."""
    return pytest.mark.parametrize("play", where or SHIMMED, indirect=True)


@pytest.fixture
def play(request, capsys, tmp_path):
    """`play("ticker.py")` runs an example, and `play(source)` a script, with a Job's options."""
    where = getattr(request, "param", "host")
    place = {"target": where}
    if where == "micropython":
        request.getfixturevalue("micropython_exe")
    elif where in EMULATED:
        place = {"target": "emulator", "firmware": request.getfixturevalue(where)}

    def run(script, **options):
        path = paths.EXAMPLES / script if script.endswith(".py") else tmp_path / "script.py"
        if not script.endswith(".py"):
            path.write_text(textwrap.dedent(script).lstrip("\n"), encoding="utf-8")
        session = Session(Job(path, **place, **options))
        frames, events = [], []
        session.on_frame.append(frames.append)
        session.on_event.append(events.append)
        code = run_session(session)
        return Played(code, session, frames, events, *capsys.readouterr())

    run.where = where
    return run
