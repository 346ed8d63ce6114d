"""The modules that a target can import from the host."""

import contextlib
import importlib.metadata
import re
from collections.abc import Iterator
from pathlib import Path

from issi_tools import paths
from issi_tools.errors import UsageError
from issi_tools.targets.compiler import Compiler
from issi_tools.targets.errors import CompileError
from issi_tools.targets.locate import installed_module

ON_BOARD = Path(__file__).parent / "board"

Source = Path | str


def standard_modules(firmware_name: str) -> dict[str, Source]:
    """The library, the simulator, and what they import that this firmware has not built in."""
    libraries = ["adafruit_framebuf"]
    if firmware_name != "circuitpython":
        libraries.append("adafruit_bus_device")
    return {
        "issi_led": paths.LIBRARY,
        "issi_sim": paths.SIMULATOR,
        **{name: installed_module(name) for name in libraries},
    }


def circuitpython_asyncio() -> dict[str, Source]:
    """CircuitPython's asyncio is a library. It is found by its files: CPython's own hides it."""
    try:
        library = importlib.metadata.distribution("adafruit-circuitpython-asyncio")
    except importlib.metadata.PackageNotFoundError:
        return {}
    return {
        "asyncio": Path(str(library.locate_file("asyncio"))),
        "adafruit_ticks": installed_module("adafruit_ticks"),
    }


def _files_of(name: str, source: Source) -> Iterator[tuple[str, Source]]:
    stem = name.replace(".", "/")
    if isinstance(source, Path) and source.is_dir():
        for file in sorted(source.rglob("*.py")):
            yield f"{stem}/{file.relative_to(source).as_posix()}", file
    else:
        yield f"{stem}.py", source


class Modules:
    """Files by their path below an entry of the target's `sys.path`, such as "issi_led/pwm.py"."""

    def __init__(self) -> None:
        self._sources: dict[str, Source] = {}
        self._origins: dict[str, Path] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._sources)

    def add(self, name: str, source: Source, origin: Path | None = None) -> list[str]:
        """Add a module or package, and return its files. Tracebacks will name `origin`."""
        if not all(part.isidentifier() for part in name.split(".")):
            raise UsageError(f"{name!r} cannot be the name of a module")
        if isinstance(source, Path) and not source.exists():
            raise UsageError(f"{source}: no such file or folder")
        files = dict(_files_of(name, source))
        self._sources.update(files)
        for path, file in files.items():
            shown = origin or file
            if isinstance(shown, Path):
                self._origins[path] = shown
        return list(files)

    def build(self, path: str, compiler: Compiler | None = None) -> tuple[str, bytes]:
        """A file's name and contents on the target.

        What does not compile (host-only code, viper for CircuitPython) goes as source, so that
        it is an error only to code that imports it.
        """
        source = self._sources[path]
        data = source.read_bytes() if isinstance(source, Path) else source.encode()
        if compiler:
            with contextlib.suppress(CompileError):
                return path.removesuffix(".py") + ".mpy", compiler.compile(data, path)
        return path, data

    def localise(self, traceback: str) -> str:
        """Put the host's file names into a target's traceback."""

        def on_host(found: re.Match[str]) -> str:
            parts = found[1].replace("\\", "/").split("/")
            tails = ("/".join(parts[start:]) for start in range(len(parts)))
            known = (self._origins[tail] for tail in tails if tail in self._origins)
            return f'File "{next(known, found[1])}"'

        return re.sub(r'File "([^"]*)"', on_host, traceback)
