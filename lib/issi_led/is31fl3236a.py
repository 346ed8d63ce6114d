"""IS31FL3236A: 36 outputs, 8-bit PWM, write-only, up to 400 kHz. Datasheet Rev. A, 2016."""

from micropython import const

from . import choice, number
from ._driver import Driver
from ._registers import GATE, IMMEDIATE, LATCH, LATCHED, LEVELS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ._registers import Table

_SHUTDOWN = const(0x00)
_UPDATE = const(0x25)
_BLANK = const(0x4A)  # 1 turns every output off
_OUTPUT_FREQUENCY = const(0x4B)
_RESET_REGISTER = const(0x4F)

_FULL = const(252)  # a weight that every divider goes into


class IS31FL3236A(Driver):
    """`r_ext` is the resistor that sets the current, in ohms."""

    ADDRESSES = (0x3C, 0x3D, 0x3E, 0x3F)
    _OUTPUTS = (36, 0x01, 0x26)  # how many, and their first PWM and control registers
    _HERTZ: "tuple[int, ...]" = (3000, 22000)
    _RESET = ((_RESET_REGISTER, 0),)
    _GATE = (_BLANK, 1)
    _FREQUENCY = (_OUTPUT_FREQUENCY, 0)
    _FULL_SCALE = _FULL
    _OWN = ("blank",)
    _CURRENTS = ((_BLANK, 1, 0x01, 0x01),)  # the dividers change with the frame, at the latch

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x3C,
        *,
        r_ext: float = 3300,
        sdb: "Any" = None,
        reset: bool = True,
        frame_bits: int = 8,
        pwm_bits: "int | None" = None,
        max_transfer: "int | None" = None,
        gamma: "float | Sequence[int]" = 1.0,
        brightness: float = 1.0,
        stay_lit: bool = True,
        current_ma: None = None,
        scales: "Sequence[float]" = (1,),
        frequency: "float | None" = None,
        limit_ma: "float | None" = None,
        blank: bool = False,
    ) -> None:
        self._r_ext = number("r_ext", r_ext, 2000, 1_000_000)
        super().__init__(
            i2c,
            address,
            frame_bits,
            pwm_bits,
            max_transfer,
            gamma,
            brightness,
            stay_lit,
            scales,
            frequency,
        )
        if current_ma is not None:
            self.current_ma = current_ma
        self.blank = blank
        self._start(sdb, reset, limit_ma)

    @property
    def r_ext(self) -> float:
        """The resistor that sets the current, in ohms."""
        return self._r_ext

    @property
    def current_ma(self) -> float:
        """The peak current of an output at scale 1, which `r_ext` sets."""
        len(self)  # raises after deinit()
        return 76050 / self._r_ext

    @current_ma.setter
    def current_ma(self, value: float) -> None:
        raise TypeError("r_ext sets this chip's current_ma: use scales, brightness or limit_ma")

    @property
    def blank(self) -> bool:
        """Turns every output off, and keeps the frame."""
        return bool(self._get(_BLANK))

    @blank.setter
    def blank(self, value: bool) -> None:
        self._set(_BLANK, 0x01, choice("blank", value, (False, True)))

    def _layout(self, bits: int) -> "tuple[int, bytearray, Table, Table, int]":
        count, pwm, control = self._OUTPUTS
        settings = bytearray(_OUTPUT_FREQUENCY + 1)
        settings[_SHUTDOWN] = 1
        runs = (
            (LEVELS, 0, pwm, count),
            (LATCHED, 0, control, count),
            (GATE, 0, _BLANK, 1),
            (IMMEDIATE, 0, _OUTPUT_FREQUENCY, len(self._HERTZ) - 1),
            (IMMEDIATE, 0, _SHUTDOWN, 1),
            (LATCH, 0, _UPDATE, 1),
        )
        return count, settings, runs, ((0, count, 0, 1, 0),), count

    def _frequencies(self) -> "Sequence[int]":
        return self._HERTZ

    # A control byte has the output's switch in bit 0, and its divider less one above that.

    def _store_scales(self, settings: bytearray, values: "list[float]") -> None:
        count, _, control = self._OUTPUTS
        for first, scale in enumerate(values):
            # The nearest of 1, 1/2, 1/3, 1/4 and off.
            step = (scale < 3 / 4) + (scale < 5 / 12) + (scale < 7 / 24) + (scale < 1 / 8)
            for output in range(first, count, len(values)):
                settings[control + output] = step < 4 and step << 1 | 1

    def _weights(self, settings: bytearray) -> bytes:
        count, _, control = self._OUTPUTS
        codes = settings[control : control + count]
        for at in range(count):
            codes[at] = codes[at] and _FULL // (1 + (codes[at] >> 1))
        return bytes(codes)

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        return self._weights(settings), 0 if settings[_BLANK] else self.current_ma, 0
