"""Files that are no use as firmware. These need no real image."""

import socket
import struct
import sys

import pytest

from issi_tools.emulator import EmulatorError, Firmware, Pico
from issi_tools.errors import UsageError

pytestmark = pytest.mark.host

RP2040, RP2350_ARM, SAMD51 = 0xE48BFF56, 0xE48BFF59, 0x55114460
BANNER = b"MicroPython v1.23.0 on 2024-06-02"


def uf2(flash, family=RP2040, base=0x1000_0000):
    pages = [flash[start : start + 256] for start in range(0, len(flash), 256)]
    return b"".join(
        struct.pack(
            "<8I476sI",
            *(0x0A324655, 0x9E5D5157, 0x2000, base + 256 * number, 256, number, len(pages)),
            *(family, page, 0x0AB16F30),
        )
        for number, page in enumerate(pages)
    )


@pytest.fixture
def file(tmp_path):
    def write(content):
        path = tmp_path / "image.uf2"
        path.write_bytes(content)
        return path

    return write


@pytest.mark.parametrize(
    ("banner", "kind", "version"),
    [
        (BANNER, "micropython", "1.23.0"),
        (b"Adafruit CircuitPython 9.2.8 on", "circuitpython", "9.2.8"),
    ],
)
def test_the_banner_is_found_across_blocks(file, banner, kind, version):
    firmware = Firmware.load(file(uf2(bytes(245) + banner)))
    assert (firmware.kind, firmware.version) == (kind, version)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is not a UF2 file"),
        (b"print('hello')\n" * 100, "is not a UF2 file"),
        (uf2(BANNER * 30)[:-100], "is cut short"),
        (uf2(BANNER * 30)[:-512], r"is cut short \(3 of 4 blocks\)"),
        (uf2(BANNER) + bytes(512), "is damaged"),
        (uf2(BANNER, RP2350_ARM), "is for the RP2350"),
        (uf2(BANNER, SAMD51), "is not for the RP2040"),
        (uf2(BANNER, base=0x2000_0000), "does not load into an RP2040's flash"),
        (uf2(b"blink"), "is some other RP2040 program"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_file_is_refused(file, content, message):
    with pytest.raises(UsageError, match=rf"image\.uf2 {message}"):
        Pico(file(content))


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(UsageError, match=r"cannot read the firmware .*nothing\.uf2"):
        Pico(tmp_path / "nothing.uf2")


def test_a_missing_extra_is_named(file, monkeypatch):
    monkeypatch.setitem(sys.modules, "rp2040py", None)
    with pytest.raises(EmulatorError, match=r"needs rp2040py.*\[emulator\]"):
        Pico(file(uf2(BANNER)))


@pytest.mark.parametrize(
    ("code", "message"),
    [
        (b"\xfe\xe7", "no prompt within 0.1 s"),  # b .
        (b"\x30\xbf\xfd\xe7", "no prompt within 0.1 s"),  # wfi, for ever
        (b"\x00\xbe", "crashed at address 0x1000000"),  # bkpt
    ],
)
def test_an_image_that_never_reaches_a_repl(file, monkeypatch, code, message):
    pytest.importorskip("rp2040py", reason="the emulator extra is not installed")
    monkeypatch.setattr(socket.socket, "__init__", lambda *_: pytest.fail("opened a socket"))
    with pytest.raises(EmulatorError, match=f"did not reach a REPL: .*{message}"):
        Pico(file(uf2(code + BANNER)), boot_seconds=0.1)
