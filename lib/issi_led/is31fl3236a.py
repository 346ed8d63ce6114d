"""IS31FL3236A: 36 outputs, 8-bit PWM, write-only, up to 400 kHz. Datasheet Rev. A, 2016."""

from micropython import const

from ._checks import number
from ._driver import Driver, field
from ._frame import read_only
from ._pipeline import GATE, IMMEDIATE, LATCHED, LEVELS, NO_PAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SHUTDOWN = const(0x00)
_UPDATE = const(0x25)
_BLANK = const(0x4A)  # 1 turns every output off
_FREQUENCY = const(0x4B)
_RESET = const(0x4F)
_SETTINGS = const(0x4C)

_FULL = const(252)  # a weight that every divider goes into


class IS31FL3236A(Driver):
    """`r_ext` is the resistor that sets the current, in ohms."""

    ADDRESSES = (0x3C, 0x3D, 0x3E, 0x3F)
    _OUTPUTS = 36
    _FIRST_PWM = 0x01
    _FIRST_CONTROL = 0x26
    _HERTZ: "tuple[int, ...]" = (3000, 22000)
    _FULL_SCALE = _FULL
    _RESET_WRITES = (_RESET, 0x00)
    _LATCH = _UPDATE
    _GATE = (_BLANK, 1)
    _CURRENTS = ((_BLANK, 1, 0x01, 0x01),)  # the dividers change with the frame, at the latch
    _FREQUENCY_FIELD = (_FREQUENCY, 0)

    r_ext = read_only("_r_ext")
    blank = field("blank", _BLANK, 0, (False, True))

    def __init__(
        self, i2c: "Any", address: int = 0x3C, *, r_ext: float = 3300, **settings: "Any"
    ) -> None:
        self._r_ext = number("r_ext", r_ext, 2000, 1_000_000)
        super().__init__(i2c, address, self._OUTPUTS, **settings)

    @property
    def current_ma(self) -> float:
        """The peak current of an output at scale 1, which `r_ext` sets."""
        return 76050 / self._r_ext

    def _layout(self) -> "tuple[bytearray, bytes, bytes, int]":
        outputs = self._OUTPUTS
        control = self._FIRST_CONTROL
        settings = bytearray(_SETTINGS)
        settings[_SHUTDOWN] = 1
        settings[control : control + outputs] = b"\x01" * outputs
        runs = bytes((NO_PAGE, self._FIRST_PWM, _SETTINGS, outputs, LEVELS))
        runs += bytes((NO_PAGE, control, control, outputs, LATCHED))
        runs += bytes((NO_PAGE, _BLANK, _BLANK, 1, GATE))
        if len(self._HERTZ) > 1:
            runs += bytes((NO_PAGE, _FREQUENCY, _FREQUENCY, 1, IMMEDIATE))
        runs += bytes((NO_PAGE, _SHUTDOWN, _SHUTDOWN, 1, IMMEDIATE))
        return settings, runs, b"", outputs

    def _frequencies(self) -> "tuple[int, ...]":
        return self._HERTZ

    # A control byte has the output's switch in bit 0, and its divider less one above that.

    def _scales(self, settings: bytearray) -> bytes:
        controls = settings[self._FIRST_CONTROL :][: self._OUTPUTS]
        return bytes(control and _FULL // (1 + (control >> 1)) for control in controls)

    def _store_scale(self, settings: bytearray, output: int, scale: float) -> None:
        steps = ((1, 0x01), (1 / 2, 0x03), (1 / 3, 0x05), (1 / 4, 0x07), (0, 0x00))
        nearest = min(steps, key=lambda step: abs(step[0] - scale))
        settings[self._FIRST_CONTROL + output] = nearest[1]

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        return self._scales(settings), self.current_ma, 0
