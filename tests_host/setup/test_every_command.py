"""What all the subcommands share: help, exit codes, and one line for a mistake."""

import argparse
import pkgutil
import shlex

import pytest

from issi_tools import cli, commands

pytestmark = pytest.mark.host

COMMANDS = [module.name for module in pkgutil.iter_modules(commands.__path__)]
WITH_TARGET = ["run ok.py", "demo", "bench", "doctor"]

# The command line, its exit code, and something that the message must name.
MISTAKES = [
    ("", 2, "COMMAND"),
    ("instal", 2, "install"),
    *[(f"{name} --bogus", 2, "--bogus") for name in [*WITH_TARGET, "install"]],
    *[
        (f"{name} {options}", code, text)
        for name in WITH_TARGET
        for options, code, text in [
            ("--target", 2, "--target"),
            ("--target pico", 2, "pico"),
            ("--target emulator", 2, "--firmware"),
            ("--target host --firmware ok.py", 2, "--firmware"),
            ("--target emulator --firmware absent.uf2", 2, "absent.uf2"),
            ("--target emulator --firmware ok.py", 2, "ok.py"),
            ("--target ./absent-port", 1, "no such port"),
            ("--target ./ok.py", 1, "not a working serial port"),
            ("--target auto", 1, "no board found"),
        ]
    ],
    *[
        (f"{name} --chip {chip}", 2, text)
        for name in ("run ok.py", "doctor --target host", "install")
        for chip, text in [
            ("IS31FL3730", "IS31FL3766"),
            ("''", "IS31FL3766"),
            ("IS31FL3766@0xC0", "0x60"),
            ("IS31FL3766@sixty", "number"),
        ]
    ],
    *[
        (f"{name} {options}", 2, text)
        for name in ("run ok.py", "doctor --target host")
        for options, text in [
            ("--chip IS31FL3236A@0x78", "0x3C"),
            ("--chip IS31FL3766@0x65 --chip IS31FL3196A@0x65", "0x65"),
            ("--fault melted", "open"),
            ("--fault open:", "open:5"),
            ("--chip IS31FL3236A --fault open:36", "35"),
        ]
    ],
    ("run", 2, "SCRIPT"),
    ("run absent.py", 2, "absent.py"),
    ("run .", 2, "cannot read"),
    ("run ok.py --seconds -1", 2, "--seconds"),
    ("demo --seconds nan", 2, "--seconds"),
    ("demo --gif absent/demo.gif", 2, "absent"),
    ("demo --vcd .", 2, "folder"),
    ("bench --target host --only nonsense", 2, "nonsense"),
    ("install --port ./absent-port", 1, "no such port"),
    ("install --drive absent", 2, "no such folder"),
    ("install --drive .", 2, "boot_out.txt"),
    ("install --board uno", 2, "feather-rp2040"),
    ("install --board raspberry-pi --drive .", 2, "current folder"),
    ("install --view strip", 2, "pixels"),
    ("doctor --fault sda-low", 2, "simulated"),
    ("doctor --target blinka --firmware ok.py", 2, "--firmware"),
    ("doctor --target host --board pico", 2, "serial port"),
    ("doctor --target host --leds 0-5", 2, "--chip"),
    ("doctor --target host --chip IS31FL3196A --leds 0-6", 2, "0 to 5"),
    ("doctor --target host --chip IS31FL3196A --leds 5-0", 2, "rising"),
    ("doctor --target host --chip IS31BL3228@7", 2, "wiring.py"),
    ("doctor --target host --dwell -1", 2, "--dwell"),
    ("doctor --target host --bench 0x80", 2, "0x77"),
    ("doctor --target host --fault open:1", 2, "no such I2C chip"),
]


@pytest.mark.parametrize("line, code, text", MISTAKES, ids=[line for line, *_ in MISTAKES])
def test_a_mistake_ends_in_one_line(line, code, text, command, tmp_path):
    (tmp_path / "ok.py").write_text("pass\n")
    done = command(*shlex.split(line))
    assert done.err.startswith("issi-led: ") and done.err.count("\n") == 1, done
    assert text in done.err and done.code == code, done


@pytest.mark.parametrize("name", COMMANDS)
def test_help_explains_every_option_and_the_exit_codes(name, command):
    done = command(name, "--help")
    assert (done.code, done.err) == (0, "")
    assert f"usage: issi-led {name}" in done.out and "exit codes" in done.out
    assert f"    {name} " in command("--help").out
    parser = argparse.ArgumentParser()
    getattr(commands, name).configure(parser)
    assert [action.dest for action in parser._actions if not action.help] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_ctrl_c_is_130(name, command, monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(f"{cli.commands.__name__}.{name}.run", interrupted)
    arguments = ["ok.py"] if name == "run" else []
    assert command(name, *arguments) == (130, "", "issi-led: interrupted\n")
