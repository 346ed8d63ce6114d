"""Experiments on the chips that have a latch, in raw bytes.

Each returns what it saw, and the setting of the model's switch that fits it, or None if none does.
"""

import hardware_checks as raw

from .report import Skip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .rig import Rig


def _need(seen: "bool | None") -> None:
    if not seen:
        raise Skip("the LED to watch did not light")


def _lit(rig: "Rig", pins: str) -> bool:
    return rig.look("Is %s lit?" % pins)


def _mode_bits(rig: "Rig") -> "tuple[str, Any]":
    lit, first, second = raw.mode_bits_3766(rig)
    _need(lit)
    seen = "%s at B7h, %s at BFh" % ("a glow" if first else "dark", "a glow" if second else "dark")
    return seen, (1 if first else 2) if second else None


def _resets(currents: "list[int]") -> str:
    return "%s running, %s shut down" % tuple(
        ["ignored" if each else "obeyed" for each in currents]
    )


def _reset_key(rig: "Rig") -> "tuple[str, Any]":
    running, shut_down = currents = raw.reset_key_3766(rig)
    return _resets(currents), not running if running == shut_down else None


def _update_on_page_0(rig: "Rig") -> "tuple[str, Any]":
    raw.light_3766(rig)
    _need(_lit(rig, "SW1/CS1"))
    rig.send(raw.PAGE_0 + "; 01 00; FD 00")
    return ("ignored", False) if _lit(rig, "SW1/CS1") else ("obeyed", True)


def check_3766(rig: "Rig") -> None:
    rig.doubt("The PWM mode's bits", "pwmm_shift", "a glow at B7h, a glow at BFh", _mode_bits)
    rig.doubt("AEh in DFh", "reset_works", "obeyed running, obeyed shut down", _reset_key)
    rig.doubt("An update on page 0", "update_on_any_page", "ignored", _update_on_page_0)
    rig.open_doubt("continuous_detection", "an LED that breaks during a scan")
    rig.open_doubt("gang_slot", "a board with its SW pins joined")


def _reset_3240(rig: "Rig") -> "tuple[str, Any]":
    running, shut_down = currents = raw.reset_3240(rig)
    return _resets(currents), None if running else bool(shut_down)


def _scaling(rig: "Rig") -> "tuple[str, Any]":
    rig.send("00 01; 7F 00")
    rig.send("00 01; 6E 20; 4B FF; 03 80; 49 00")
    _need(_lit(rig, "OUT1"))
    rig.send("4B 00")
    return ("waits for an update", True) if _lit(rig, "OUT1") else ("acts at once", False)


def _unused_bits(rig: "Rig") -> "tuple[str, Any]":
    rig.send("00 01; 7F 00")
    rig.send("00 01; 6E 01; 71 03")
    bits = rig.read(0x76) & 0xF8
    rig.send("71 00")
    return "%02Xh" % bits, {0x00: 0, 0xF8: 1}.get(bits)


def check_3240(rig: "Rig") -> None:
    rig.doubt("A reset", "reset_needs_running", "obeyed running, ignored shut down", _reset_3240)
    rig.doubt("A change of scaling", "scaling_latched", "acts at once", _scaling)
    rig.doubt("The spare bits of 76h", "unused_fault_bits", "00h", _unused_bits)


def _burst(rig: "Rig") -> "tuple[str, Any]":
    lit, both = raw.burst_3196a(rig)
    _need(lit)
    return "both lit" if both else "not both lit", both


def check_3196(rig: "Rig") -> None:
    if rig.part.chip == "IS31FL3196A":  # the IS31FL3199's datasheet leaves no doubt
        rig.doubt("Two bytes in one write", "auto_increment", "not both lit", _burst)


def _update_in_shutdown(rig: "Rig") -> "tuple[str, Any]":
    pwm, control = (0x05, 0x2A) if rig.part.chip == "IS31FL3235A" else (0x01, 0x26)
    rig.send("4F 00")
    rig.send("00 01; %02X 20; %02X 01; 25 00" % (pwm, control))
    _need(_lit(rig, "OUT1"))
    rig.send("00 00; %02X 00; 25 00; 00 01" % pwm)
    return ("ignored", False) if _lit(rig, "OUT1") else ("obeyed", True)


def check_3236(rig: "Rig") -> None:
    rig.doubt("An update in shutdown", "update_in_shutdown", "obeyed", _update_in_shutdown)
