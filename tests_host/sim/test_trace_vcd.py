"""The trace's lines, and the VCD file as an independent decoder reads it."""

import contextlib
import io
import os
import shutil
import subprocess

import pytest
from vcd.reader import TokenKind, tokenize

from issi_sim import DatasheetError
from issi_tools.trace import Trace
from issi_tools.vcd import Recorder
from support.devices import Memory

pytestmark = pytest.mark.host


@pytest.fixture
def sigrok():
    found = shutil.which("sigrok-cli")
    if found is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("needs sigrok-cli: `apt install sigrok-cli`, or see sigrok.org/wiki/Downloads")
    return found


def test_trace_names_registers_and_outcomes(bench):
    bench.add("IS31FL3236A")
    bench.add_device(0x48, Memory())
    text, i2c = io.StringIO(), bench.i2c("machine", 100_000)
    bench.listen(Trace(text), describe=True)
    i2c.writeto(0x3C, b"\x01\x40\x80")
    i2c.readfrom(0x48, 2)
    i2c.writeto(0x48, b"")
    with pytest.raises(OSError):
        i2c.writeto(0x3D, b"\x00")
    with pytest.raises(DatasheetError):
        i2c.writeto(0x3C, b"\x60\x01")
    bench.drive(9, 1)
    assert text.getvalue().splitlines() == [
        "     0.000 ms 0:0x3C IS31FL3236A write PWM OUT1..OUT2: 01 40 80",
        "     0.380 ms 0:0x48             read  A0 A1",
        "     0.670 ms 0:0x48             write (the address alone)",
        "     0.780 ms 0:0x3D             write (no ACK to the address)",
        "     0.890 ms 0:0x3C IS31FL3236A write undocumented 60h: 60 01",
    ]


@pytest.mark.parametrize(
    "hz, bus, wires", [(100_000, 0, "scl=SCL:sda=SDA"), (1_000_000, 1, "scl=SCL1:sda=SDA1")]
)
def test_sigrok_reads_the_same_bytes_back(bench, sigrok, tmp_path, hz, bus, wires):
    bench.add_device(0x48, Memory(), bus)
    i2c, path = bench.i2c("machine", hz, bus), tmp_path / "bus.vcd"
    with Recorder(path) as recorder:
        bench.listen(recorder)
        i2c.writeto(0x48, b"\x01\x00\xff\x5a")
        i2c.readfrom_mem(0x48, 3, 2)
        with contextlib.suppress(OSError):
            i2c.writeto(0x21, b"\x77")
        bench.fail(0, "data_nack", after=1)
        i2c.writeto(0x48, b"\x05\x06\x07")
    rows = "start:repeat-start:stop:ack:nack:address-read:address-write:data-read:data-write"
    command = [sigrok, "-I", "vcd", "-i", path, "-P", f"i2c:{wires}", "-A", f"i2c={rows}"]
    output = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    decoded = [line.split(": ", 1)[1] for line in output.splitlines()]
    assert ", ".join(word for word in decoded if word not in ("Read", "Write")) == (
        "Start, Address write: 48, ACK, Data write: 01, ACK, Data write: 00, ACK, "
        "Data write: FF, ACK, Data write: 5A, ACK, Stop, "
        "Start, Address write: 48, ACK, Data write: 03, ACK, "
        "Start repeat, Address read: 48, ACK, Data read: 5A, ACK, Data read: A4, NACK, Stop, "
        "Start, Address write: 21, NACK, Stop, "
        "Start, Address write: 48, ACK, Data write: 05, ACK, Data write: 06, NACK, Stop"
    )


def test_other_pins_are_drawn_at_their_times(bench, tmp_path):
    bench.add_device(0x48, Memory())
    with Recorder(tmp_path / "pins.vcd") as recorder:
        bench.listen(recorder)
        bench.drive(7, 1, after_ms=0.01)  # in the middle of the write
        bench.drive(7, 0, after_ms=2)
        bench.i2c("machine").writeto(0x48, b"\x01")
        bench.sleep(5)
    names, changes, now = {}, [], 0
    with open(tmp_path / "pins.vcd", "rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.VAR:
                names[token.var.id_code] = token.var.reference
            elif token.kind is TokenKind.CHANGE_TIME:
                now = token.time_change
            elif token.kind is TokenKind.CHANGE_SCALAR and names[token.data.id_code] == "GP7":
                changes.append((now / 10, token.data.value))
    assert list(names.values()) == ["SCL", "SDA", "GP7"]
    assert changes == [(0, "0"), (11, "1"), (2001, "0")]  # in us, after 1 us of lead-in
