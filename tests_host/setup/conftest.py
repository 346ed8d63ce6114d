"""No test here may find a real board: discovery sees only what a test hands it."""

from types import SimpleNamespace
from typing import NamedTuple

import psutil
import pytest
from serial.tools import list_ports

from issi_tools import cli
from issi_tools.targets.compiler import CIRCUITPYTHON_VARIABLE


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def faults(self):
        return [line[6:] for line in self.out.splitlines() if line.startswith("FAULT")]


@pytest.fixture(autouse=True)
def plugged_in(monkeypatch, tmp_path):
    """Append port names to `.ports` and folders to `.drives`."""
    found = SimpleNamespace(ports=[], drives=[])
    monkeypatch.setattr(
        list_ports, "comports", lambda: [SimpleNamespace(device=p, vid=1) for p in found.ports]
    )
    monkeypatch.setattr(
        psutil,
        "disk_partitions",
        lambda all=False: [SimpleNamespace(mountpoint=str(d), fstype="vfat") for d in found.drives],
    )
    monkeypatch.chdir(tmp_path)
    return found


@pytest.fixture
def source_only(monkeypatch):
    monkeypatch.delenv(CIRCUITPYTHON_VARIABLE, raising=False)


@pytest.fixture
def command(capsys):
    """Runs `issi-led` in this process."""

    def run(*arguments):
        try:
            code = cli.main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture
def new_drive(tmp_path):
    def make(name="CIRCUITPY", version="10.2.1", board="Raspberry Pi Pico with rp2040", uid="E661"):
        (tmp_path / name).mkdir()
        banner = f"Adafruit CircuitPython {version} on 2026-01-01; {board}\r\nUID:{uid}\r\n"
        (tmp_path / name / "boot_out.txt").write_bytes(banner.encode())
        return tmp_path / name

    return make


@pytest.fixture
def image(request):
    """`image("micropython")` is that firmware's file; the test is skipped without it."""

    def find(firmware):
        found = request.getfixturevalue(f"{firmware}_uf2")
        pytest.importorskip("rp2040py", reason="the emulator extra is not installed")
        return found

    return find


@pytest.fixture
def boot(image):
    def start(firmware, **options):
        file = image(firmware)
        from issi_tools.emulator import Pico

        return Pico(file, **options)

    return start
