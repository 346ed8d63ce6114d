"""The tools import downwards, and the names that their manual has given stay where they were."""

import ast
import fnmatch
import pkgutil
import re

import pytest

from issi_tools import paths
from support.imports import cycle_in, imported, sources_of
from support.manual import CHECKOUT

pytestmark = pytest.mark.host

PACKAGES = {
    "issi_led": sources_of(paths.LIBRARY),
    "issi_sim": sources_of(paths.SIMULATOR),
    "issi_tools": sources_of(paths.SIMULATOR.with_name("issi_tools")),
}
RELEASED = """
    issi_sim:Bench issi_sim:DatasheetError issi_sim.chips:NAMES issi_sim.shims.pio:of
    issi_tools.cli:main issi_tools.install.manifests issi_tools.trace:Trace issi_tools.vcd:Recorder
    issi_tools.pytest_bench:bench issi_tools.pytest_targets:pytest_addoption
""".split()


def packages_imported_by(sources):
    names = (name for module, text in sources.items() for name in imported(module, text, ast.walk))
    return {name.partition(".")[0] for name in names}


@pytest.mark.parametrize("package", ["issi_sim", "issi_tools"])
def test_there_is_no_import_cycle_even_for_types(package):
    assert cycle_in(PACKAGES[package], ast.walk) is None


@pytest.mark.parametrize(
    "back, cycle",
    [
        ("from p.a.spare import x", {"p.a", "p.b"}),
        ("if TYPE_CHECKING:\n    from p.a import spare", {"p.a", "p.b"}),
        ("from p import function", {"p.__init__", "p.a", "p.b"}),
        ("from p import other", set()),
    ],
)
def test_a_cycle_between_folders_counts(back, cycle):
    sources = {
        "p.__init__": "from p.a.one import function",
        "p.a.one": "from p.b import two",
        "p.a.spare": "",
        "p.b.two": back,
        "p.other": "",
    }
    assert set(cycle_in(sources, ast.walk) or ()) == cycle


@pytest.mark.parametrize(
    "package, reaches",
    [("issi_led", set()), ("issi_sim", set()), ("issi_tools", {"issi_led", "issi_sim"})],
)
def test_only_the_tools_import_the_other_packages(package, reaches):
    assert packages_imported_by(PACKAGES[package]) & PACKAGES.keys() - {package} == reaches


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_name_is_still_there(name):
    assert pkgutil.resolve_name(name)


def rows_in_the_picture(package):
    """The names in each row of a package's box in the architecture's picture, from the top."""
    page = (CHECKOUT / "docs/architecture.md").read_text("utf-8")
    box = re.search(rf"/{package} --.*\n((?:\|.*\n)+)", page)[1]
    return [re.findall(r"[\w*]+", row) for row in re.split(r"(?m)^\| \w.{12}", box)[1:]]


@pytest.mark.parametrize("package", ["issi_led", "issi_tools"])
def test_the_picture_has_every_module_and_no_import_runs_up_it(package):
    rows = rows_in_the_picture(package)

    def row_of(module):
        name = module.split(".")[1]
        found = (at for at, row in enumerate(rows) for text in row if fnmatch.fnmatch(name, text))
        return next(found, None)

    sources = PACKAGES[package]
    modules = [name for name in sources if not name.startswith(f"{package}.__")]
    assert [name for name in modules if row_of(name) is None] == []
    for module in modules:
        ours = (n for n in imported(module, sources[module]) if n.startswith(f"{package}."))
        above = range(row_of(module))
        assert [name for name in ours if row_of(name) in above] == [], module
