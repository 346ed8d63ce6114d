"""Experiments on the IS31FL3731, IS31FL3741 and IS31FL3733, in raw bytes.

Each returns what it saw, and the setting of the model's switch that fits it, or None if none does.
"""

import time

from .report import Skip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .rig import Rig

_FLIPS = 20


def _fill(rig: "Rig", page: int, count: int, value: int) -> None:
    """Set the first `count` registers of a page, in writes that any adapter takes."""
    rig.page(page)
    for first in range(0, count, 30):
        rig.transfer(bytes([first] + [value] * min(30, count - first)))


def _holds(rig: "Rig", register: int, value: int) -> "tuple[str, Any]":
    """Whether a register that may not exist keeps a value. It is left at 0."""
    try:
        rig.send("%02X %02X" % (register, value))
    except OSError:
        return "not acknowledged", False
    try:
        held = rig.read(register)
    finally:
        rig.send("%02X 00" % register)
    return "reads %02Xh" % held, held == value and rig.read(register) == 0


def _compare_scans(dark: bytearray, lit: bytearray) -> "tuple[str, Any]":
    """Judge the open LEDs that were found with the PWM at 0, and with it at the top."""
    counts = tuple([sum([bin(byte).count("1") for byte in bits]) for bits in (dark, lit)])
    if not counts[1]:
        raise Skip("it needs an LED that is missing or open, and the chip found none")
    return "%d open when dark, %d when lit" % counts, dark != lit


# IS31FL3731


def _run_blank(rig: "Rig") -> None:
    """Run with every LED of frames 0 and 1 switched off."""
    for frame in (0, 1):
        _fill(rig, frame, 0x12, 0)
    rig.send("FD 0B; 00 00 00 00 00; 05 00 00; 08 00 00; 0A 01")


def _flip(rig: "Rig") -> "tuple[str, Any]":
    _run_blank(rig)
    late = 0
    for flip in range(1, _FLIPS + 1):
        rig.transfer(b"\x01\x01" if flip % 2 else b"\x01\x00")
        late += rig.transfer(b"\x07", 1)[0] & 7 != flip % 2
        time.sleep(0.003 + flip / 7000)  # so that the flips fall all over the scan
        if rig.read(0x07) & 7 != flip % 2:
            return "07h does not follow the picture", None
    return "%d of %d late" % (late, _FLIPS), late > 0


def _acknowledges(rig: "Rig") -> "tuple[str, Any]":
    rig.need_sdb()
    rig.sdb(False)
    try:
        rig.send("FD 0B")
    except OSError:
        return "no answer", False
    return "answers", True


def _read_running(rig: "Rig") -> "tuple[str, Any]":
    _run_blank(rig)
    rig.send("FD 00; 24 5A A5")
    try:
        held = rig.transfer(b"\x24", 2)
    except OSError:
        return "no answer", False
    return ("reads back", True) if held == b"\x5a\xa5" else ("does not read back", False)


def _ghost(rig: "Rig") -> "tuple[str, Any]":
    rig.send("02 00")
    try:
        rig.send("C2 10")
    except OSError:
        return "not acknowledged", False
    if rig.read(0x02):
        rig.send("02 00")
        return "it is another name for 02h", False
    return _holds(rig, 0xC2, 0x10)


def check_3731(rig: "Rig") -> None:
    rig.doubt("07h just after a flip", "flip_waits", "0 of %d late" % _FLIPS, _flip)
    rig.doubt("A write with SDB low", "acks_with_sdb_low", "no answer", _acknowledges)
    name = "A frame while running"
    rig.doubt(name, "frames_read_while_running", "does not read back", _read_running)
    rig.doubt("10h in C2h", "ghost_register", "reads 00h", _ghost)


# IS31FL3741


def _page_after_reset(rig: "Rig") -> "tuple[str, Any]":
    # After a reset, 02h holds 55h on page 4 and 00h on page 0.
    rig.send("02 77; 3F AE")
    held = rig.read(0x02)
    return "02h reads %02Xh" % held, {0x00: False, 0x55: True}.get(held)


