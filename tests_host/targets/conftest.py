"""Ways to reach each kind of target, and to run pytest against it."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import pytest

from support.serial_port import port_of

SAMPLE = Path(__file__).parent / "sample"
IMAGES = [name for name in ("micropython", "circuitpython") if os.getenv(f"{name.upper()}_UF2")]
WAYS = ["micropython", *(f"{kind}-{name}" for kind in ("emulator", "pty") for name in IMAGES)]
collect_ignore = ["sample"]


class Way(NamedTuple):
    target: str
    firmware: Path | None = None

    @property
    def options(self):
        return ["--target", self.target, *(["--firmware", self.firmware] if self.firmware else [])]


class Result(NamedTuple):
    outcome: str  # "passed", "failure", "error" or "skipped"
    message: str
    report: str
    printed: str


class Session(NamedTuple):
    code: int
    output: str
    tests: dict


@pytest.fixture(scope="session")
def boot(request):
    """`boot("micropython", files=..., bench=...)` gives an emulated Pico."""

    def boot(firmware, **options):
        image = request.getfixturevalue(f"{firmware}_uf2")
        pytest.importorskip("rp2040py", reason="the emulator extra is not installed")
        from issi_tools.emulator import Pico

        return Pico(image, **options)

    return boot


@pytest.fixture(scope="session")
def reach(request, boot):
    """`with reach(name) as way`, for each name in WAYS. A pty stands for a board's port."""

    @contextlib.contextmanager
    def reach(name):
        kind, _, firmware = name.partition("-")
        if kind == "micropython":
            request.getfixturevalue("micropython_exe")
            yield Way(kind)
        elif kind == "emulator":
            yield Way(kind, request.getfixturevalue(f"{firmware}_uf2"))
        else:
            with boot(firmware, files={"sd/placeholder.txt": b""}) as pico, port_of(pico) as port:
                yield Way(port)

    return reach


@pytest.fixture(scope="module", params=WAYS)
def way(request, reach):
    with reach(request.param) as way:
        yield way


@pytest.fixture(scope="session")
def run_pytest(tmp_path_factory):
    """Runs pytest as a user would, by default in the sample project."""

    def run(*arguments, cwd=SAMPLE):
        report = tmp_path_factory.mktemp("report") / "junit.xml"
        command = [sys.executable, "-m", "pytest", "-pno:cacheprovider", "-pno:hypothesispytest"]
        command += [f"--junitxml={report}", "-ojunit_logging=system-out", *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=900)
        cases = ElementTree.parse(report).iter("testcase") if report.exists() else []
        tests = {case.get("name"): _result(case) for case in cases}
        return Session(done.returncode, done.stdout + done.stderr, tests)

    return run


def _result(case):
    printed = case.findtext("system-out", "")
    for child in case:
        if child.tag in ("failure", "error", "skipped"):
            return Result(child.tag, child.get("message"), child.text, printed)
    return Result("passed", "", "", printed)
