"""Fixtures that the whole suite shares."""

import os
from collections import Counter
from pathlib import Path

import pytest

from issi_tools import targets


def pytest_terminal_summary(terminalreporter):
    """Say why tests were skipped, once for each reason."""
    skipped = terminalreporter.stats.get("skipped", ())
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in skipped)
    for reason, count in reasons.items():
        terminalreporter.write_line(f"{count} skipped: {reason}")


@pytest.fixture(
    params=[pytest.param(kind, marks=pytest.mark.needs(kind)) for kind in ("machine", "busio")]
)
def bus_kind(request):
    """Each kind of I2C bus that the target has."""
    return request.param


@pytest.fixture
def i2c(bench, bus_kind):
    return bench.i2c(bus_kind)


@pytest.fixture(scope="session")
def micropython_exe():
    """The unix port. CI must have it, so that its tests cannot drop out unseen."""
    found = targets.find_micropython()
    if found is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up(targets.HOW_TO_GET_MICROPYTHON)
    return found


def _image(variable, site):
    if not os.environ.get(variable):
        pytest.skip(f"set {variable} to a Raspberry Pi Pico image from {site}")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def micropython_uf2():
    return _image("MICROPYTHON_UF2", "micropython.org/download/RPI_PICO")


@pytest.fixture(scope="session")
def kmk_checkout():
    if not os.environ.get("KMK_CHECKOUT"):
        pytest.skip("set KMK_CHECKOUT to a checkout of github.com/KMKfw/kmk_firmware")
    return Path(os.environ["KMK_CHECKOUT"]).resolve()


@pytest.fixture
def kmk_stand_in(bench, monkeypatch):
    """Makes our own small stand-in for KMK importable."""
    monkeypatch.syspath_prepend(Path(__file__).parent / "views" / "standins")


@pytest.fixture(scope="session")
def circuitpython_uf2():
    return _image("CIRCUITPYTHON_UF2", "circuitpython.org/board/raspberry_pi_pico")
