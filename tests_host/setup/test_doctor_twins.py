"""The doctor compares each viper module with its twin, and catches one that is wrong."""

import pytest

from issi_tools import paths, targets
from issi_tools.catalogue import library
from issi_tools.doctor import twins
from issi_tools.doctor.report import Report

pytestmark = pytest.mark.host

HARDWARE = ("_dma_viper", "_queued_viper")  # they drive the DMA, and have no twins
TWINNED = [
    name for name in library.all_modules() if library.is_viper(name) and name not in HARDWARE
]
# A module, and a line of it with a fault put in. The first three are the ways of packing.
SABOTAGE = [
    ("_viper", "target[led * stride] = code", "target[led * stride] = gain"),
    ("_viper", "target[at + 1] = other >> 4", "target[at + 1] = code >> 4"),
    ("_viper", "ptr16(target)[led] = code", "ptr16(target)[led] = code ^ 1"),
    ("_viper", "code += code >> 15", "code >>= 1"),
    ("_viper", "held[at] = byte", "held[at] = 0"),
    ("_unlatched_viper", "return most", "return load"),
    ("_unlatched_viper", "image[at] = held[at]", "image[at] = 1"),
    ("_color_viper", "<< 16", "<< 15"),
    ("_pixels_viper", "<< 16", "<< 17"),
    ("_matrix_viper", "* 257", "* 256"),
    ("_fade_viper", "progress >> 8", "progress >> 9"),
]


@pytest.fixture(scope="module")
def unix():
    if not targets.find_micropython():
        pytest.skip(targets.HOW_TO_GET_MICROPYTHON)
    with targets.open_target("micropython") as target:
        if "viper" not in target.features:
            pytest.skip("the unix port has no viper on this processor")
        yield target


@pytest.fixture
def compare(unix, capsys):
    """What the doctor says once a piece of a module has been replaced."""

    def run(module, old, new):
        file = paths.LIBRARY / f"{module}.py"
        assert old in file.read_text()
        unix.add_module(f"issi_led.{module}", file.read_text().replace(old, new))
        try:
            twins.compare(unix, Report())
        finally:
            unix.add_module(f"issi_led.{module}", file)
        [line] = capsys.readouterr().out.splitlines()
        return line

    return run


def test_the_doctor_tries_every_viper_module(unix, command):
    done = command("doctor", "--target", "micropython", "--bench", "IS31FL3236A")
    assert f"ok    viper agrees with Python in {', '.join(TWINNED)}\n" in done.out, done


@pytest.mark.parametrize("module, old, new", SABOTAGE)
def test_a_wrong_result_is_pinned_on_its_module(module, old, new, compare):
    line = compare(module, old, new)
    assert line.startswith(f"FAULT issi_led.{module} gives other light") and "install" in line


def test_an_exception_is_a_fault_only_if_python_has_none(compare):
    assert compare("_matrix_viper", "!= count", "== count").startswith("FAULT the viper code fails")
    assert compare("matrix", "import sys", "1 / 0").startswith("note  viper was not compared")


def test_viper_that_does_not_load_is_not_said_to_agree(compare):
    line = compare("_matrix_viper", "import micropython", "raise ValueError")
    assert line.startswith("ok") and "_matrix_viper" not in line