def _pwm_with_sdb_low(rig: "Rig") -> "tuple[str, Any]":
    rig.need_sdb()
    _fill(rig, 0, 1, 0)
    _write_with_sdb_low(rig, 0)
    rig.page(0)
    return ("taken", True) if rig.read(0x00) == 0x80 else ("lost", False)


def _write_with_sdb_low(rig: "Rig", page: int) -> None:
    rig.sdb(False)
    try:
        _fill(rig, page, 1, 0x80)
    except OSError:
        pass  # the caller finds that it was lost
    rig.sdb(True)


def _detection_3741(rig: "Rig") -> "tuple[str, Any]":
    rig.send("3F AE")
    scans = []
    for pwm in (0x00, 0xFF):
        for page in range(4):
            _fill(rig, page, 171 if page % 2 else 180, pwm if page < 2 else 0xFF)
        rig.page(4)
        rig.send("01 01; 00 01; 00 03")
        scans.append(rig.transfer(b"\x03", 45))
        rig.send("00 00")
    return _compare_scans(*scans)


def check_3741(rig: "Rig") -> None:
    rig.doubt("The page after a reset", "reset_keeps_page", "02h reads 00h", _page_after_reset)
    rig.doubt("PWM written with SDB low", "all_pages_with_sdb_low", "taken", _pwm_with_sdb_low)
    rig.doubt("Open LEDs", "detection_needs_light", "found only when lit", _detection_3741)
    if rig.part.chip == "IS31FL3741":
        rig.doubt("03h in 36h", "frequency_register", "reads 00h", lambda rig: _holds(rig, 0x36, 3))
    rig.open_doubt("pull_fields_swapped", "an oscilloscope")
    rig.open_doubt("no_scan_slot", "LEDs wired from the supply to the CS pins")


# IS31FL3733, whose settings and levels cannot be read


def _run_one(rig: "Rig", pwm: int) -> None:
    """Run with only SW1/CS1 switched on, at whatever the global current is."""
    _fill(rig, 0, 24, 0)
    rig.send("00 01")
    _fill(rig, 1, 1, pwm)
    rig.page(3)
    rig.send("00 01")


def _light_one(rig: "Rig") -> None:
    rig.send("01 40")
    _run_one(rig, 0x80)
    if not rig.look("Is SW1/CS1 lit?"):
        raise Skip("the LED to watch did not light")


def _page_after_read(rig: "Rig") -> "tuple[str, Any]":
    _light_one(rig)
    rig.read(0x11)
    time.sleep(0.01)
    if rig.look("Is SW1/CS1 lit?"):
        return "reading 11h did not reset it", None
    rig.send("01 40")  # the global current, if page 3 is still selected
    _run_one(rig, 0x80)
    return ("page 3", True) if rig.look("Is SW1/CS1 lit?") else ("another page", False)


def _light_with_sdb_low(rig: "Rig") -> "tuple[str, Any]":
    rig.need_sdb()
    _light_one(rig)
    _fill(rig, 1, 1, 0)
    _write_with_sdb_low(rig, 1)
    return ("taken", True) if rig.look("Is SW1/CS1 lit?") else ("lost", False)


def _detection_3733(rig: "Rig") -> "tuple[str, Any]":
    rig.read(0x11)
    time.sleep(0.01)
    _fill(rig, 0, 24, 0xFF)
    scans = []
    for pwm in (0x00, 0xFF):
        _fill(rig, 1, 192, pwm)
        rig.page(3)
        rig.send("01 01; 00 01; 00 05")
        rig.page(0)
        scans.append(rig.transfer(b"\x18", 24))
    return _compare_scans(*scans)


def check_3733(rig: "Rig") -> None:
    rig.doubt("The page after a reset", "reset_keeps_page", "another page", _page_after_read)
    rig.doubt("PWM written with SDB low", "all_pages_with_sdb_low", "taken", _light_with_sdb_low)
    rig.doubt("Open LEDs", "detection_needs_light", "found dark or lit", _detection_3733)
