"""The SDB line: low holds a chip in hardware shutdown, with its registers kept."""

import sys
import time

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any


class ShutdownPin:
    """A machine.Pin, a DigitalInOut or a board pin. It is left as it is until `set`."""

    def __init__(self, pin: "Any", takeover: bool) -> None:
        self.lowered = False
        self._machine = hasattr(pin, "on")
        self._ours = not self._machine and not hasattr(pin, "switch_to_output")
        self._pin = _claim(pin) if self._ours else pin
        if (
            sys.implementation.name == "cpython"
            and not self._machine
            and hasattr(self._pin, "_pin")
        ):
            from ._blinka_pin import BlinkaPin

            self._pin = BlinkaPin(self._pin, not takeover)

    def is_high(self) -> bool:
        return bool(self._pin.value() if self._machine else self._pin.value)

    def set(self, level: bool) -> None:
        self.lowered = True  # until it is known to be high
        if self._machine:
            self._pin.init(self._pin.OUT, value=level)
        else:
            self._pin.switch_to_output(value=level)
        self.lowered = not level

    def rise(self, chips: "Sequence[Any]") -> None:
        """Go high, after darkening each of these chips that may not be dark."""
        self._darken(chips, "_sdb")
        self.set(True)
        self._darken(chips, "_line")  # those that could not listen until now
        time.sleep(0.01)  # a margin: no datasheet gives a time

    def _darken(self, chips: "Sequence[Any]", having: str) -> None:
        for chip in chips:
            if not hasattr(chip, having):
                continue
            try:
                if chip._sdb is self:  # then it holds the bus already
                    chip._shut_down()
                elif not chip._registers.down:
                    with chip._registers.bus:
                        chip._shut_down()
            except OSError:
                # Only the chips that can be read are documented to listen while SDB is low.
                # For the others, and so that one chip cannot keep a shared line low, the
                # writes that follow the rise are left to report a fault.
                if hasattr(chip, "faults") and chip._sdb is self:
                    raise

    def wake(self, chip: "Any") -> None:
        if not self.is_high():
            self.rise((chip,))

    def release(self) -> None:
        if self._ours:
            self._pin.deinit()


def _claim(pin: "Any") -> "Any":
    if not isinstance(pin, (bool, int, float, str)):
        try:
            from digitalio import DigitalInOut

            return DigitalInOut(pin)
        except (ImportError, TypeError, AttributeError):
            pass
    raise TypeError("sdb must be a machine.Pin, a DigitalInOut or a board pin, not %r" % (pin,))


def connect(chip: "Any", pin: "Any", reset: bool) -> None:
    """Give a chip its own line, and raise it."""
    chip._sdb = ShutdownPin(pin, not reset)
    chip._sdb.rise((chip,) if reset else ())


def share(chain: "Any", pin: "Any") -> None:
    """Give a Chain the line that its chips share, and raise it."""
    from ._errors import each

    takeover = any(chip._registers.takeover for chip in chain.chips)
    chain._sdb = line = ShutdownPin(pin, takeover)
    for chip in chain.chips:
        if hasattr(chip, "_line"):  # its bus is dead while the line is low
            chip._line = line
    unlatched = []
    if not line.is_high():
        # A chip that was reset while SDB was low could not latch, so it has its old frame.
        unlatched = [chip for chip in chain.chips if not chip._registers.takeover]
    line.rise(unlatched)
    each(chain, lambda chip: chip in unlatched and chip.restore())
