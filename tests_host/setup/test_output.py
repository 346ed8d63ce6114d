"""No command ends in a traceback because of where its output goes."""

import errno
import io
import os
import subprocess
import sys

import pytest

from support.running import on, play  # noqa: F401

pytestmark = pytest.mark.host

LINES = [
    "--help",
    "run chatty.py --seconds 1",
    "demo --target host --seconds 0.1",
    "doctor --target host",
    "bench --list",
    "install --drive CIRCUITPY --chip IS31BL3228",
]


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        raise OSError(self.number, os.strerror(self.number))


@pytest.fixture(autouse=True)
def files(tmp_path, new_drive):
    new_drive()
    (tmp_path / "chatty.py").write_text("print('✓ é')", encoding="utf-8")


@pytest.mark.parametrize("line", LINES)
def test_a_closed_pipe_is_silent_and_a_full_disk_is_one_line(line, command, monkeypatch):
    full = f"issi-led: cannot write the output: {os.strerror(errno.ENOSPC)}\n"
    for number, code, text in [(errno.EPIPE, 141, ""), (errno.ENOSPC, 1, full)]:
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", Failing(number))
            assert command(*line.split()) == (code, "", text)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
def test_python_does_not_complain_as_it_exits():
    command = [sys.executable, "-m", "issi_tools", "--version"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, timeout=60)
        assert done.returncode == 1 and done.stderr.count(b"\n") == 1
        assert subprocess.run([*command[:-1], "x"], stderr=full, timeout=60).returncode == 2


@pytest.mark.parametrize("target", ["host", "micropython"])
def test_what_cp1252_lacks_is_escaped(target, command, monkeypatch, request):
    if target == "micropython":
        request.getfixturevalue("micropython_exe")
    pipe = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert command("run", "chatty.py", "--target", target) == (0, "", "")
    assert pipe.buffer.getvalue().startswith(b"\\u2713 \xe9")


@on()
def test_an_uncaught_cancellation_is_one_line_and_the_summary_stays(play):  # noqa: F811
    played = play("import asyncio\nraise asyncio.CancelledError")
    assert played.code == 1 and played.err.count("\n") == 1
    assert "script.py, line 2: a task was cancelled" in played.err


@pytest.mark.parametrize("error", ["GeneratorExit", "BrokenPipeError"])
def test_a_scripts_own_error_of_any_kind_is_shown_as_its_own(play, error):  # noqa: F811
    played = play(f"raise {error}")
    assert played.code == 1 and played.err.count("  File ") == 1 and error in played.err
