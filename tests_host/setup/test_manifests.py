"""The mip and freeze manifests, and the import graph behind them."""

import ast
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from issi_led import __version__
from issi_tools import paths
from issi_tools.catalogue import library
from issi_tools.install import manifests
from support.imports import imported

pytestmark = pytest.mark.host

CHECKOUT = Path(__file__).parents[2]
CHIPS = "is31bl3228 is31fl3196a is31fl3199 is31fl3235a is31fl3236 is31fl3236a is31fl3766 is32fl3240"
BASES = {"is31fl3199": "is31fl3196a", "is31fl3235a": "is31fl3236a", "is31fl3236": "is31fl3236a"}


def listed(manifest):
    """The sources of a manifest, by their place on the board."""
    file = CHECKOUT / manifest
    return {place: file.parent / source for place, source in json.loads(file.read_text())["urls"]}


def test_the_manifests_are_up_to_date():
    there = ["manifest.py", "package.json", *(f"mip/{f.name}" for f in CHECKOUT.glob("mip/*"))]
    assert {name: (CHECKOUT / name).read_text() for name in there} == manifests.render(), (
        "run `python -m issi_tools.install.manifests`"
    )


def test_rewriting_mends_adds_and_removes(tmp_path):
    assert "mip/views.json" in manifests.write(tmp_path)
    (tmp_path / "package.json").write_text("{}")
    (tmp_path / "mip/gone.json").write_text("{}")
    assert manifests.write(tmp_path) == ["mip/gone.json", "package.json"]
    assert manifests.write(tmp_path) == []


def test_every_file_of_the_library_goes_to_one_firmware_or_the_other():
    on_micropython = {source.resolve() for source in listed("package.json").values()}
    others = library.needs(library.public_modules(), "circuitpython").modules
    on_circuitpython = {library.file_of(name) for name in others}
    only_on_linux = {
        paths.LIBRARY / name for name in ("_blinka_pin.py", "_numbers.py", "_turns.py")
    }
    assert on_micropython | on_circuitpython == set(paths.LIBRARY.rglob("*.py")) - only_on_linux
    assert not [file for file in on_circuitpython if "@micropython.viper" in file.read_text()]
    assert json.loads((CHECKOUT / "package.json").read_text())["version"] == __version__


@pytest.mark.parametrize("chip", CHIPS.split())
def test_a_chip_brings_no_other_chip_and_no_view(chip):
    names = {Path(place).stem for place in listed(f"mip/{chip}.json")}
    assert {name for name in names if name[0] != "_"} == {chip, BASES.get(chip, chip)}
    assert not names & {"_view", "_font", "_bus_busio", "_pcc_rp2pio", "_pcc_digitalio"}
    assert ("_driver" in names) != ("_pcc_rp2" in names)


def test_the_frozen_files_are_those_of_the_package():
    calls = []
    names = {"metadata": lambda **_: None, "package": lambda *a, **k: calls.append((a, k))}
    exec((CHECKOUT / "manifest.py").read_text(), names)
    [((package,), options)] = calls
    frozen = {CHECKOUT / options["base_path"] / package / name for name in options["files"]}
    assert frozen == set(listed("package.json").values())


# Each lazily loaded feature is used, with nothing but the manifest's files to import from.
USE = """
import sys
from issi_sim import Bench
bench = Bench()
bench.install("micropython")
name = sys.argv[1].upper()
driver = getattr(__import__("issi_led." + sys.argv[1], None, None, ["_"]), name)
if "BL" in name:
    chip = bench.add(name, pin=7)
    driver(bench.pin(7), level=3)
else:
    chip = bench.add(name, sdb=6)
    try:
        driver(bench.i2c(), 0x7F)
    except ValueError:
        pass
    driver(bench.i2c(), reset=False).show()
    leds = driver(bench.i2c(), sdb=bench.pin(6), gamma=2.2, limit_ma=200)
    if hasattr(leds, "faults"):
        assert not leds.faults()
    if hasattr(leds, "breathe"):
        leds.breathe(1)
    if sys.argv[2:]:
        from issi_led import chain, fade, matrix, pixels, pwm
        both = chain.Chain(leds, limit_ma=100)
        assert not both.faults()
        pixels.Pixels(both).fill(0x010203)
        matrix.Matrix(both, 18, 6, serpentine=True).scroll_text("Hi").step()
        fade.Fade(both, 0, 10).step()
        pwm.PWMChannel(both, 0).duty_u16(65535)
    else:
        leds[0] = 255
        leds.show()
print(chip.ma[0] > 0)
"""


@pytest.mark.parametrize("names", [*CHIPS.split(), "is31fl3766 views"])
def test_a_manifests_files_are_enough_on_micropython(names, micropython_exe, tmp_path):
    (tmp_path / "issi_led").mkdir()
    for name in names.split():
        for place, source in listed(f"mip/{name}.json").items():
            shutil.copy(source, tmp_path / place)
    (tmp_path / "use.py").write_text(USE)
    path = os.pathsep.join([".frozen", str(paths.SIMULATOR.parent)])
    done = subprocess.run(
        [micropython_exe, "-X", "heapsize=8M", "use.py", *names.split()],
        env={"MICROPYPATH": path},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.stdout + done.stderr == "True\n"


SOURCES = {
    "__init__": "def helper(): pass",
    "chip": """
from . import _plain, helper
try:
    from ._fast_viper import f
except ImportError:
    import issi_led._slow
def later():
    from issi_led import _pcc_machine, _pcc_digitalio, _turns
""",
    "_pcc_machine": "from . import _behind",
    "_pcc_digitalio": "from adafruit_thing.part import Part",
    **dict.fromkeys(["_plain", "_fast_viper", "_slow", "_behind", "_turns", "_unused"], ""),
}


@pytest.mark.parametrize(
    "firmware, viper, modules, libraries",
    [
        ("micropython", True, "_fast_viper _pcc_machine _behind", []),
        ("micropython", False, "_pcc_machine _behind", []),
        ("circuitpython", True, "_pcc_digitalio", ["adafruit_thing.part"]),
    ],
)
def test_a_module_brings_what_it_imports_and_the_firmware_uses(
    firmware, viper, modules, libraries, tmp_path, monkeypatch
):
    for name, text in SOURCES.items():
        (tmp_path / f"{name}.py").write_text(text)
    monkeypatch.setattr(paths, "LIBRARY", tmp_path)
    expected = sorted(["__init__", "_plain", "_slow", "chip", *modules.split()])
    assert library.needs(["chip"], firmware, viper=viper) == (expected, libraries)


@pytest.mark.parametrize(
    "firmware, lacks",
    [
        ("micropython", "adafruit_ board busio digitalio kmk microcontroller rp2pio supervisor"),
        ("circuitpython", "framebuf. machine. rp2. uctypes."),
    ],
)
def test_no_board_is_given_a_module_that_it_cannot_import(firmware, lacks):
    """A module that fails here belongs in UNUSED_ON."""
    assert library.UNUSED_ON[firmware] <= set(library.all_modules())
    absent = (*lacks.split(), "numbers.", "threading.", "weakref.")
    for module in library.needs(library.public_modules(), firmware).modules:
        source = library.file_of(module).read_text()
        always = imported(f"issi_led.{module}", source, ast.iter_child_nodes)
        assert [name for name in always if f"{name}.".startswith(absent)] == [], module
