"""The built wheel, used from another folder. Its dependencies are this environment's."""

import os
import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from PIL import Image

pytestmark = pytest.mark.host

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A pure wheel is installed by unpacking it."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=CHECKOUT, check=True, capture_output=True, timeout=120)
    [wheel] = folder.glob("*-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


@pytest.fixture
def python(site):
    def run(*arguments):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            env={**os.environ, "PYTHONPATH": str(site)},
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_it_holds_three_packages_and_no_shim_at_the_top(site):
    [wheel] = metadata.distributions(path=[str(site)])
    packages = {entry.name for entry in site.iterdir() if entry.suffix != ".dist-info"}
    assert packages == {"issi_led", "issi_sim", "issi_tools"}
    assert "emulator" in wheel.metadata.get_all("Provides-Extra")
    assert wheel.entry_points["issi-led"].value == "issi_tools.cli:main"


def test_a_driver_pulls_in_no_host_tool_and_the_tools_shadow_nothing(python, site):
    script = """
import importlib, importlib.util, pkgutil, sys, time
import issi_led
for module in pkgutil.walk_packages(issi_led.__path__, "issi_led."):
    # Of the public modules, one is for MicroPython alone and one needs KMK.
    if "._" not in module.name and module.name not in ("issi_led.dma", "issi_led.kmk_rgb"):
        importlib.import_module(module.name)
print(issi_led.__file__)
heavy = {"issi_sim", "issi_tools", "rich", "PIL", "numpy", "serial", "mpremote", "pytest"}
assert not heavy & set(sys.modules), heavy & set(sys.modules)

import issi_sim, issi_tools.cli, issi_tools.pytest_bench
issi_sim.Bench()
assert importlib.util.find_spec("machine") is None and not hasattr(time, "ticks_ms")
for name in ("board", "busio", "digitalio", "micropython"):
    assert "issi_sim" not in importlib.util.find_spec(name).origin
"""
    assert Path(python("-c", script).strip()).parent.parent == site


def test_the_demo_records_a_gif(python):
    python("-m", "issi_tools", "demo", "--target", "host", "--seconds", "0.2", "--gif", "demo.gif")
    with Image.open("demo.gif") as picture:
        assert picture.n_frames > 1


def test_install_finds_its_files(python, new_drive):
    drive = new_drive()
    python("-m", "issi_tools", "install", "--drive", drive, "--chip", "IS31BL3228")
    assert "board.GP7" in (drive / "wiring.py").read_text()
    assert list(drive.glob("lib/issi_led/is31bl3228.*py"))


def test_it_is_marked_as_typed_and_a_board_does_not_get_the_mark(python, site, new_drive):
    assert (site / "issi_led" / "py.typed").is_file()
    drive = new_drive()
    python("-m", "issi_tools", "install", "--drive", drive)
    assert list(drive.glob("lib/issi_led/chain.*py")) and not list(drive.rglob("py.typed"))


def test_a_users_tests_get_the_bench(python, site, tmp_path):
    (tmp_path / "test_mine.py").write_text(
        f"""
def test_lamp(bench):
    import issi_sim, wiring
    from issi_led.is31fl3236a import IS31FL3236A
    chip = bench.add("IS31FL3236A")
    leds = IS31FL3236A(wiring.i2c())
    leds[3] = 200
    leds.show()
    assert chip.duty[3] == 200
    assert issi_sim.__file__.startswith({str(site)!r})

def test_without_the_bench_there_is_no_shim():
    import importlib.util
    assert importlib.util.find_spec("machine") is None
"""
    )
    assert "2 passed" in python("-m", "pytest", "-q", "-pno:hypothesispytest")
