"""Every Python block in the manual runs: a script as `issi-led run` would, a test under pytest."""

import ast
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from support import manual
from support.running import EMULATED, on

pytestmark = pytest.mark.host

STAND_INS = manual.CHECKOUT / "tests_host" / "views" / "standins"
SECONDS = 5
CPYTHON_ONLY = (
    "issi_led.pixelbuf",
    "adafruit_led_animation",
    "issi_sim.shims",
    "issi_tools",
    "kmk",
)
# Every other script must light an LED.
DARK = {("troubleshooting.md", "hum")}


def imports(block):
    nodes = list(ast.walk(ast.parse(block.text, str(block))))
    plain = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    return plain + [node.module for node in nodes if isinstance(node, ast.ImportFrom)]


def is_test(block):
    return bool(re.search(r"^(def test_|class Test)", block.text, re.MULTILINE))


def targets_of(block):
    needs_cpython = any(name.startswith(CPYTHON_ONLY) for name in imports(block))
    return ["host"] if needs_cpython else ["host", "micropython"]


# test_tutorial.py and test_recipes.py run the blocks of those two pages.
BLOCKS = [b for b in manual.blocks("python") if b.page not in ("tutorial.md", "recipes.md")]
SCRIPTS = [block for block in BLOCKS if not is_test(block)]
TESTS = [block for block in BLOCKS if is_test(block)]


@pytest.mark.parametrize(
    "block, play",
    [(block, target) for block in SCRIPTS for target in targets_of(block)],
    indirect=["play"],
    ids=str,
)
def test_script(block, play, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if any(name.startswith("kmk") for name in imports(block)):
        shutil.copytree(STAND_INS, tmp_path / "lib")
    played = play(block.text, seconds=SECONDS)
    errors = played.err
    if (block.page, block.section) == ("install.md", "raspberry-pi"):  # which has these pins
        errors = re.sub(r".*warning: a Pico has no board\.(SCL|SDA).*\n", "", errors)
    assert (played.code, errors) == (0, "")
    assert (played.session.most_ma > 0) == ((block.page, block.section) not in DARK)
    if play.where == "host":  # MicroPython prints floats and named tuples in its own way
        manual.assert_printed(block, played.out)


@on(*EMULATED)
def test_the_readmes_lines_light_the_first_led_of_a_pico(play):
    (block,) = (block for block in SCRIPTS if block.page == "README.md")
    played = play(block.text, seconds=SECONDS)
    first, *others = played.ma()[-1]
    assert played.code == 0 and first > 20 and not any(others)


def run_pytest(folder, *options):
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "--strict-config", *options],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=300,
    )


@pytest.mark.parametrize("target", ["host", "micropython"])
def test_the_test_blocks_pass_in_a_users_folder(target, tmp_path, request):
    """All in one run, since starting pytest takes longer than they do."""
    if target == "micropython":
        request.getfixturevalue("micropython_exe")
    files = {
        "test_" + re.sub(r"\W", "_", str(block)): block
        for block in TESTS
        if target in targets_of(block)
    }
    for name, block in files.items():
        (tmp_path / f"{name}.py").write_text(block.text, "utf-8")
    done = run_pytest(tmp_path, f"--target={target}", "--junit-xml=report.xml")
    assert done.returncode == 0, done.stdout + done.stderr
    cases = ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    passed = {case.get("classname").split(".")[0] for case in cases if case.find("skipped") is None}
    assert passed == set(files), done.stdout


@pytest.mark.parametrize("block", manual.blocks("toml"), ids=str)
def test_a_pytest_configuration_lets_a_test_import_machine_at_the_top(block, tmp_path):
    (tmp_path / "pyproject.toml").write_text(block.text, "utf-8")
    test = "import machine\n\ndef test_bus(bench):\n    assert machine.I2C(0).scan() == []\n"
    (tmp_path / "test_top.py").write_text(test, "utf-8")
    done = run_pytest(tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
