"""Subpackages, modules for one firmware, upgrades, and disks that ignore case."""

import json
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from issi_tools import paths
from issi_tools.catalogue import library
from issi_tools.install import contents, copying, drives, manifests
from issi_tools.install.disks import FolderDisk
from setup.test_install_drive import BACKLIGHT, PICO, files_of, put

pytestmark = [pytest.mark.host, pytest.mark.usefixtures("source_only")]

RELEASE = "3ba0c83"
ADDED = {
    "kits/__init__.py": b"",
    "kits/_shared.py": b"from ..pixels import Pixels",
    "kits/my_badge.py": b"from ..is31fl3236a import IS31FL3236A\nfrom . import _shared",
    "kits/other.py": b"from issi_led.kits._shared import Pixels",
    "on_kmk.py": b"from kmk.extensions.rgb import RGB\nimport adafruit_pixelbuf",
    "on_machine.py": b"try: import machine\nexcept ImportError: raise ImportError('no')",
    "on_either.py": b"try: import machine\nexcept ImportError: import board",
    "on_pixelbuf.py": b"if sys.implementation.name == 'micropython': raise ImportError('no')",
}
UNUSED_ON = {"micropython": {"on_kmk", "on_pixelbuf"}, "circuitpython": {"on_machine"}}


@pytest.fixture
def grown(monkeypatch, tmp_path):
    """The library, with more in it."""
    copy = shutil.copytree(paths.LIBRARY, tmp_path / "issi_led")
    shutil.rmtree(copy / "kits", ignore_errors=True)
    put(copy, ADDED)
    monkeypatch.setattr(paths, "LIBRARY", copy)
    for firmware, unused in UNUSED_ON.items():
        monkeypatch.setitem(library.UNUSED_ON, firmware, library.UNUSED_ON[firmware] | unused)


def test_a_kit_brings_its_chip_and_no_other_kit_and_is_kept_up_to_date(grown, command, new_drive):
    drive = new_drive()
    assert command("install", "--drive", drive, "--kit", "MyBadge").code == 0
    files = files_of(drive / "lib/issi_led")
    assert {name for name in files if "/" in name} == set(list(ADDED)[:3])
    assert {"is31fl3236a.py", "pixels.py"} <= set(files) and "is31fl3766.py" not in files
    put(drive, {"lib/issi_led/kits/my_badge.py": b"old"})
    assert command("install", "--drive", drive, *BACKLIGHT).code == 0
    assert files.items() <= files_of(drive / "lib/issi_led").items()
    assert "the kits are my_badge, other" in command("install", "--kit", "badge").err


def test_each_kit_has_a_manifest(grown):
    made = manifests.render()
    urls = json.loads(made["mip/other.json"])["urls"]
    assert ["issi_led/kits/__init__.py", "../lib/issi_led/kits/__init__.py"] in urls
    assert "my_badge" not in made["mip/other.json"] and "kits" not in made["mip/views.json"]
    for whole in (made["package.json"], made["manifest.py"]):
        assert "kits/my_badge.py" in whole and "on_machine" in whole and "on_kmk" not in whole
        assert "on_either" in whole and "on_pixelbuf" not in whole


def test_a_firmware_gets_its_own_modules_and_no_foreign_one(grown, command, new_drive):
    drive = new_drive()
    done = command("install", "--drive", drive)
    assert done.code == 0 and "on_kmk" in done.out and "on_machine" not in done.out
    assert "on_either" in done.out and "on_pixelbuf" in done.out
    assert not [*drive.rglob("on_machine*"), *drive.rglob("adafruit_pixelbuf*")]
    done = command("install", "--drive", drive, "--view", "on_machine")
    assert done.code == 2 and "on_machine cannot run on CircuitPython" in done.err


@pytest.mark.parametrize("ending", [".py", ".mpy"])
def test_an_upgrade_leaves_nothing_of_the_release_and_all_of_the_users(ending, command, new_drive):
    listing = ["git", "ls-tree", "--name-only", f"{RELEASE}:lib/issi_led"]
    done = subprocess.run(listing, cwd=paths.BOARDS.parent, capture_output=True, text=True)
    if done.returncode:
        pytest.skip("this checkout does not have the release's commit")
    released = [Path(name).stem for name in done.stdout.split() if name.endswith(".py")]
    theirs = {f"lib/issi_led/{name}": b"mine" for name in ("_my.py", "my_viper.py", "_wire.txt")}
    drive = new_drive()
    put(drive, theirs | {f"lib/issi_led/{name}{ending}": b"old" for name in released})
    assert command("install", "--drive", drive, *BACKLIGHT).code == 0
    files = files_of(drive)
    assert [name for name in files if files[name] == b"old"] == [], "add to contents.RETIRED"
    assert theirs.items() <= files.items()
    assert not set(contents.RETIRED) & set(library.all_modules())


@pytest.mark.parametrize("name", ["Wiring.py", "WIRING.MPY", "lib/Wiring.py"])
def test_wiring_in_other_capitals_is_the_users(name, command, new_drive):
    drive = new_drive()
    put(drive, {name: b"mine", name + ".OLD": b"earlier"})
    install = ("install", "--drive", drive, *BACKLIGHT)
    assert f"Kept your {name}" in command(*install).out
    assert not (drive / "wiring.py").exists()
    assert f"is now {name}.old1" in command(*install, "--replace-wiring").out
    wirings = {n: data for n, data in files_of(drive).items() if "wiring" in n.lower()}
    assert wirings == {"wiring.py": PICO, name + ".OLD": b"earlier", name + ".old1": b"mine"}


def test_no_file_in_other_capitals_is_written_over_or_removed(tmp_path):
    put(tmp_path, dict.fromkeys(["A.py", "B.py", "C.py", "Issi_led.part"], b"mine"))
    put(tmp_path, {"D.PY": b"ours"})
    files = dict.fromkeys(["a.py", "b.mpy", "d.py"], b"ours")
    assert copying.copy(FolderDisk(tmp_path), files, ["c.py"]) == ["a.py", "b.mpy"]
    assert files_of(tmp_path) == {
        **dict.fromkeys(["A.py.old", "B.py.old", "C.py", "Issi_led.part.old"], b"mine"),
        **dict.fromkeys(["a.py", "b.mpy", "D.PY"], b"ours"),
    }


def test_a_library_or_a_hiding_copy_in_other_capitals_is_seen(command, new_drive):
    drive = new_drive()
    put(drive, {"lib/Adafruit_Framebuf.py": b"mine", "ISSI_LED/__init__.py": b""})
    assert "hides the one in lib" in command("install", "--drive", drive, "--view", "matrix").err
    assert [file.name for file in drive.glob("lib/*ramebuf*")] == ["Adafruit_Framebuf.py"]


def test_circuitpy_is_found_on_macos_13(monkeypatch, new_drive):
    mounts = [
        SimpleNamespace(mountpoint=str(new_drive(kind)), fstype=kind) for kind in ("lifs", "nfs")
    ]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all=False: mounts * 2 if all else [])
    assert [drive.path.name for drive in drives.find_drives()] == ["lifs"]
