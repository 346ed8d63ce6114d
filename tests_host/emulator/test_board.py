"""Booting, files, the console and the pty."""

import os
import subprocess
import sys

import pytest
import serial

from issi_tools.emulator import EmulatorError, Pico
from support.serial_port import port_of

pytestmark = pytest.mark.host


def test_the_firmware_is_what_the_file_said(pico):
    printed = pico.do("import sys; i = sys.implementation; print(i.name, *i.version[:3])")
    assert printed.split() == [pico.firmware.kind, *pico.firmware.version.split(".")]


def test_files_go_in_and_come_out(image):
    files = {"lib/deep/a_long_module_name.py": b"x = 6 * 7\n", "blob.bin": bytes(range(256)) * 40}
    with Pico(image, files) as pico:
        transport = pico.transport()
        transport.enter_raw_repl()
        assert transport.exec("from deep.a_long_module_name import x; print(x)") == b"42\r\n"
        assert files.items() <= pico.read_files().items()

        pico.write_files({"other.py": b"y = 1"})
        assert set(pico.read_files()) - {"boot_out.txt"} == {"other.py"}

        with pytest.raises(EmulatorError, match=r"cannot put big\.bin in the Pico's \d+ KB"):
            pico.write_files({"big.bin": bytes(2 << 20)})


def test_an_endless_program_in_flash_does_not_keep_the_repl_away(image):
    forever = b"import time\nwhile True:\n    time.sleep(0.1)\n"
    with Pico(image, {"main.py": forever}) as pico:
        pico.console.timeout = 10
        pico.console.write(b"6 * 7\r")
        assert pico.console.read_until(b">>> ").endswith(b"42\r\n>>> ")


def test_a_hard_reset_drops_the_port_once(pico):
    module = "machine" if pico.firmware.kind == "micropython" else "microcontroller"
    with pytest.raises(serial.SerialException, match="was reset"):
        pico.do(f"put(6, 1); import {module}; {module}.reset()")
    assert pico.bench.level(6) == 0
    pico.reset()
    pico.console.write(b"6 * 7\r")
    assert b"42" in pico.console.read_until(b">>> ")


def test_call_at_can_stop_a_program(pico):
    started = pico.seconds
    pico.call_at(started + 30, lambda: pico.console.write(b"\x03"))
    assert pico.do("try: time.sleep(3600)\nexcept KeyboardInterrupt: print('woken')") == "woken"
    assert pico.seconds - started == pytest.approx(30, abs=0.1)


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="this system has no pseudo-terminals")
def test_mpremote_works_through_the_pty(image, tmp_path):
    def mpremote(*arguments):
        command = [sys.executable, "-m", "mpremote", "connect", port, *arguments]
        return subprocess.run(command, capture_output=True, timeout=60, check=True).stdout

    (tmp_path / "hello.py").write_bytes(b"print('hello')\n")
    with Pico(image) as pico:
        is_micropython = pico.firmware.kind == "micropython"
        with port_of(pico) as port:
            assert mpremote("exec", "print(6 * 7)").strip().endswith(b"42")
            if is_micropython:  # CircuitPython's files are read-only to itself.
                mpremote("cp", str(tmp_path / "hello.py"), ":")
        assert not os.path.exists(port)
        if is_micropython:
            assert pico.read_files() == {"hello.py": b"print('hello')\n"}
