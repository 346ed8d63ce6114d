"""Checks a command line from the manual with its program's own parser, and never runs it."""

import argparse
import importlib.metadata
import importlib.util
import os
import re
import shlex
import shutil
import subprocess

import pytest

from issi_tools import cli, targets
from issi_tools.catalogue import boards
from support.manual import CHECKOUT, saved_files

VARIABLES = ("MICROPYTHON_UF2", "CIRCUITPYTHON_UF2", "CIRCUITPYTHON_MPY_CROSS")
SIMULATED = ("host", "micropython")


def lines(block):
    joined = block.text.replace("\\\n", " ")
    return [line for line in joined.splitlines() if shlex.split(line, comments=True)]


def split(line):
    """A line's program and arguments. `| cat` only asks for what a pipe gets, so it is dropped."""
    lexer = shlex.shlex(line, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    words = list(lexer)
    if words[-2:] == ["|", "cat"]:
        del words[-2:]
    operators = [word for word in words if word and not word.strip(lexer.punctuation_chars)]
    assert not operators, f"give one plain command a line, with no {operators[0]}"
    while re.match(r"\w+=", words[0]):
        assert words.pop(0).partition("=")[0] in VARIABLES, "the tools read no such variable"
    return words[0].removeprefix(".venv/bin/"), words[1:]


def check(line):
    program, arguments = split(line)
    assert program in PROGRAMS, f"nothing checks `{program}` lines: add it to PROGRAMS"
    PROGRAMS[program](arguments)


def is_harmless(line):
    """Whether a line takes only seconds, and reaches no port, drive or network."""
    program, arguments = split(line)
    if program != "issi-led":
        return False
    command, args = arguments[0], cli._build_parser().parse_args(arguments)
    if command == "install":
        return args.board == boards.LINUX  # which writes wiring.py in the current folder
    if command == "bench" and not (args.only or args.list):
        return False
    return args.target in SIMULATED or (command == "demo" and args.target is None)


def _exist(*paths):
    missing = {str(path) for path in paths if not (CHECKOUT / path).exists()}
    assert missing - set(saved_files()) == set()


def _issi_led(arguments):
    args = cli._build_parser().parse_args(arguments)
    if getattr(args, "target", None) not in (None, "blinka"):
        targets.check_options(args.target, args.firmware)
    if arguments[0] == "run":
        _exist(args.script)


def _pytest(arguments):
    parsed = []

    class StopOnceParsed:
        @pytest.hookimpl(tryfirst=True)
        def pytest_cmdline_main(self, config):  # before pytest_configure, which opens the target
            parsed.append(config.option)
            return 0

    code = pytest.main(["--noconftest", "--capture=no", *arguments], [StopOnceParsed()])
    assert code == 0, "pytest refused its arguments"
    (option,) = parsed
    targets.check_options(option.issi_target, option.issi_firmware)
    for chip in option.issi_chip:
        targets.parse_chip(chip)
    _exist(*(path.partition("::")[0] for path in option.file_or_dir))


def _make(arguments):
    if not shutil.which("make"):
        pytest.skip("make is not installed")
    # The make that runs this suite would hand down its own ARGS.
    outer = ("ARGS", "MAKEFLAGS", "MFLAGS", "MAKELEVEL")
    environment = {name: value for name, value in os.environ.items() if name not in outer}
    done = subprocess.run(
        ["make", "-n", *arguments], cwd=CHECKOUT, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    if {"demo", "test"} & set(arguments):
        check(done.stdout.splitlines()[-1].replace("tests_host/every_target.py", "-m pytest"))


def _python(arguments):
    if arguments[0] != "-m":
        _exist(arguments[0])
    elif arguments[1] in PROGRAMS:
        PROGRAMS[arguments[1]](arguments[2:])
    else:
        assert importlib.util.find_spec(arguments[1]), f"there is no module {arguments[1]}"


def _pip(arguments):
    from pip._internal.commands import create_command

    _, requirements = create_command(arguments[0]).parse_args(arguments[1:])
    extras = importlib.metadata.metadata("issi-led").get_all("Provides-Extra")
    for requirement in requirements:
        if requirement in ("gpiod", "pillow"):  # Blinka's GPIO library, and a recipe's
            continue
        if requirement.startswith("./"):
            _exist(f"{requirement}/pyproject.toml")
            continue
        # The project is in no registry, so its bare name would fetch a stranger's package.
        ours = re.fullmatch(r"\.(?:\[(.+)\])?|issi-led(?:\[(.+)\])? @ git\+file:.+", requirement)
        assert ours, f"{requirement} is not this checkout"
        assert set(re.findall(r"\w+", ours[1] or ours[2] or "")) <= set(extras)


def _mpremote(arguments):
    from mpremote import main

    main.prepare_command_expansions(argparse.Namespace(commands={}))
    while arguments:
        main.do_command_expansion(arguments)
        command = arguments.pop(0)
        assert command in main._COMMANDS, f"mpremote has no command {command}"
        parser = main._COMMANDS[command][1]()
        parser.add_argument("next_command", nargs=argparse.REMAINDER)
        args = parser.parse_args(arguments)
        paths = getattr(args, "packages", []) + getattr(args, "path", [])
        _exist(*(path for path in paths if not path.startswith(":")))
        arguments = args.next_command


def _circup(arguments):
    from circup.commands import main

    assert arguments[0] in main.commands, f"circup has no command {arguments[0]}"
    context = main.commands[arguments[0]].make_context(arguments[0], arguments[1:])
    _exist(*(module for module in context.params["modules"] if "/" in module))


def _source(arguments):
    assert arguments == [".venv/bin/activate"]


PROGRAMS = {
    ".": _source,
    "circup": _circup,
    "issi-led": _issi_led,
    "make": _make,
    "mpremote": _mpremote,
    "pip": _pip,
    "pytest": _pytest,
    "python": _python,
}
