"""mpy-cross, chosen to fit a firmware, with a cache of what it has made."""

import contextlib
import functools
import hashlib
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import platformdirs

from issi_tools.errors import CommandError, UsageError
from issi_tools.targets.errors import CompileError
from issi_tools.targets.firmware import Firmware

CIRCUITPYTHON_VARIABLE = "CIRCUITPYTHON_MPY_CROSS"
_SECONDS = 30
# Before this, viper is miscompiled for the ESP32: Xtensa's stores are wrong, and RISC-V hangs.
_OLDEST = (1, 26)


@functools.cache
def _banner(program: str) -> str:
    """What `--version` prints; empty if the program does not run here."""
    try:
        done = subprocess.run([program, "--version"], capture_output=True, timeout=_SECONDS)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout.decode(errors="replace")


def _emits(program: str) -> tuple[int, int] | None:
    found = re.search(r"emitting mpy v(\d+)(?:\.(\d+))?", _banner(program))
    return (int(found[1]), int(found[2] or 0)) if found else None


def _version(program: str) -> tuple[int, ...] | None:
    found = re.search(r"MicroPython v?(\d+)\.(\d+)", _banner(program))
    return tuple(map(int, found.groups())) if found else None


def _micropython_programs() -> Iterator[str]:
    """pip's mpy-cross, then the older ones that come with it, as far back as is safe."""
    try:
        import mpy_cross
    except (ImportError, SystemExit):  # it exits if it has no binary for this platform
        return
    mpy_cross.fix_perms()
    version = _version(mpy_cross.mpy_cross)
    if version and version < _OLDEST:
        raise CommandError(
            "mpy-cross {}.{} makes wrong code for some boards: ".format(*version)
            + 'run pip install "mpy-cross>={}.{}"'.format(*_OLDEST)
        )
    older = Path(mpy_cross.__file__).parent.glob("archive/*/mpy-cross*")
    yield mpy_cross.mpy_cross
    yield from (each for each in sorted(map(str, older)) if (_version(each) or ()) >= _OLDEST)


class Compiler:
    """Turns source into `.mpy` for one firmware."""

    def __init__(self, program: str, arch: str | None = None) -> None:
        self._command = [program, *([f"-march={arch}"] if arch else [])]
        self._identity = f"{_banner(program)} {arch}"

    @classmethod
    def for_firmware(cls, firmware: Firmware) -> "Compiler | None":
        """A compiler whose output the firmware can load, or None: then ship source."""
        if firmware.name == "circuitpython":
            return cls._for_circuitpython(firmware)
        wanted = (firmware.mpy & 0xFF, firmware.mpy >> 8 & 3)
        for program in _micropython_programs():
            if _emits(program) == wanted:
                return cls(program, firmware.arch)
        return None

    @classmethod
    def _for_circuitpython(cls, firmware: Firmware) -> "Compiler | None":
        program = os.environ.get(CIRCUITPYTHON_VARIABLE)
        if not program:
            return None
        emits = _emits(program)
        if emits is None or "CircuitPython" not in _banner(program):
            raise UsageError(f"{CIRCUITPYTHON_VARIABLE}={program} is not CircuitPython's mpy-cross")
        return cls(program) if emits[0] == firmware.mpy & 0xFF else None

    def compile(self, source: bytes, name: str) -> bytes:
        """The `.mpy` of `source`. `name` is the file name that tracebacks will show."""
        key = hashlib.sha256(f"{self._identity}\0{name}\0".encode() + source).hexdigest()
        cached = platformdirs.user_cache_path("issi-led") / "mpy" / key
        with contextlib.suppress(OSError):
            return cached.read_bytes()
        compiled = self._run(source, name)
        # The cache only saves time, so a read-only home is no error. The rename keeps a
        # second process from reading half a file.
        with contextlib.suppress(OSError):
            cached.parent.mkdir(parents=True, exist_ok=True)
            partial = cached.with_suffix(f".{os.getpid()}")
            partial.write_bytes(compiled)
            partial.replace(cached)
        return compiled

    def _run(self, source: bytes, name: str) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            given, made = Path(folder, "module.py"), Path(folder, "module.mpy")
            given.write_bytes(source)
            command = [*self._command, "-s", name, "-o", str(made), str(given)]
            done = subprocess.run(command, capture_output=True, timeout=_SECONDS)
            if done.returncode:
                said = (done.stdout + done.stderr).decode(errors="replace").strip()
                line = re.search(r"line \d+", said)
                where = f"{name}, {line[0]}" if line else name
                reason = said.rpartition("\n")[2]
                raise CompileError(f"mpy-cross cannot compile {where}: {reason}")
            return made.read_bytes()
