"""Runs one part's checks. However they end, the LEDs go dark and the report is printed."""

import sys

from .owner import Owner
from .report import Report, Skip, describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .parts import Part

HERTZ = 400_000  # which every chip takes


def _keyboard(prompt: str) -> "str | None":
    # `issi-led run` passes no typing on to a board, so input() would wait for ever.
    return None if "issi_link" in sys.modules else input(prompt)


def _speed(i2c: "Any") -> str:
    text = repr(i2c)
    if "freq=" in text:
        return "I2C at %s Hz" % text.split("freq=")[1].split(",")[0].rstrip(")")
    if "adafruit_blinka" in sys.modules:
        try:
            with open("/sys/class/i2c-adapter/i2c-1/of_node/clock-frequency", "rb") as file:
                return "I2C, with bus 1 at %d Hz" % int.from_bytes(file.read(), "big")
        except OSError:
            return "I2C, at a speed that the system sets"
    return "I2C, asked for %d Hz" % HERTZ


def _check_chip(part: "Part", owner: Owner, report: Report) -> None:
    import wiring

    from . import frames_by_dma, light
    from .rig import Rig

    rig = Rig(wiring.i2c(HERTZ), part, owner, report)
    report.facts.append(("Bus", _speed(rig.i2c)))
    if part.family in ("3731", "3733", "3741"):
        from . import matrix_doubts as doubts
    else:
        from . import doubts  # type: ignore[no-redef]

    def answers() -> str:
        rig.darken()
        return "yes"

    found = False
    try:
        found = report.check("The chip answers", "yes", answers)
        if not found:
            report.ending = "Nothing else was tried. Check the address, or run `issi-led doctor`."
            return
        light.check(rig)
        rig.darken()
        getattr(doubts, "check_" + part.family)(rig)
        frames_by_dma.check(rig, HERTZ)
    finally:
        rig.sdb(False)  # first, as it needs no bus
        if found:
            try:
                rig.darken()
            except OSError:
                report.facts.append(("Warning", "the chip could not be shut down: unplug it"))
            finally:
                rig.sdb(False)


def run(name: str = "", read_line: "Callable[[str], str | None]" = _keyboard) -> int:
    """Check the chip or kit of this name. Returns an exit code, as `issi-led` does."""
    owner = Owner(read_line)
    try:
        from .parts import BACKLIGHTS, Part

        name = name or owner.say("Which chip or kit, such as IS31FL3731@0x74 or led_shim?") or ""
        part = Part(name)
    except ImportError as error:
        print("%s. Run `issi-led install`, which writes wiring.py." % error)
        return 2
    except ValueError as error:
        print(error)
        return 2
    report = Report(part.title)
    print("Checking the %s. If you cannot tell an answer, type skip." % part.title)
    try:
        if not report.simulated:
            try:
                report.confirmed = owner.choose("Is a real chip wired to this board?") == "yes"
            except Skip:
                pass
        if part.chip in BACKLIGHTS:
            from . import backlight

            backlight.check(owner, report)
        else:
            _check_chip(part, owner, report)
    except KeyboardInterrupt:
        report.ending = "The owner stopped the checks here."
        return 130
    except Exception as error:
        report.ending = "**An error stopped the checks here.** " + describe(error)
        return 1
    finally:
        report.print()
    return int(report.failed)
