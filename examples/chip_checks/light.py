"""Does the driver light the right LEDs?"""

import time

from .parts import PWM_REGISTERS
from .report import Skip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .rig import Rig

_COLOURS = ("red", "green", "blue", "other")


class Light:
    """The library's driver or kit on a rig."""

    def __init__(self, rig: "Rig") -> None:
        self.rig = rig
        self.view = rig.part.start(rig.i2c)
        self.leds = self.view.chip if rig.part.kit else self.view
        self.readable = rig.part.family == "3731" or rig.part.family in PWM_REGISTERS
        self.probes = self._probes()

    def _probes(self) -> "list[int]":
        """A few LEDs, spread over the chip's registers."""
        leds, family = self.leds, self.rig.part.family
        if family in PWM_REGISTERS:
            return [led for led in sorted(PWM_REGISTERS[family]) if led < len(leds)]
        fitted: "Any" = range(len(leds))
        if family == "3731":
            fitted = [led for led, scale in enumerate(leds.scales) if scale]
        return [fitted[0], fitted[len(fitted) // 2 + 1], fitted[-1]]

    def show(self, lit: "Any") -> None:
        self.leds.fill(0)
        for led in lit:
            self.leds[led] = self.rig.part.level
        self.leds.show()

    def mark(self, first: int) -> str:
        """Show a level from `first` up on each probe, and return them as `read_back` should."""
        self.leds.fill(0)
        for at, led in enumerate(self.probes):
            self.leds[led] = first + at
        self.leds.show()
        return " ".join(["%02X" % (first + at) for at in range(len(self.probes))])

    def read_back(self) -> str:
        """What the probes' PWM registers hold."""
        rig, found = self.rig, []
        try:
            if rig.part.family == "3731":
                rig.send("FD 0B; 0A 00")  # its frames can be read only in shutdown
                shown = rig.read(0x01) & 7
                places = {led: (shown, 0x24 + led) for led in self.probes}
            else:
                places = PWM_REGISTERS[rig.part.family]
            for led in self.probes:
                page, register = places[led]
                rig.page(page)
                found.append("%02X" % rig.read(register))
        finally:
            self.leds.restore()  # the driver no longer knows which page is selected
        return " ".join(found)

    def lit_or_dark(self) -> str:
        return "lit" if self.rig.look("Is any LED lit?") else "dark"

    def alone(self, led: int) -> str:
        self.show([led])
        return self.is_alone(led)

    def is_alone(self, led: int) -> str:
        question = "Is %s lit, and no other LED?" % self.rig.part.pins(led)
        return self.rig.owner.choose(question)

    def all_lit(self) -> str:
        self.show(range(len(self.leds)))
        return self.rig.owner.choose("Is every LED that is fitted lit, however dimly?")

    def colour(self, rgb: int) -> str:
        self.view.fill(rgb)
        self.view.show()
        return self.rig.owner.choose("Which colour are the LEDs?", _COLOURS)

    def sweep(self, upright: bool) -> str:
        view, level = self.view, self.rig.part.level
        width, height = view.size
        ink = level * 0x010101 if hasattr(view, "pixels") else level

        def play() -> None:
            for at in range(width if upright else height):
                view.fill(0)
                view.fill_rect(*((at, 0, 1, height, ink) if upright else (0, at, width, 1, ink)))
                view.show()
                time.sleep(0.25)
            self.show(())

        self.show(())
        shape = "dot" if height == 1 else "straight line"
        question = "Did one %s cross from edge to edge, with no jump and no stray LED?" % shape
        return self.rig.owner.choose(question, play=play)

    def with_sdb_low(self) -> str:
        if not self.rig.has_sdb:
            raise Skip("the wiring file has no SDB pin")
        self.show(range(len(self.leds)))
        if self.lit_or_dark() == "dark":
            raise Skip("nothing was lit to begin with")
        self.rig.sdb(False)
        try:
            if self.lit_or_dark() == "lit":
                raise Skip("the LEDs stayed lit, so the pin is probably not wired to SDB")
        finally:
            self.rig.sdb(True)
        return "dark"

    def asleep(self) -> str:
        self.show(range(len(self.leds)))
        self.leds.sleep()
        return self.lit_or_dark()


def check(rig: "Rig") -> None:
    report = rig.report
    try:
        light = Light(rig)
    except ImportError as error:
        report.skip("The driver", str(error))
        return
    report.facts.append(("Frames packed by", "viper" if light.leds.pusher == "viper" else "Python"))
    report.check("The driver starts", "dark", light.lit_or_dark)
    if light.readable:
        report.check("A frame reads back", light.mark(0x11), light.read_back)
    else:
        report.skip("A frame reads back", "this chip's levels cannot be read")
    if rig.part.kit:
        report.check("The columns light in order", "yes", light.sweep, True)
        if light.view.size[1] > 1:
            report.check("The rows light in order", "yes", light.sweep, False)
        if hasattr(light.view, "pixels"):
            for name, shift in zip(_COLOURS, (16, 8, 0)):
                report.check("A fill of " + name, name, light.colour, rig.part.level << shift)
    else:
        for led in light.probes:
            name = "LED %d is %s" % (led, rig.part.pins(led))
            report.check(name, "yes", light.alone, led)
    report.check("Every LED lights", "yes", light.all_lit)
    rig.sdb_works = report.check("SDB goes low", "dark", light.with_sdb_low)
    report.check("After `sleep()`", "dark", light.asleep)
    light.leds.deinit()
