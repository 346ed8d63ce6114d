"""Runs each check, keeps its outcome, and prints them all as Markdown."""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Skip(Exception):
    """A check cannot be made, for the reason given."""


def simulated() -> bool:
    """Whether the chips are models: the simulator is loaded, or this is the emulated Pico."""
    if "issi_sim" in sys.modules:
        return True
    platform: str = sys.platform
    if platform == "rp2":
        serial = __import__("machine").unique_id()
    elif platform == "RP2040":
        serial = __import__("microcontroller").cpu.uid
    else:
        return False
    return len(set(serial)) == 1  # the emulator's flash has no serial number


def describe(error: BaseException) -> str:
    return "%s: %s" % (type(error).__name__, error)


def _board() -> str:
    name = getattr(sys.implementation, "_machine", None)
    if name:
        return name
    return getattr(sys.modules.get("board"), "board_id", None) or (
        os.uname().machine if hasattr(os, "uname") else sys.platform
    )


def _library() -> str:
    try:
        return "issi-led " + __import__("issi_led").__version__
    except ImportError:
        return "not installed"


class Report:
    def __init__(self, part: str) -> None:
        self.simulated = simulated()
        self.confirmed = False  # by the owner: these are real LEDs
        self.failed = False
        self.ending = "Every check was reached."
        self.facts = [("Chip", part), ("Library", _library())]
        version = ".".join([str(number) for number in sys.implementation.version[:3]])
        self.facts.append(("Firmware", "%s %s" % (sys.implementation.name, version)))
        self.facts.append(("Board", "simulated, on " * self.simulated + _board()))
        self.rows: "list[tuple[str, str, str, str]]" = []

    def check(self, name: str, expected: str, observe: "Callable[..., str]", *args: "Any") -> bool:
        """A check of the library, which passes if `observe(*args)` returns `expected`."""
        seen = self._observe(name, expected, observe, args, False)
        if seen is not None:
            self.failed |= seen != expected
            self.rows.append((name, expected, seen, "pass" if seen == expected else "**FAIL**"))
        return seen == expected

    def doubt(
        self, name: str, switch: str, assumed: str, observe: "Callable[..., Any]", *args: "Any"
    ) -> None:
        """`observe(*args)` returns what it saw, and the setting of the switch that fits or None."""
        name = "%s (`%s`)" % (name, switch)
        found = self._observe(name, assumed, observe, args, True)
        if found is not None:
            seen, setting = found
            verb = "the model has" if self.simulated else "settles" if self.confirmed else "fits"
            outcome = "%s `%s=%r`" % (verb, switch, setting)
            self.rows.append((name, assumed, seen, "**unclear**" if setting is None else outcome))

    def skip(self, name: str, reason: str) -> None:
        self.rows.append((name, "", "", "skipped: " + reason))

    def _observe(self, name: str, expected: str, observe: "Any", args: "Any", doubt: bool) -> "Any":
        try:
            return observe(*args)
        except Skip as reason:
            self.skip(name, str(reason))
        except Exception as error:
            if doubt and type(error).__name__ == "DatasheetError":
                self.skip(name, "the model forbids this experiment")
            else:
                self.failed = True
                self.rows.append((name, expected, describe(error), "**FAIL**"))
        return None

    def print(self) -> None:
        print("\nCopy from the next line to the end.\n")
        if self.simulated:
            print("### SIMULATED checks: no hardware was tested\n")
            print("The chips were models, so the answers are only our own assumptions.\n")
        elif self.confirmed:
            print("### Checks on real hardware\n")
        else:
            print("### Checks that nobody confirmed were on real hardware\n")
        for fact in self.facts:
            print("- %s: %s" % fact)
        print("\n| Check | Expected | Seen | Outcome |\n|---|---|---|---|")
        for row in self.rows:
            cells = [" ".join(cell.replace("|", "/").split()) for cell in row]
            print("| %s |" % " | ".join(cells))
        print("\n" + self.ending)
