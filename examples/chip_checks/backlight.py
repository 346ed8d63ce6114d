"""Does an IS31BL3228 take its levels in order and with no flash, by PIO and by bit-bang?"""

import time

import wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .owner import Owner
    from .report import Report

_TOP_LEVEL = 6  # 5 mA for each LED
_CHANGES = 100


def _steps(light: "Any", owner: "Owner") -> str:
    def play() -> None:
        light.level = 0
        for level in range(1, _TOP_LEVEL + 1):
            time.sleep(0.7)
            light.level = level

    question = "Did the light come on, and then get a little brighter five times?"
    return owner.choose(question, play=play)


def _changes(light: "Any", owner: "Owner") -> str:
    # These levels have the longest bursts, and the tail of a burst that is split is far brighter.
    def play() -> None:
        for change in range(_CHANGES):
            light.level = 2 - change % 2
            time.sleep(0.04)

    light.level = 1
    question = "A slight shimmer is right. Was there any bright flash, or a blink to dark?"
    return "a flash" if owner.choose(question, play=play) == "yes" else "no flash"


def _off(light: "Any", owner: "Owner") -> str:
    light.level = 0
    return "lit" if owner.choose("Is any LED lit?") == "yes" else "dark"


def check(owner: "Owner", report: "Report") -> None:
    from issi_led.is31bl3228 import IS31BL3228

    report.facts.append(("Bus", "one wire"))
    for method, name in (("pio", "PIO"), ("bitbang", "Bit-bang")):
        try:
            light = IS31BL3228(wiring.BACKLIGHT, method=method)
        except (ValueError, RuntimeError) as error:  # no PIO, or none that is free
            if method != "pio":
                raise
            report.skip(name, str(error))
            continue
        with light:
            rising = "%s: levels 1 to %d rise in order" % (name, _TOP_LEVEL)
            report.check(rising, "yes", _steps, light, owner)
            report.check("%s: %d changes" % (name, _CHANGES), "no flash", _changes, light, owner)
            report.check("%s: level 0" % name, "dark", _off, light, owner)
    report.skip("`timeout_us`", "it needs a pulse generator")
