"""Every shell line in the manual parses, and those that need no board or network also run."""

import shutil
import subprocess
import sys

import pytest

from issi_tools.errors import UsageError
from support import manual, shell

pytestmark = pytest.mark.host


@pytest.mark.parametrize("block", manual.blocks("sh"), ids=str)
def test_block(block, tmp_path, monkeypatch, request):
    shutil.copytree(manual.CHECKOUT / "examples", tmp_path / "examples")
    for name, saved in manual.saved_files().items():
        (tmp_path / name).write_text(saved.text, "utf-8")
    monkeypatch.chdir(tmp_path)
    printed = ""
    for line in shell.lines(block):
        shell.check(line)
        if not shell.is_harmless(line):
            continue
        arguments = shell.split(line)[1]
        if "micropython" in arguments:
            request.getfixturevalue("micropython_exe")
        command = [sys.executable, "-m", "issi_tools", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, timeout=300)
        finds_a_fault = arguments[0] == "doctor" and "--fault" in arguments
        assert (done.returncode, done.stderr) == (int(finds_a_fault), ""), done.stdout
        for option, name in zip(arguments, arguments[1:]):
            if option in ("--gif", "--vcd"):
                assert (tmp_path / name).stat().st_size > 0
        printed += done.stdout
    manual.assert_printed(block, printed)


@pytest.mark.parametrize(
    "line",
    [
        "issi-led install",
        "issi-led install --drive CIRCUITPY",
        "issi-led doctor",
        "issi-led doctor --target blinka",
        "issi-led demo --target auto",
        "issi-led run examples/demo.py --target /dev/ttyACM0",
        "issi-led bench --list --target COM3",
        "mpremote run examples/demo.py",
        "make test",
        "pip install .",
    ],
)
def test_what_could_reach_a_board_or_the_network_is_not_run(line):
    assert not shell.is_harmless(line)


@pytest.mark.parametrize(
    "line",
    [
        "issi-led install --prot COM3",
        "issi-led run examples/missing.py",
        "issi-led demo --target emulator",
        "issi-led demo && issi-led install",
        "MICROPYTHON_IMAGE=a.uf2 make test",
        "make tests",
        'make test ARGS="--target emulator"',
        'make test ARGS="--no-such-option"',
        "pytest tests_host/missing",
        "python -m issi_tools.missing",
        "pip install issi-led",
        "pip install .[missing]",
        "mpremote mip install mip/missing.json",
        "mpremote copy boards/pico_micropython.py :wiring.py",
        "circup install lib/missing",
        "rsync -r lib board",
    ],
)
def test_a_wrong_line_is_caught(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises((AssertionError, UsageError)):
        shell.check(line)
