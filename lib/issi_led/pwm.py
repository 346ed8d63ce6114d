"""`PWMChannel`: one LED that passes for `machine.PWM` and for `pwmio.PWMOut`."""

from micropython import const

from . import integer, number
from ._view import chips_of, frame_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_NOMINAL_HZ = 500  # pwmio's default, for a chip whose datasheet gives no frequency


class PWMChannel:
    """LED `index` of a chip or a `Chain`. Writes show at once. The keywords are `init()`'s.

    A chip has one PWM frequency for all its LEDs, so a channel never changes it. A frequency set
    here is only remembered, as the period that `duty_ns()` is a part of.
    """

    def __init__(
        self,
        leds: "Any",
        index: int,
        *,
        freq: "int | None" = None,
        duty_u16: "int | None" = None,
        duty_ns: "int | None" = None,
        duty: "int | None" = None,
        invert: "bool | None" = None,
    ) -> None:
        self._frame = frame_of(leds)
        self.leds = leds
        self.index = integer("index", index, 0, len(leds) - 1)
        rest = self.index
        for chip in chips_of(leds):
            rest -= len(chip)
            if rest < 0:
                break
        self._chip = chip
        self._unit = 257 if leds.frame_bits == 8 else 1
        self._duty = 0
        self._invert = False
        self._frequency: Any = None
        self.init(freq=freq, duty_u16=duty_u16, duty_ns=duty_ns, duty=duty, invert=invert)

    def init(
        self,
        *,
        freq: "int | None" = None,
        duty_u16: "int | None" = None,
        duty_ns: "int | None" = None,
        duty: "int | None" = None,
        invert: "bool | None" = None,
    ) -> None:
        """Change several settings at once, as `machine.PWM.init` does."""
        if freq is not None:
            freq = _hertz("freq", freq)
        if duty_ns is not None:
            period_ns = 1e9 / (freq or self.frequency)
            width_ns = float(number("duty_ns", duty_ns, 0, round(period_ns)))
            duty_u16 = min(round(width_ns / period_ns * 65535), 65535)
        elif duty is not None:
            duty = integer("duty", duty, 0, 1023)
            duty_u16 = duty << 6 | duty >> 4
        elif duty_u16 is not None:
            integer("duty_u16", duty_u16, 0, 65535)
        elif invert is not None:
            duty_u16 = self.duty_cycle
        if freq is not None:
            self._frequency = freq
        if invert is not None:
            self._invert = bool(invert)
        if duty_u16 is not None:
            self.duty_cycle = duty_u16

    @property
    def duty_cycle(self) -> int:
        """0-65535. It reads back as it was set, also from a frame of 8 bits."""
        level = self._frame[self.index]
        if level == self._level(self._duty):
            return self._duty
        return 65535 - level * self._unit if self._invert else level * self._unit

    @duty_cycle.setter
    def duty_cycle(self, value: int) -> None:
        self._duty = integer("the duty cycle", value, 0, 65535)
        self._frame[self.index] = self._level(self._duty)
        self.leds.show()

    @property
    def frequency(self) -> int:
        """The frequency last set here, or else the chip's, in Hz."""
        return self._frequency or self._chip.frequency or _NOMINAL_HZ

    @frequency.setter
    def frequency(self, value: int) -> None:
        self._frequency = _hertz("frequency", value)

    def duty_u16(self, value: "int | None" = None, *, v: "int | None" = None) -> "int | Any":
        """Get or set the duty cycle, 0-65535."""
        value = v if value is None else value
        if value is None:
            return self.duty_cycle
        self.duty_cycle = value
        return None

    def duty(self, value: "int | None" = None, *, v: "int | None" = None) -> "int | Any":
        """Get or set the duty cycle, 0-1023, as on the ESP32 and ESP8266."""
        value = v if value is None else value
        if value is None:
            return self.duty_cycle >> 6
        self.init(duty=value)
        return None

    def duty_ns(self, value: "int | None" = None, *, v: "int | None" = None) -> "int | Any":
        """Get or set the duty cycle as a pulse width, in a period of `freq()`."""
        value = v if value is None else value
        if value is None:
            return round(self.duty_cycle / 65535 * 1e9 / self.frequency)
        self.init(duty_ns=value)
        return None

    def freq(self, value: "int | None" = None, *, hz: "int | None" = None) -> "int | Any":
        """Get or set `frequency`."""
        value = hz if value is None else value
        if value is None:
            return self.frequency
        self.frequency = value
        return None

    def deinit(self) -> None:
        """Darken this LED. The chip runs on."""
        self._frame[self.index] = 0
        self.leds.show()
        if hasattr(self.leds, "flush"):
            self.leds.flush()

    def __enter__(self) -> "PWMChannel":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _level(self, duty: int) -> int:
        if self._invert:
            duty = 65535 - duty
        level = (duty + self._unit // 2) // self._unit
        return level or (1 if duty and getattr(self._chip, "stay_lit", True) else 0)


def _hertz(name: str, value: "Any") -> "Any":
    """Return a checked frequency as one of Python's own numbers."""
    number(name, value, 1, 1_000_000_000)
    return int(value) if value == int(value) else float(value)
