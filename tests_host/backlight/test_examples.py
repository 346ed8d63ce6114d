"""The two backlight examples, on each firmware's shims."""

import runpy
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.host


@pytest.fixture(params=["micropython", "circuitpython"])
def run_example(request, bench, monkeypatch):
    bench.install(request.param)
    wiring = type(sys)("wiring")
    vars(wiring).update(runpy.run_path(ROOT / "boards" / f"pico_{request.param}.py"))
    monkeypatch.setitem(sys.modules, "wiring", wiring)
    return lambda name, seconds: bench.run(
        lambda: runpy.run_path(ROOT / "examples" / name), seconds=seconds
    )


def test_the_first_example_shows_every_level_and_ends_dark(bench, run_example, capsys):
    chip = bench.add("IS31BL3228A", pin=7)
    run_example("backlight.py", 10)
    assert chip.levels == [*range(15), *range(13, -1, -1)]
    assert "Level 9 is 8.6 mA" in capsys.readouterr().out
    assert bench.seconds < 4


def test_the_idle_example_dims_goes_off_and_wakes(bench, run_example):
    chip = bench.add("IS31BL3228B", pin=7)
    seen = []
    for seconds in (1, 2.9, 6, 11, 12.5, 14.9, 17.5):
        bench.clock.call_at(int(seconds * 1e9), lambda: seen.append(chip.level))
    bench.drive(8, 0, after_ms=12_000)
    bench.drive(8, None, after_ms=12_100)
    run_example("backlight_idle.py", 18)
    assert seen == [14, 14, 4, 0, 14, 14, 4]
    lit = chip.levels
    assert max(abs(a - b) for a, b in zip(lit, lit[1:])) <= 2  # it fades, and never jumps
