"""mpy-cross is chosen to fit the firmware."""

import sys

import pytest

from issi_tools.errors import CommandError, UsageError
from issi_tools.targets import CompileError, Compiler, Firmware

pytestmark = pytest.mark.host

VIPER = b"@micropython.viper\ndef one() -> int:\n    return 1\n"
CIRCUITPYTHON = Firmware("circuitpython", (10, 0, 0), "RP2040", "Pico", 0x306)


def micropython(mpy):
    return Firmware("micropython", (1, 23, 0), "rp2", "Pico", mpy)


@pytest.fixture(autouse=True)
def cache(monkeypatch, tmp_path):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name: tmp_path / name)
    return tmp_path / "issi-led"


# A native .mpy starts with "M", its version, and its architecture << 2 | its sub-version.
@pytest.mark.parametrize(
    "mpy, arch, header",
    [(0x1306, "armv6m", b"M\x06\x13"), (0x2B06, "xtensawin", b"M\x06\x2b")],
)
def test_viper_is_compiled_for_the_firmwares_processor(mpy, arch, header):
    assert micropython(mpy).arch == arch
    assert Compiler.for_firmware(micropython(mpy)).compile(VIPER, "one.py")[:3] == header


def test_an_unknown_format_gets_source():
    assert Compiler.for_firmware(micropython(0x1309)) is None


def test_the_cache_follows_the_source_and_is_not_needed(cache):
    compiler = Compiler.for_firmware(micropython(0x1306))
    cache.write_text("a file where the folder should be")
    first = compiler.compile(b"x = 1", "x.py")
    cache.unlink()
    assert compiler.compile(b"x = 1", "x.py") == first != compiler.compile(b"x = 2", "x.py")
    assert first in [file.read_bytes() for file in (cache / "mpy").iterdir()]


def test_a_syntax_error_names_the_line():
    with pytest.raises(CompileError, match="bad.py, line 2: SyntaxError"):
        Compiler.for_firmware(micropython(0x1306)).compile(b"\nx = = 1", "bad.py")


def test_circuitpython_gets_source_unless_its_own_compiler_is_named(monkeypatch):
    monkeypatch.delenv("CIRCUITPYTHON_MPY_CROSS", raising=False)
    assert Compiler.for_firmware(CIRCUITPYTHON) is None
    monkeypatch.setenv("CIRCUITPYTHON_MPY_CROSS", sys.executable)
    with pytest.raises(UsageError, match="is not CircuitPython's mpy-cross"):
        Compiler.for_firmware(CIRCUITPYTHON)


@pytest.mark.parametrize(
    "version, refused", [("1.24.1", True), ("1.25.0", True), ("1.26.0", False)]
)
def test_an_mpy_cross_that_miscompiles_viper_is_refused(version, refused, monkeypatch):
    banner = f"MicroPython v{version} on 2025-04-15; mpy-cross emitting mpy v6.3\n"
    monkeypatch.setattr("issi_tools.targets.compiler._banner", lambda program: banner)
    if refused:
        with pytest.raises(CommandError, match=f"mpy-cross {version[:4]} .*mpy-cross>=1.26"):
            Compiler.for_firmware(micropython(0x2B06))
    else:
        assert Compiler.for_firmware(micropython(0x2B06))
