"""What other ports lack. docs/targets.md has the table."""

import ast
from pathlib import Path

import pytest

from drivers.rig import SCANNERS, Chip
from drivers.test_loading import making
from drivers.test_structure import LIBRARY
from issi_tools import paths, targets
from issi_tools.catalogue import library
from support.imports import at_run_time

pytestmark = pytest.mark.host

# From CircuitPython's py/circuitpy_mpconfig.h and .mk without CIRCUITPY_FULL_BUILD, and what
# MICROPY_CPYTHON_COMPAT guards. The ESP8266 has no slice.indices() and no __file__.
NAMES = {"delattr", "frozenset", "complex", "NotImplemented", "OrderedDict", "deque", "__file__"}
MEMBERS = {
    *"__name__ __class__ __dict__ __bases__ __new__ __cause__ __context__ errno strerror".split(),
    *"cast encode decode bit_length center partition rpartition splitlines indices".split(),
    "monotonic_ns",
}
METHODS = {"__setattr__", "__delattr__", "__radd__", "__rmul__", "__mul__", "__neg__", "__and__"}
MODULES = {"errno", "re", "json", "binascii", "warnings", "traceback", "select", "typing"}
SMALL_INT = 2**30 - 1
# Not reached on a small build: each is for a host, or an RP2040, or is loaded by run() alone.
EXCUSED = {
    "_tasks": {"async"},
    "_timed": {"monotonic_ns"},
    "_pcc_timed": {"monotonic_ns"},
}


def lacking(source):
    """What this code uses that a small build has not."""
    for node in at_run_time(ast.parse(source)):
        match node:
            case ast.AsyncFunctionDef() | ast.Await():
                yield "async"
            case ast.Name(name) | ast.alias(name) if name in NAMES:
                yield name
            case ast.Attribute(_, name) if name in MEMBERS:
                yield name
            case ast.FunctionDef(name) if name in METHODS:
                yield name
            case ast.alias(name) | ast.ImportFrom(name) if name in MODULES:
                yield name
            case ast.Constant(int(value)) if value > SMALL_INT:
                yield "long int"
            case ast.BinOp(ast.Constant(int(value)), ast.LShift(), ast.Constant(int(shift))):
                if value << shift > SMALL_INT:
                    yield "long int"
            case ast.Call(ast.Name("enumerate"), _, [_, *_]):
                yield "enumerate(start=)"
            case ast.Call(ast.Name("namedtuple"), [_, ast.Constant()]):
                yield "namedtuple of a string"


@pytest.mark.parametrize(
    "source",
    [
        "async def f(): pass",
        "delattr(a, 'b')",
        "type(a).__name__",
        "memoryview(a).cast('H')",
        "def __setattr__(): pass",
        "import errno",
        "from typing import Any",
        "1 << 30",
        "0xFFFFFFFF",
        "enumerate(a, start=1)",
        "namedtuple('A', 'b c')",
    ],
)
def test_what_counts_as_lacking(source):
    assert list(lacking(source))


def test_circuitpythons_files_use_nothing_that_a_small_build_lacks():
    modules = library.needs(library.public_modules(), "circuitpython").modules
    found = {
        name: set(lacking(LIBRARY["issi_led." + name])) - EXCUSED.get(name, set())
        for name in modules
    }
    assert "_driver" in found
    assert {name: uses for name, uses in found.items() if uses} == {}


def test_only_run_loads_the_coroutines():
    for module, source in LIBRARY.items():
        imports = [node for node in ast.parse(source).body if isinstance(node, ast.ImportFrom)]
        assert not [node for node in imports if "_tasks" in ast.unparse(node)], module


@pytest.mark.parametrize("setup", ["3236A", "3196A", "3766", "3240"])
def test_no_room_for_native_code_falls_back_on_python(micropython_exe, setup):
    """As on an ESP8266. The views have the same test in views/test_imports.py."""
    with targets.open_target("micropython") as target:
        folder = target.eval("__import__('issi_led').__path__")  # the target's own copy
        for file in paths.LIBRARY.glob("*_viper.py"):
            Path(folder, file.name).write_text("raise MemoryError")
        target.exec(
            "sent = []\nclass i2c:\n"
            "    writeto = lambda address, data: sent.append(bytes(data)) or len(data)\n"
            + making(setup)
        )
        assert target.eval("leds.pusher") == "python"
        assert target.eval("b''.join([data[1:] for data in sent]).count(b'\\x09')") >= 5


def test_every_import_of_viper_is_guarded():
    imports = 0
    for module, source in LIBRARY.items():
        # These two reach their unguarded imports only after viper has loaded: see `I2C._twin`.
        if library.is_viper(module) or module in ("issi_led.dma", "issi_led._queued_unlatched"):
            continue
        tree = ast.parse(source)
        guarded = {
            inner
            for node in ast.walk(tree)
            if isinstance(node, ast.Try)
            and any("VIPER_FAILS" in ast.unparse(handler) for handler in node.handlers)
            for statement in node.body
            for inner in ast.walk(statement)
        }
        for node in at_run_time(tree):
            if isinstance(node, (ast.Import, ast.ImportFrom)) and "_viper" in ast.unparse(node):
                imports += 1
                assert node in guarded, f"{module}:{node.lineno}"
    assert imports


@pytest.mark.parametrize("setup", SCANNERS)
def test_a_scan_on_a_bus_that_refuses_stop_false(bench, setup):
    class Alif:
        def __init__(self, i2c):
            self.i2c, self.readfrom_mem_into = i2c, i2c.readfrom_mem_into

        def writeto(self, address, data, stop=True):
            if not stop:
                raise ValueError("nostop flag is not supported")
            return self.i2c.writeto(address, data)

    chip = Chip(bench, Alif(bench.i2c("machine")), setup)
    chip.model.open_led(3)
    chip.model.short_led(20)
    found = chip.leds.faults()
    assert (found.open, found.short) == ((3,), (20,))
