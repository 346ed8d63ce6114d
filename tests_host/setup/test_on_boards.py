"""Each way to install, and the doctor, on real firmware. The emulator's pty is the port."""

import subprocess
import sys
from pathlib import Path

import pytest

from issi_sim import Bench
from issi_tools import paths, targets
from support.serial_port import port_of

pytestmark = pytest.mark.host

CHECKOUT = Path(__file__).parents[2]
LIGHT = """
import wiring
from issi_led.is31fl3236a import IS31FL3236A
wiring.i2c()
leds = IS31FL3236A(wiring.i2c(), sdb=wiring.SDB, gamma=2.2)
leds[3] = 255
leds.show()
"""
BACKLIGHT = ("--chip", "IS31BL3228")
EMULATED_UID = "F" * 16


def bench_with_a_chip():
    bench = Bench()
    return bench, bench.add("IS31FL3236A", sdb=6)


def light(port, chip, more=""):
    with targets.open_board(port, link=False) as board:
        board.exec(LIGHT + more, timeout=120)
        assert chip.duty[:5] == [0, 0, 0, 255, 0]


def files_of(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def test_mip_installs_one_chip(boot):
    bench, chip = bench_with_a_chip()
    files = {"wiring.py": (paths.BOARDS / "pico_micropython.py").read_bytes()}
    with boot("micropython", files=files, bench=bench) as pico, port_of(pico) as port:
        mip = ["mip", "install", CHECKOUT / "mip/is31fl3236a.json"]
        command = [sys.executable, "-m", "mpremote", "connect", port, *mip]
        subprocess.run(command, check=True, capture_output=True, timeout=600)
        light(port, chip, "assert leds.pusher == 'viper'")


def test_an_empty_board_is_found_installed_and_diagnosed(boot, command, plugged_in):
    bench, chip = bench_with_a_chip()
    stale = {"lib/issi_led/_driver.py": b"half a file(", "issi_led.part": b"cut short"}
    with boot("micropython", files=stale, bench=bench) as pico:
        with port_of(pico) as port:
            plugged_in.ports.append(port)
            done = command("install", "--chip", "IS31FL3236A")
            assert done.code == 0 and "with the viper pusher" in done.out, done
            done = command("doctor", "--chip", "IS31FL3236A", "--leds", "2", "--dwell", "0")
            assert done.code == 0 and "viper is in use" in done.out, done
            assert "the board's wiring.py" in done.out and 0 < chip.most_ma <= 2
            light(port, chip)
        assert [name for name in pico.read_files() if not name.endswith(".mpy")] == ["wiring.py"]


def test_source_replaces_mpy_and_a_users_wiring_is_not_run(boot, command):
    files = {"lib/issi_led/is31bl3228.mpy": b"M\x05", "wiring.py": b"raise SystemExit"}
    files |= {"lib/issi_led/Is31bl3228.py": b"mine"}  # which littlefs tells from ours
    with boot("micropython", files=files) as pico:
        with port_of(pico) as port:
            done = command("install", "--port", port, *BACKLIGHT, "--source")
        assert done.code == 0 and "The board imports issi_led" in done.out, done
        after = pico.read_files()
    assert after["wiring.py"] == files["wiring.py"]
    assert after["lib/issi_led/Is31bl3228.py"] == b"mine"
    assert not [name for name in after if name.endswith(".mpy")]


def test_a_full_board_says_so(boot, command):
    with boot("micropython", files={"log": bytes(1_420_000)}) as pico:
        with port_of(pico) as port:
            done = command("install", "--port", port, *BACKLIGHT, "--source")
        assert done.code == 1 and "is full" in done.err, done
        assert "issi_led.part" not in pico.read_files()


def test_a_drives_files_light_circuitpython(boot, command, new_drive, plugged_in):
    drive = new_drive(uid=EMULATED_UID)
    install = ("install", "--chip", "IS31FL3236A", "--view", "matrix")
    assert command(*install, "--drive", drive).code == 0
    bench, chip = bench_with_a_chip()
    # The emulator has no USB drive, so its flash starts as a copy of the folder.
    with boot("circuitpython", files=files_of(drive), bench=bench) as pico, port_of(pico) as port:
        other = new_drive("OTHER")
        assert "another board" in command(*install, "--port", port, "--drive", other).err
        plugged_in.ports.append(port)
        assert "is read-only" in command(*install, *BACKLIGHT).err
        plugged_in.drives += [other, drive]
        done = command(*install)
        assert done.code == 0 and "with the python pusher" in done.out, done
        assert list(files_of(other)) == ["boot_out.txt"]
        light(port, chip, "from issi_led.matrix import Matrix\nMatrix(leds, 6, 6).text('A', 0, 0)")


def test_circuitpython_with_no_usb_drive_is_written_through_its_repl(boot, command):
    files = {"boot.py": b"import storage\nstorage.remount('/', readonly=False)"}
    files |= {"lib/issi_led/__init__.py": b"old", "lib/issi_led/__init__.mpy": b"old"}
    files |= {"lib/issi_led/Is31bl3228.py": b"mine"}  # which FAT takes for ours
    with boot("circuitpython", files=files) as pico, port_of(pico) as port:
        done = command("install", "--port", port, *BACKLIGHT, "--board", "feather-rp2040")
        assert done.code == 1 and "the wiring file does not fit" in done.err, done
        assert "is now lib/issi_led/Is31bl3228.py.old" in done.out
        done = command("install", "--port", port, *BACKLIGHT, "--replace-wiring")
        assert done.code == 0 and "The board imports issi_led" in done.out, done


@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
def test_the_doctor_lends_what_a_bare_board_lacks(firmware, boot, command):
    bench = Bench()
    bench.add("IS32FL3240", sdb=6).open_led(1)
    with boot(firmware, files={"sd/placeholder.txt": b""}, bench=bench) as pico:
        before = pico.read_files()
        with port_of(pico) as port:
            done = command("doctor", "--target", port, "--chip", "IS32FL3240", "--leds", "0-1")
        assert done.faults == [
            "issi_led is not installed: run issi-led install",
            "IS32FL3240@0x34: leds[1] (OUT2) is open, reversed or not fitted",
        ], done
        assert pico.read_files() == before and pico.take_errors() == []


def test_the_doctor_names_a_broken_library_and_wiring_file(boot, command):
    files = {
        "wiring.py": b"SDA = Pin(4)",
        "lib/issi_led/__init__.py": b"",
        "lib/issi_led/is31fl3766.mpy": b"M\x05\x00\x1f",
    }
    with boot("micropython", files=files) as pico, port_of(pico) as port:
        library, wiring = command("doctor", "--target", port).faults
    assert "is31fl3766" in library and "incompatible .mpy" in library
    assert "wiring.py cannot be imported (NameError" in wiring
