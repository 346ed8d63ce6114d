"""The kits in the manual, the previews, the installer, the type checker and KMK."""

import inspect
import re
import runpy
import subprocess
import sys

import pytest
from mypy import api

from issi_sim import Bench
from issi_tools import cli, paths, targets
from issi_tools.catalogue import boards, library
from kits.rig import BOARD, BOARDS, NAMES, add, kit_class
from support import manual
from support.running import on, play  # noqa: F401  (a fixture)

pytestmark = pytest.mark.host

EXAMPLE = paths.EXAMPLES / "kmk_keybow2040.py"
KEYBOW_WIRING = boards.wiring_file("keybow2040", "circuitpython")


def test_every_kit_is_tested():
    assert sorted(library.kit_modules()) == sorted(board.module for board in BOARDS)


@pytest.mark.parametrize("board", BOARDS, ids=NAMES)
def test_the_manual_describes_each_kit(bench, board):
    add(bench, board.name)
    kit = kit_class(board.name)(bench.i2c())
    page = manual.pages()["kits.md"]
    order = f" {kit.pixels.order}" if board.colour else ""
    assert (
        f"| `{board.module}` | `{board.name}` | {kit.width} x {kit.height} |{order} "
        f"| {type(kit.chip).__name__} | `0x{kit.chip.address:02X}` | {kit.chip.r_ext:,}"
    ) in page.text
    view = type(kit).__bases__[1]
    plain = view(kit.leds, 1, 1)
    added = {name for name in set(dir(kit)) - set(dir(plain)) if name[0] != "_"}
    named = set(re.findall(r"\w+", " ".join(code.text for code in page.code)))
    assert "chip" in added and added | set(inspect.signature(type(kit)).parameters) <= named


def strongest(colour):
    if not any(colour):
        return "."
    return "w" if min(colour) > max(colour) / 2 else "rgb"[colour.index(max(colour))]


@on()
@pytest.mark.parametrize("name", ["Keybow2040", "LEDGlasses", "Framework16"])
def test_a_kit_is_previewed_in_its_own_shape_and_colours(play, name):  # noqa: F811
    board = BOARD[name]
    played = play(f"""
        import wiring
        from issi_led.kits.{board.module} import {name}
        kit = {name}(wiring.i2c())
        kit.pixel(1, 0, {0xFF0000 if board.colour else 255})
        kit.pixel(2, 1, 255)
        kit.show()
    """)
    *rings, grid = played.panels
    assert (played.code, grid.columns, grid.rows) == (0, *board.size)
    seen = "".join(map(strongest, grid.colours(played.frames[-1])))
    first, second = "rb" if board.colour else "ww"
    assert seen.rstrip(".") == "." + first + "." * grid.columns + second
    assert [ring.caption for ring in rings] == ["ring of 24"] * 2 * (name == "LEDGlasses")
    if rings:  # the red pixel is also the left ring's 21st, at half past ten
        assert "".join(map(strongest, rings[0].colours(played.frames[-1]))).index("r") == 9 + 1


def test_the_installer_brings_all_that_a_kit_imports_and_no_other_chip(tmp_path, micropython_exe):
    (tmp_path / "boot_out.txt").write_text(
        "Adafruit CircuitPython 10.2.1 on 2026-01-01; Pimoroni Keybow 2040 with rp2040\n"
    )
    assert cli.main(["install", "--drive", str(tmp_path), "--kit", "Keybow2040", "--source"]) == 0
    assert (tmp_path / "wiring.py").read_text() == KEYBOW_WIRING.read_text()
    assert [file.stem for file in tmp_path.glob("lib/issi_led/is3*")] == ["is31fl3731"]
    program = """
from issi_led.kits.keybow2040 import Keybow2040
class Bus:
    def writeto(self, address, data):
        print(address)
        return len(data)
with Keybow2040(Bus()) as kit:
    kit.text("A", 0, 0)
    kit.show()
"""
    out = subprocess.check_output([micropython_exe, "-c", program], cwd=tmp_path / "lib", text=True)
    assert set(out.split()) == {str(0x74)}


CORRECT = """\
from issi_led.kits.led_glasses import LEDGlasses
from issi_led.kits.scroll_phat_hd import ScrollPhatHD
glasses = LEDGlasses(None, order="RBG", current_ma=10, limit_ma=None)
glasses.left_ring[0] = glasses.pixels[0]
with ScrollPhatHD(None, 0x74, rotation=180, gamma=2.2) as hat:
    hat.brightness = hat.chip.draw_ma
"""
MISTAKES = """\
LEDGlasses(None, limit=100)
LEDGlasses(None, gamma="2.2")
ScrollPhatHD(None, order="RGB")
ScrollPhatHD(None, current_ma=10)
hat.chip.slep()
hat.limit_ma = 100
glasses.pixels.fil(0)
"""


def test_mypy_accepts_correct_code_and_catches_each_mistake(tmp_path, monkeypatch):
    monkeypatch.setenv("MYPYPATH", str(paths.LIBRARY.parent))
    monkeypatch.chdir(tmp_path)
    options = ["--follow-imports=silent", "--no-site-packages", "--config-file="]
    report = api.run([*options, "-c", CORRECT + MISTAKES])[0]
    lines = (CORRECT + MISTAKES).splitlines()
    refused = [lines[int(at) - 1] for at in re.findall(r"<string>:(\d+): error", report)]
    assert refused == MISTAKES.splitlines(), report


@pytest.mark.usefixtures("kmk_stand_in")
def test_the_keybow_example_has_its_keys_and_lights_in_reading_order(bench, monkeypatch):
    model = add(bench, "Keybow2040")
    bench.install("circuitpython")
    wiring = type(sys)("wiring")
    vars(wiring).update(runpy.run_path(str(KEYBOW_WIRING)))
    monkeypatch.setitem(sys.modules, "wiring", wiring)
    example = runpy.run_path(str(EXAMPLE), run_name="__main__")
    # SW3, SW7, SW11, SW15 and SW2, by CircuitPython's pins for the board.
    assert [pin.number for pin in example["keyboard"].matrix.pins[:5]] == [18, 14, 10, 6, 19]
    assert example["leds"][:2] == [(120, 88, 104), (136, 40, 72)]
    assert model.most_ma > 0


def test_the_keybow_example_under_the_real_kmk(kmk_checkout, circuitpython_uf2):
    bench = Bench()
    model = add(bench, "Keybow2040")
    modules = {"kmk": kmk_checkout / "kmk", "pad": EXAMPLE, "keybow_wiring": KEYBOW_WIRING}
    start = """
import sys, time, keybow_wiring
sys.modules["wiring"] = keybow_wiring
from pad import keyboard
keyboard._init()
def run():
    end = time.monotonic() + 0.12
    while time.monotonic() < end:
        keyboard._main_loop()
run()
"""
    with targets.open_target("emulator", circuitpython_uf2, modules=modules, bench=bench) as pico:
        pico.exec(start, timeout=300)
        assert sum(map(bool, model.duty)) >= 16
        bench.net(6).drive(0, by=model)  # SW15, at the top right, toggles the light
        pico.exec("run()", timeout=300)
        assert not model.running and pico.emulator.take_errors() == []
