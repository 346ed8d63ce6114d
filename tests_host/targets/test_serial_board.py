"""The serial path on real firmware. The emulator's pty is the port, and models are the chips."""

from pathlib import Path

import pytest

from issi_sim import Bench
from issi_tools import targets
from support.serial_port import port_of

pytestmark = [
    pytest.mark.host,
    pytest.mark.parametrize("firmware", ["micropython", "circuitpython"]),
]

CHECKOUT = Path(__file__).parents[2]
BUSY = b"import time\nwhile True:\n    print('mine')\n    time.sleep(0.05)\n"
USERS_FILES = {
    "main.py": BUSY,
    "code.py": BUSY,
    "lib/issi_led/__init__.py": b"__version__ = 'old'\n",
    "notes/todo.txt": b"keep me",
}


def run_hardware_set(pico, run_pytest, *chips):
    with port_of(pico) as port:
        options = [f"--chip={chip}" for chip in chips]
        return run_pytest("tests_host/hardware", "--target", port, *options, cwd=CHECKOUT)


def test_the_hardware_set_passes_dimly_and_leaves_the_files(firmware, boot, run_pytest):
    bench = Bench()
    chips = [bench.add("IS31FL3766", 0x65, sdb=6), bench.add("IS32FL3240", sdb=6)]
    with boot(firmware, files=USERS_FILES, bench=bench) as pico:
        before = pico.read_files()
        session = run_hardware_set(pico, run_pytest, "IS31FL3766@0x65", "IS32FL3240")
        assert (session.code, len(session.tests)) == (0, 6), session.output
        assert pico.read_files() == before
        assert pico.take_errors() == []
    assert all(0 < chip.most_ma <= 20 and chip.total_ma == 0 for chip in chips)
    assert min(entry["hz"] for entry in bench.log) > 800_000


def test_the_hardware_set_fails_on_a_chip_that_is_not_there(firmware, boot, run_pytest):
    bench = Bench()
    bench.add("IS31FL3236A", sdb=6)
    with boot(firmware, files=USERS_FILES, bench=bench) as pico:
        session = run_hardware_set(pico, run_pytest, "IS31FL3236A", "IS31FL3196A")
    there, absent = session.tests.values()
    assert there.outcome == "passed", session.output
    assert absent.outcome == "failure" and "0x64" in absent.message


def test_the_hosts_library_and_the_users_wiring_are_used(firmware, boot):
    files = {**USERS_FILES, "wiring.py": b"SDB = 'mine'"}
    version = "__import__('issi_led').__version__"
    with boot(firmware, files=files) as pico:
        pico.console.write(b"import main\r")
        with port_of(pico) as port:
            with targets.open_target(port) as target:
                assert target.eval(version) != "old"
                assert target.eval("__import__('wiring').SDB") == "mine"
            with targets.open_board(port, link=False) as target:
                assert target.eval(version) == "old"
