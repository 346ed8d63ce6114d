"""`issi-led run` and `demo` as a user meets them: mistakes, pipes, terminals and Ctrl-C."""

import os
import re
import signal
import subprocess
import sys
import time

import pytest
from PIL import Image

from issi_tools import cli, paths, targets
from support.serial_port import port_of

pytestmark = pytest.mark.host
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and pseudo-terminals")

COMMAND = [sys.executable, "-m", "issi_tools"]
ENDLESS = """\
import time, wiring
from issi_led.is31fl3236a import IS31FL3236A
from issi_led.pixels import Pixels
with Pixels(IS31FL3236A(wiring.i2c()), "GRB") as pixels:
    pixels[0] = (255, 0, 0)
    pixels.show()
    time.sleep(0.1)
    print("[bold] is lit")
    while True:
        time.sleep(0.01)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.py").write_text(ENDLESS)
    (tmp_path / "binary").write_bytes(b"\xff\xfe\x00")
    return tmp_path


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run", "SCRIPT"),
        ("run b.py", "cannot read b.py"),
        ("run .", "cannot read ."),
        ("run binary", "not Python source"),
        ("run a.py --seconds 0", "above 0"),
        ("run a.py --seconds nan", "above 0"),
        ("run a.py --seconds soon", "above 0"),
        ("run a.py --chip IS31FL3236A@0x60", "0x3C, 0x3D, 0x3E, 0x3F"),
        ("run a.py --chip IS31BL3228B@30", "0 to 29"),
        ("run a.py --chip IS31FL3766@0x65 --chip IS31FL3196A@0x65", "cannot both be at 0x65"),
        ("run a.py --fault melted:1", "open or short"),
        ("run a.py --gif a.py", "overwrite the script"),
        ("run a.py --vcd b.py", "not a Python file"),
        ("run a.py --gif out --vcd out", "overwrite the --gif file"),
        ("run a.py --gif no/a.gif", "no folder no"),
        ("run a.py --vcd .", "is a folder"),
        ("run a.py --target emulator", "needs --firmware"),
        ("run a.py --target emulator --firmware binary --vcd out", "binary"),
        ("run a.py --target ./no-port --gif a.gif", "--gif needs simulated chips"),
        ("demo --target ./no-port --trace", "--trace needs simulated chips"),
    ],
)
def test_a_mistake_is_one_line_and_touches_nothing(line, message, capsys, folder):
    assert cli.main(line.split()) == 2
    out, err = capsys.readouterr()
    assert out == "" and err.count("\n") == 1 and message in err
    assert sorted(os.listdir()) == ["a.py", "binary"] and (folder / "a.py").read_text() == ENDLESS


def test_arguments_after_two_dashes_are_the_scripts(capsys, folder):
    (folder / "echo.py").write_text("import sys; print(sys.argv)")
    assert cli.main("run echo.py --seconds 1 -- --gif -1".split()) == 0
    assert capsys.readouterr().out.startswith("['echo.py', '--gif', '-1']\n")


def test_a_gif_of_no_chips_is_an_error(capsys, folder):
    (folder / "empty.py").write_text("")
    assert cli.main("run empty.py --gif a.gif".split()) == 1
    assert "drove no chip" in capsys.readouterr().err and not (folder / "a.gif").exists()


def test_a_pipe_gets_plain_text_and_no_waiting(capsys, monkeypatch):
    monkeypatch.setattr("issi_tools.runner.screen.time", None)
    assert cli.main("run a.py --seconds 2".split()) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[:3] == ["[bold] is lit", "IS31FL3236A 0x3C: 12 RGB pixels", "  @" + " ." * 11]
    assert lines[3].startswith("a.py was stopped after 2.00 s on host, python pusher")
    assert lines[4].startswith("LEDs: 23.0 mA at the end, 23.0 mA at most")


def test_the_demo_prefers_micropython(capsys, micropython_exe):
    assert cli.main("demo --seconds 0.2".split()) == 0
    assert "on micropython, viper pusher" in capsys.readouterr().out


def test_the_demo_falls_back_to_the_host(capsys, monkeypatch):
    monkeypatch.setattr(targets, "find_micropython", lambda: None)
    assert cli.main("demo --seconds 0.2".split()) == 0
    out = capsys.readouterr().out
    assert "on host, python pusher" in out and "conda" in out


@posix_only
@pytest.mark.parametrize("target", ["host", "micropython"])
def test_ctrl_c_still_writes_the_files(target, request, folder):
    if target == "micropython":
        request.getfixturevalue("micropython_exe")
    line = f"run a.py --target {target} --gif a.gif --vcd a.vcd".split()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(COMMAND + line, **pipes) as process:
        try:
            assert process.stdout.readline() == "[bold] is lit\n"
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, err) == (130, "")
    assert "was interrupted" in out and "23.0 mA at the end" in out
    with Image.open("a.gif") as gif:
        assert gif.convert("RGB").getextrema()[0][1] > 245
    assert "SDA" in (folder / "a.vcd").read_text()


@posix_only
def test_a_closed_pipe_ends_the_run_quietly():
    line = ["run", str(paths.EXAMPLES / "first_3236a.py"), "--trace"]
    with subprocess.Popen(
        COMMAND + line, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        try:
            process.stdout.readline()
            process.stdout.close()
            assert (process.wait(60), process.stderr.read()) == (141, b"")
        finally:
            process.kill()


@posix_only
def test_a_terminal_gets_live_colour_in_real_time():
    ours, theirs = os.openpty()
    terminal = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "PYTHONUTF8": "1"}
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | terminal
    line = "run a.py --seconds 0.8".split()
    started = time.monotonic()
    with subprocess.Popen(COMMAND + line, stdout=theirs, env=environment) as process:
        os.close(theirs)
        shown = b""
        try:
            while chunk := os.read(ours, 65536):
                shown += chunk
        except OSError:
            pass  # Linux's way to say that the other end has closed
    os.close(ours)
    text = shown.decode()
    assert process.returncode == 0 and time.monotonic() - started > 0.75
    assert text.count("bus load") > 1 and text.count("[bold] is lit") == 1 and "23.0 mA" in text
    red, green, blue = map(int, re.search(r"38;2;(\d+);(\d+);(\d+)m▆", text).groups())
    assert red == 255 and green < 50 and blue < 50
    assert text.rfind("\x1b[?25h") > text.rfind("\x1b[?25l")  # the cursor is back


@posix_only
def test_a_board_gives_its_output(micropython_uf2, capsys, folder):
    from issi_sim import Bench
    from issi_tools.emulator import Pico

    bench = Bench()
    chip = bench.add("IS31FL3236A")
    (folder / "a.py").write_text(ENDLESS.replace("while True:", "raise SystemExit(4)\n    if 0:"))
    with Pico(micropython_uf2, bench=bench) as pico, port_of(pico) as port:
        assert cli.main(["run", "a.py", "--target", port]) == 4
    assert capsys.readouterr().out.startswith("[bold] is lit\na.py ended on serial, viper pusher")
    assert chip.most_ma == pytest.approx(23, rel=0.01)
