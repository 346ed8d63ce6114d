"""A keyboard that runs the real KMK in SWIRL, and pulses the mark pin at each scan."""

import time

import board
import digitalio
import wiring
from adafruit_pixelbuf import PixelBuf
from kmk.extensions import rgb
from kmk.keys import KC
from kmk.kmk_keyboard import KMKKeyboard
from kmk.scanners.keypad import KeysScanner
from kmk.utils import Debug

from .rig import MARK_PIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_KEYS = 70


class _Scanner(KeysScanner):
    def __init__(self) -> None:
        super().__init__([board.GP10], value_when_pressed=False)
        self.mark = digitalio.DigitalInOut(getattr(board, "GP%d" % MARK_PIN))
        self.mark.switch_to_output()

    def scan_for_changes(self) -> "Any":
        self.mark.value = True
        self.mark.value = False
        return super().scan_for_changes()


class _Bare(PixelBuf):
    def _transmit(self, colors: bytearray) -> None:
        pass


def bare(seconds: float) -> None:
    """KMK's own extension, on a strip that sends nothing.

    At the default of 60 frames a second it never catches up after a garbage collection, and any
    gap of ours would look short beside that.
    """
    swirl = rgb.AnimationModes.SWIRL
    _run(rgb.RGB(None, pixels=_Bare(_KEYS), refresh_rate=20, animation_mode=swirl), seconds)


def ours(seconds: float, hz: int, addresses: "list[int]") -> None:
    from issi_led.chain import Chain
    from issi_led.is31fl3766 import IS31FL3766
    from issi_led.kmk_rgb import RGB

    i2c = wiring.i2c(hz)
    leds = Chain(*[IS31FL3766(i2c, address, gamma=2.2) for address in addresses], limit_ma=100)
    # A key's three LEDs are on three SW rows of one CS column, and the keys are in no order.
    places = (key * 29 % 72 for key in range(_KEYS))
    keys = ([place // 18 * 54 + row * 18 + place % 18 for row in range(3)] for place in places)
    extension = RGB(leds, wiring=keys, animation_mode=rgb.AnimationModes.SWIRL)
    _run(extension, seconds)
    if extension.error:
        raise extension.error


def _run(extension: "Any", seconds: float) -> None:
    """What `keyboard.go()` does, with an end."""
    Debug().enabled = False  # it is on while a console is open
    keyboard = KMKKeyboard()
    keyboard.matrix = _Scanner()
    keyboard.keymap = [[KC.A]]
    keyboard.extensions.append(extension)
    keyboard._init()
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        keyboard._main_loop()
