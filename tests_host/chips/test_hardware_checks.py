"""examples/hardware_checks.py must tell the two readings of each doubt apart."""

import runpy
from pathlib import Path

import pytest

from issi_tools import default_wiring
from support.raw import lit

pytestmark = pytest.mark.host

SCRIPT = Path(__file__).parents[2] / "examples" / "hardware_checks.py"


@pytest.fixture(params=["micropython", "circuitpython"])
def run_checks(request, bench):
    """Runs the script, and gives each line that it printed with what the LEDs showed then."""
    bench.install(request.param)

    def run():
        lines = []

        def note(*words):
            lines.append((" ".join(words), [lit(chip) for chip in bench.chips]))

        with default_wiring.fallback():
            runpy.run_path(str(SCRIPT), {"print": note})
        assert not any(chip.running for chip in bench.chips)
        return lines

    return run


def looks(lines):
    return [light[0] for text, light in lines if "LOOK" in text]


def verdicts(lines):
    return [text.split(" (")[0].strip() for text, _ in lines if "the reset was" in text]


@pytest.mark.parametrize("dirty", [None, 0, 1])
@pytest.mark.parametrize("shift, with_b7", [(1, {0: 15}), (2, {})])
def test_3766_mode_bits(bench, run_checks, dirty, shift, with_b7):
    chip = bench.add("IS31FL3766", sdb=6, dirty=dirty, pwmm_shift=shift)
    assert looks(run_checks()) == [{0: 16}, with_b7, {0: 15}]
    assert dirty is not None or chip.most_ma < 0.2


@pytest.mark.parametrize("works, verdict", [(True, "obeyed"), (False, "ignored")])
def test_3766_reset(bench, run_checks, works, verdict):
    bench.add("IS31FL3766", dirty=1, reset_works=works)
    assert verdicts(run_checks()) == [
        f"running: the reset was {verdict}",
        f"shut down: the reset was {verdict}",
    ]


@pytest.mark.parametrize("gated, verdict", [(True, "ignored"), (False, "obeyed")])
def test_3240_reset(bench, run_checks, gated, verdict):
    chip = bench.add("IS32FL3240", sdb=6, reset_needs_running=gated)
    assert verdicts(run_checks()) == [
        "running: the reset was obeyed",
        f"shut down: the reset was {verdict}",
    ]
    assert chip.most_ma == 0


@pytest.mark.parametrize("increments, light", [(True, {0: 64, 1: 64}), (False, {0: 64})])
def test_3196a_burst(bench, run_checks, increments, light):
    chip = bench.add("IS31FL3196A", auto_increment=increments, strict=False)
    assert looks(run_checks()) == [{0: 64, 1: 64}, light]
    assert len(chip.violations) == (not increments) and chip.most_ma == 2.5


def test_absent_chips_are_named(run_checks):
    assert [text.split(",")[0] for text, _ in run_checks()] == [
        "IS31FL3766: no answer at 0x60",
        "IS32FL3240: no answer at 0x34",
        "IS31FL3196A: no answer at 0x64",
    ]
