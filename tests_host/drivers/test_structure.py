"""The library unloads nothing, imports downwards, and needs no import to keep the light safe."""

import ast
import builtins
import importlib
import sys

import pytest

from drivers.programs import FAMILIES, SHARED
from drivers.rig import FAILURES, SDB, chain_of, fails
from issi_tools import paths
from support.imports import cycle_in, imported, sources_of

pytestmark = pytest.mark.host

LIBRARY = sources_of(paths.LIBRARY)
FAMILY_OF = {name: family for family in FAMILIES for name in family.names}


def touches_the_module_table(source):
    nodes = ast.walk(ast.parse(source))
    named = any(isinstance(node, ast.Attribute) and node.attr == "modules" for node in nodes)
    return named or "sys.modules" in imported("", source)


def test_nothing_touches_sys_modules():
    assert touches_the_module_table("import sys as s\ndel s.modules['x']")
    assert touches_the_module_table("from sys import modules")
    assert "issi_led.chain" in LIBRARY
    assert [module for module, text in LIBRARY.items() if touches_the_module_table(text)] == []


def test_there_is_no_import_cycle():
    assert cycle_in(LIBRARY) is None


@pytest.mark.parametrize(
    "back, counts",
    [
        ("def f():\n    from .a import x", True),
        ("from . import a", True),
        ("import p.a", True),
        ("if TYPE_CHECKING:\n    from .a import x", False),
    ],
)
def test_what_counts_as_a_cycle(back, counts):
    assert bool(cycle_in({"p.a": "from p.b import y", "p.b": back})) == counts


@pytest.fixture
def watch_imports(monkeypatch):
    """Starts a list of the import statements that the library runs, even of loaded modules."""
    seen, real = [], builtins.__import__

    def watching(name, *arguments, **keywords):
        caller = sys._getframe(1)
        if caller.f_globals["__name__"].partition(".")[0] == "issi_led":
            seen.append(f"{caller.f_globals['__name__']}:{caller.f_lineno} imports {name!r}")
        return real(name, *arguments, **keywords)

    def start():
        monkeypatch.setattr(builtins, "__import__", watching)
        return seen

    return start


def make(bench, i2c, name, address=None, **keywords):
    model = bench.add(name, address)
    driver = getattr(importlib.import_module(f"issi_led.{name.lower()}"), name)
    return driver(i2c, model.address, **keywords)


def set_each(holder, table, leds):
    """Try each setting's good and bad values, and put it back."""
    for name, (good, bad) in table.items():
        before, taken = getattr(holder, name), 0
        for value in good + bad:
            if name == "gamma" and hasattr(value, "__len__"):
                continue  # tables are a feature of their own, which loads when the first is given
            try:
                setattr(holder, name, value)
                taken += 1
            except (ValueError, TypeError):
                pass
            leds.show()
        assert taken, name
        setattr(holder, name, before)


def live(bench, leds, chips):
    """All that must work when no more code can be loaded."""
    leds.fill(255)
    leds[0] = leds[1] - 1
    leds[2:4] = leds[0:2]
    leds.show()
    assert leds.draw_ma > 0
    set_each(leds, {name: SHARED[name] for name in ("gamma", "brightness", "limit_ma")}, leds)
    for chip in chips:
        table = {"scales": SHARED["scales"], **FAMILY_OF[type(chip).__name__].settings}
        set_each(chip, table, leds)
    for level, how in enumerate(FAILURES):
        leds.fill(level)
        for action in (leds.show, leds.restore, leds.sleep, leds.wake):
            assert fails(bench, action, 0, how) or action == leds.wake
            leds.show()
    leds.sleep()
    leds.wake()
    leds.deinit()
    assert not any(model.running for model in bench.chips)


@pytest.mark.parametrize("more", [False, True], ids=["plain", "sdb and reset=False"])
@pytest.mark.parametrize("name", FAMILY_OF)
def test_a_chip_imports_nothing_after_its_constructor(bench, bus_kind, watch_imports, name, more):
    keywords = {"sdb": bench.pin(SDB, bus_kind), "reset": False} if more else {}
    leds = make(bench, bench.i2c(bus_kind), name, **keywords)
    imports = watch_imports()
    live(bench, leds, [leds])
    assert sorted(set(imports)) == []


@pytest.mark.parametrize("more", [False, True], ids=["plain", "sdb and limit"])
def test_a_chain_imports_nothing_after_its_constructor(bench, bus_kind, watch_imports, more):
    i2c = bench.i2c(bus_kind)
    chips = [make(bench, i2c, family.names[0]) for family in FAMILIES]
    keywords = {"sdb": bench.pin(SDB, bus_kind), "limit_ma": 700} if more else {}
    leds = chain_of(*chips, **keywords)
    imports = watch_imports()
    live(bench, leds, chips)
    assert sorted(set(imports)) == []


def test_a_late_import_is_seen(watch_imports):
    imports = watch_imports()
    exec("import sys", {"__name__": "issi_led.late"})
    assert imports == ["issi_led.late:1 imports 'sys'"]
