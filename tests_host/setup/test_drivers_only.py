"""The second distribution, built from the checkout and from its own sdist."""

import subprocess
import sys
import tarfile
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement

from issi_led import __version__
from issi_tools import paths
from issi_tools.catalogue import library

pytestmark = pytest.mark.host


def build(project, kind, folder):
    command = [sys.executable, "-m", "hatchling", "build", "-t", kind, "-d", folder]
    subprocess.run(command, cwd=project, check=True, capture_output=True, timeout=120)
    [made] = folder.iterdir()
    return made


@pytest.mark.parametrize("through_sdist", [False, True])
def test_the_wheel_is_the_library_and_no_more(through_sdist, tmp_path):
    project = paths.BOARDS.parent / "drivers-only"
    if through_sdist:
        with tarfile.open(build(project, "sdist", tmp_path / "sdist")) as archive:
            archive.extractall(tmp_path / "unpacked", filter="data")
        [project] = (tmp_path / "unpacked").iterdir()
    site = tmp_path / "site"
    with zipfile.ZipFile(build(project, "wheel", tmp_path / "wheel")) as archive:
        archive.extractall(site)
        names = archive.namelist()

    files = {f"issi_led/{library.stem_of(module)}.py" for module in library.all_modules()}
    assert {n for n in names if ".dist-info/" not in n} == {*files, "issi_led/py.typed"}
    assert len([name for name in names if name.endswith("/LICENSE")]) == 1
    [wheel] = metadata.distributions(path=[str(site)])
    assert (wheel.name, wheel.version) == ("issi-led-drivers", __version__)
    assert not wheel.entry_points

    # It asks for Blinka and for what the library imports from Adafruit, and for nothing else.
    imported = library.needs(library.public_modules(), "circuitpython").libraries
    packages = {name.partition(".")[0].removeprefix("adafruit_") for name in imported}
    packages.add("pixelbuf")  # which boards have built in
    wanted = {f"adafruit-circuitpython-{name.replace('_', '')}" for name in packages}
    assert {Requirement(each).name for each in wheel.requires} == {"adafruit-blinka", *wanted}
