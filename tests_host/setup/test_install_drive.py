"""`issi-led install` on folders that stand for CIRCUITPY drives."""

import errno
import itertools
import shutil

import pytest

from issi_tools import paths, targets
from issi_tools.install import contents
from issi_tools.install.disks import FolderDisk

pytestmark = [pytest.mark.host, pytest.mark.usefixtures("source_only")]

PICO = (paths.BOARDS / "pico_circuitpython.py").read_bytes()
BACKLIGHT = ("--chip", "IS31BL3228B")


def files_of(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def put(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def test_the_one_drive_is_found_and_gets_everything_but_viper(command, new_drive, plugged_in):
    drive = new_drive("RENAMED")
    plugged_in.drives += [paths.BOARDS, drive]  # the first stands for a memory stick
    done = command("install")
    assert done.code == 0 and "not tried on the board" in done.out
    files = files_of(drive)
    assert files["wiring.py"] == PICO
    assert files["lib/issi_led/matrix.py"] == (paths.LIBRARY / "matrix.py").read_bytes()
    assert {"lib/adafruit_framebuf.py", "lib/adafruit_bus_device/i2c_device.py"} <= set(files)
    assert not [name for name in files if "viper" in name or "_pcc_machine" in name]
    assert "Copied 0 files" in command("install").out


def test_one_chip_brings_no_more_and_a_later_install_updates_it_too(command, new_drive):
    drive = new_drive()
    assert command("install", "--drive", drive, "--chip", "is31fl3766@0x65").code == 0
    public = {file.stem for file in drive.glob("lib/issi_led/[a-z]*")}
    assert public == {"is31fl3766"} and not (drive / "lib/adafruit_framebuf.py").exists()

    put(drive, {"lib/issi_led/_detect.py": b"old"})
    assert command("install", "--drive", drive, "--view", "matrix").code == 0
    assert {file.stem for file in drive.glob("lib/issi_led/[a-z]*")} == {"is31fl3766", "matrix"}
    assert (drive / "lib/issi_led/_detect.py").read_bytes() != b"old"
    assert (drive / "lib/adafruit_framebuf.py").exists()


def test_stale_forms_go_and_the_users_files_stay(command, new_drive):
    drive = new_drive()
    theirs = {
        "code.py": b"mine",
        "lib/adafruit_framebuf.mpy": b"newer",
        "lib/issi_led/my_chip.py": b"mine",
    }
    stale = {"lib/issi_led/_driver.mpy": b"old", "lib/issi_led/_viper.py": b"viper"}
    put(drive, theirs | stale)
    assert command("install", "--drive", drive).code == 0
    files = files_of(drive)
    assert theirs.items() <= files.items()
    assert not {*stale, "lib/adafruit_framebuf.py"} & set(files)


@pytest.mark.parametrize("name", ["wiring.py", "wiring.mpy", "lib/wiring.py"])
def test_wiring_is_replaced_only_when_told_and_never_lost(name, command, new_drive):
    drive = new_drive()
    put(drive, {name: b"mine", name + ".old": b"earlier"})
    install = ("install", "--drive", drive, *BACKLIGHT, "--board", "pico-w")
    assert f"Kept your {name}" in command(*install).out
    wirings = {n: data for n, data in files_of(drive).items() if "wiring" in n}
    assert wirings == {name: b"mine", name + ".old": b"earlier"}
    assert command(*install, "--replace-wiring").code == 0
    wirings = {n: data for n, data in files_of(drive).items() if "wiring" in n}
    assert wirings == {"wiring.py": PICO, name + ".old": b"earlier", name + ".old1": b"mine"}


def test_an_unknown_board_gets_no_guessed_pins(command, new_drive):
    drive = new_drive(board="Adafruit Macropad RP2040 with rp2040")
    install = ("install", "--drive", drive, *BACKLIGHT)
    assert "No wiring file fits" in command(*install).out
    assert command(*install, "--replace-wiring").code == 2
    assert not (drive / "wiring.py").exists()
    assert command(*install, "--board", "Feather_RP2040").code == 0
    assert "Feather" in (drive / "wiring.py").read_text()


def test_a_raspberry_pi_gets_its_wiring_in_the_current_folder(command, tmp_path):
    assert command("install", "--board", "raspberry-pi").code == 0
    expected = (paths.BOARDS / "raspberry_pi_blinka.py").read_bytes()
    assert files_of(tmp_path) == {"wiring.py": expected}


def test_an_install_cut_short_at_any_step_is_mended(command, new_drive, monkeypatch):
    before = {"wiring.py": b"mine", "lib/issi_led/is31bl3228.mpy": b"old"}

    def install(drive):
        return command("install", "--drive", drive, *BACKLIGHT, "--replace-wiring").code

    whole = new_drive()
    put(whole, before)
    install(whole)
    expected = files_of(whole)

    def cut(method):
        def call(disk, path, *more):
            if next(steps) == last:
                if method.__name__ == "write":
                    method(disk, path, more[0][:9])
                raise KeyboardInterrupt
            return method(disk, path, *more)

        return call

    for name in ("write", "rename", "remove"):
        monkeypatch.setattr(FolderDisk, name, cut(getattr(FolderDisk, name)))
    for last in itertools.count():
        drive, steps = new_drive(f"cut{last}"), itertools.count()
        put(drive, before)
        if install(drive) == 0:
            break
        modules = {n: data for n, data in files_of(drive).items() if n.endswith(".py")}
        assert all(data in (expected[n], b"mine") for n, data in modules.items())
        assert install(drive) == 0
        assert files_of(drive) == expected
    assert last > 10


def test_a_drive_that_is_too_small_is_left_as_it_was(command, new_drive, monkeypatch):
    drive = new_drive()
    put(drive, {"lib/issi_led/_driver.mpy": b"old"})
    before = files_of(drive)
    monkeypatch.setattr(FolderDisk, "free_bytes", lambda _: 2048)
    done = command("install", "--drive", drive)
    assert done.code == 1 and "is full" in done.err and "2,048 are free" in done.err
    assert files_of(drive) == before


@pytest.mark.parametrize(
    "number, text",
    [(errno.ENOSPC, "is full"), (errno.EROFS, "is read-only"), (errno.EIO, "run this again")],
)
def test_a_failed_write_is_explained_and_tidied(number, text, command, new_drive, monkeypatch):
    def fail(_):
        raise OSError(number, "failed")

    drive = new_drive()
    monkeypatch.setattr("os.fsync", fail)
    done = command("install", "--drive", drive)
    assert done.code == 1 and text in done.err and done.err.count("\n") == 1
    assert list(files_of(drive)) == ["boot_out.txt"]


def test_a_drive_that_drops_data_is_caught(command, new_drive, monkeypatch):
    write = FolderDisk.write
    monkeypatch.setattr(FolderDisk, "write", lambda disk, path, data: write(disk, path, data[:-1]))
    assert "read back wrong" in command("install", "--drive", new_drive()).err


def test_a_copy_that_would_hide_the_install_is_named(command, new_drive):
    drive = new_drive()
    shutil.copytree(paths.LIBRARY, drive / "issi_led")
    done = command("install", "--drive", drive, *BACKLIGHT)
    assert done.code == 1 and "hides the one in lib" in done.err


def test_finding_none_several_or_too_old(command, new_drive, plugged_in):
    assert "no board found" in command("install").err
    plugged_in.drives.append(new_drive("OLD", version="8.2.10"))
    assert "needs CircuitPython 9" in command("install").err
    plugged_in.drives.append(new_drive())
    done = command("install")
    assert done.code == 2 and all(str(drive) in done.err for drive in plugged_in.drives)
    assert all(list(files_of(drive)) == ["boot_out.txt"] for drive in plugged_in.drives)


# The second byte of a header is the format; the third holds the CPU of native code, shifted by 2.
@pytest.mark.parametrize(
    "mpy, header",
    [(0x1306, b"M\x06\x13"), (0x2B06, b"M\x06\x2b"), (0x0306, None), (0x1307, b"")],
    ids=["armv6m", "xtensawin", "no native code", "unknown format"],
)
def test_micropython_gets_what_fits_its_cpu(mpy, header, tmp_path):
    firmware = targets.Firmware("micropython", (1, 28, 0), "", "", mpy)
    compiler = targets.Compiler.for_firmware(firmware)
    files = contents.gather(FolderDisk(tmp_path), firmware, ["is31fl3236a"], compiler, bool).files
    assert {name.rpartition(".")[2] for name in files} == {"py" if header == b"" else "mpy"}
    if header:
        assert files["lib/issi_led/_viper.mpy"][:3] == header
    assert any("viper" in name for name in files) == (header is not None)
