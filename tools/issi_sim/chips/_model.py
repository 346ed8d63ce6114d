"""What every chip model shares: its light, the record of it, and injected faults."""

import sys

from issi_sim.errors import DatasheetError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from issi_sim.clock import Clock

if sys.implementation.name == "cpython":
    RECORD_LIMIT = 20_000
else:
    RECORD_LIMIT = 200 if sys.platform in ("linux", "darwin", "win32") else 16

_THERMAL_HYSTERESIS = 20


def keep(record: "list[Any]", entry: "Any", limit: int = RECORD_LIMIT) -> None:
    """Append to a record, dropping its oldest entry when it is full."""
    record.append(entry)
    if len(record) > limit:
        del record[0]


class Dice:
    """Seeded numbers that are the same on every runtime and never need a long int."""

    def __init__(self, seed: int) -> None:
        self._state = seed % 65536 + 1
        for _ in range(3):
            self.below(2)

    def below(self, count: int) -> int:
        self._state = self._state * 4099 % 65537
        return (self._state >> 3) % count

    def pick(self, choices: "Any") -> "Any":
        return choices[self.below(len(choices))]


class Model:
    """A chip's light. A subclass gives each output's PWM code and current, and says when they move.

    The lists of codes and currents are replaced, never edited, so the history can share them.
    """

    name = ""
    LEDS = 0
    ADDRESS_PINS: "tuple[str, ...]" = ("AD",)  # the least significant first
    STRAPS = ("GND", "SCL", "SDA", "VCC")
    ADDRESSES: "tuple[int, ...]" = ()
    MAX_HZ = 0
    READABLE = False
    FINDS_FAULTS = False
    DOUBTS: "dict[str, tuple[Any, Any]]" = {}
    _SHUTDOWN_CELSIUS: "int | None" = None

    def __init__(
        self, clock: "Clock", *, dirty: "int | None" = None, strict: bool = True, **doubts: "Any"
    ) -> None:
        self.doubts = {name: settings[0] for name, settings in self.DOUBTS.items()}
        for name, setting in doubts.items():
            if name not in self.DOUBTS:
                known = ", ".join(sorted(self.DOUBTS)) or "none"
                raise TypeError("%s has no option %r; its doubts: %s" % (self.name, name, known))
            if setting not in self.DOUBTS[name]:
                raise ValueError(
                    "%s must be one of %r, not %r" % (name, self.DOUBTS[name], setting)
                )
            self.doubts[name] = setting
        self.strict = strict
        self.violations: "list[str]" = []
        self.latches = 0
        self.celsius = 25.0
        self._clock = clock
        self._too_hot = False
        self._faults: "dict[int, str]" = {}
        self._listeners: "list[Callable[[], None]]" = []
        self._history: "list[tuple[int, list[int], list[float], float]]" = []
        self._codes: "list[int]" = []
        self._currents: "list[float]" = []
        self._duty: "list[int]" = []
        self._unit = self._total = self._most = self._least = 0.0
        self._power_on()
        if dirty is not None:
            self._soil(Dice(dirty), dirty)
        self._relight()
        self.clear_history()

    @classmethod
    def pin_names(cls) -> "list[str]":
        """The pin of each LED, as the datasheet names it."""
        return ["OUT%d" % (led + 1) for led in range(cls.LEDS)]

    @property
    def running(self) -> bool:
        """Whether the chip is out of software and hardware shutdown."""
        raise NotImplementedError

    @property
    def pwm_bits(self) -> int:
        return 8

    @property
    def frequency(self) -> "float | None":
        """PWM frequency in Hz; None where the datasheet gives none."""
        return None

    @property
    def duty(self) -> "list[int]":
        """The PWM code that each LED shows; 0 when it is dark for any reason."""
        self._catch_up()
        return list(self._duty)

    @property
    def ma(self) -> "list[float]":
        """Average current through each LED."""
        self._catch_up()
        return _average(self._duty, self._currents, self._unit)

    @property
    def peak_ma(self) -> "list[float]":
        """Current through each LED during the on part of its PWM period."""
        return [0.0 if led in self._faults else ma for led, ma in enumerate(self._currents)]

    @property
    def total_ma(self) -> float:
        """Average LED supply current. A shorted LED gives no light but still draws."""
        self._catch_up()
        return self._total

    @property
    def crest_ma(self) -> float:
        """The highest that `total_ma` can get with no further traffic."""
        return self._total

    @property
    def most_ma(self) -> float:
        """The highest `crest_ma` since `clear_history()`."""
        return self._most

    @property
    def least_ma(self) -> float:
        """The lowest `total_ma` since `clear_history()`."""
        self._catch_up()
        return self._least

    @property
    def history(self) -> "list[tuple[float, list[int], list[float]]]":
        """(seconds, duty, ma) at `clear_history()` and each change since. The oldest drop out."""
        self._catch_up()
        return [
            (ns / 1e9, list(duty), _average(duty, currents, unit))
            for ns, duty, currents, unit in self._history
        ]

    def clear_history(self) -> None:
        """Start `history`, `most_ma` and `least_ma` again from the light of this moment."""
        self._catch_up()
        self._history = [(self._clock.ns, self._duty, self._currents, self._unit)]
        self._least = self._total
        self._most = self.crest_ma

    def listen(
        self,
        listener: "Callable[[], None] | None" = None,
        *,
        fn: "Callable[[], None] | None" = None,
    ) -> None:
        """Call `listener()` whenever traffic, a pin or a fault changes the light."""
        listener = fn if listener is None else listener
        if listener is None:
            raise TypeError("listen() needs a function")
        self._listeners.append(listener)

    def brown_out(self) -> None:
        """Dip the supply: the chip is as at power-on, and tells nobody."""
        self._catch_up()
        self._power_on()
        self._relight()

    def open_led(self, led: "Any" = None, *, i: "Any" = None) -> None:
        self._set_fault(i if led is None else led, "open")

    def short_led(self, led: "Any" = None, *, i: "Any" = None) -> None:
        self._set_fault(i if led is None else led, "short")

    def mend_led(self, led: "Any" = None, *, i: "Any" = None) -> None:
        self._set_fault(i if led is None else led, None)

    def heat(self, celsius: float) -> None:
        """Set the temperature of the die."""
        self._catch_up()
        limit = self._SHUTDOWN_CELSIUS
        if limit is not None:
            self._too_hot = celsius >= limit or (
                self._too_hot and celsius > limit - _THERMAL_HYSTERESIS
            )
        self.celsius = celsius
        self._relight()

    def _check_led(self, led: int) -> None:
        if not 0 <= led < self.LEDS:
            raise IndexError("%s has LEDs 0-%d, not %r" % (self.name, self.LEDS - 1, led))

    def _set_fault(self, led: int, fault: "str | None") -> None:
        self._check_led(led)
        self._catch_up()
        self._faults.pop(led, None)
        if fault:
            self._faults[led] = fault
        self._relight()

    def _violate(self, rule: str) -> None:
        message = "%s: %s" % (self._title(), rule)
        keep(self.violations, message)
        if self.strict:
            raise DatasheetError(message)

    def _title(self) -> str:
        return self.name

    def _relight(self, codes: bool = True, currents: bool = True) -> None:
        """Work the light out again, after a change that can have moved codes or currents."""
        before, crest = self._currents, self.crest_ma
        if codes:
            self._codes = self._output_codes()
        if currents:
            live = self.running and not self._too_hot
            self._currents = self._output_currents() if live else [0.0] * len(self._codes)
        shown, total = self._duty, self._total
        self._shine(self._codes)
        moved = self._duty != shown or (self._currents != before and any(shown))
        if moved:
            keep(self._history, (self._clock.ns, self._duty, self._currents, self._unit))
        self._most = max(self._most, self.crest_ma)
        if moved or total != self._total or crest != self.crest_ma:
            for listener in self._listeners:
                listener()

    def _shine(self, codes: "list[int]") -> None:
        currents = self._currents
        self._unit = self._on_time_per_code()
        if not any(currents) or not any(codes):
            self._duty, self._total = [0] * len(codes), 0.0
        else:
            self._total = self._supply_ma(codes)
            self._duty = [code if ma else 0 for code, ma in zip(codes, currents)]
            for led in self._faults:
                if led < len(codes):
                    self._duty[led] = 0
        self._least = min(self._least, self._total)

    def _supply_ma(self, codes: "list[int]") -> float:
        total, faults = 0.0, self._faults
        for led, ma in enumerate(self._currents):
            if codes[led] and not (faults and faults.get(led) == "open"):
                total += codes[led] * ma
        return total * self._unit

    def _on_time_per_code(self) -> float:
        return 1 / (1 << self.pwm_bits)

    def _catch_up(self) -> None:
        """Do what the chip has done by itself since it was last looked at."""

    def _power_on(self) -> None:
        raise NotImplementedError

    def _soil(self, dice: Dice, seed: int) -> None:
        """Leave the chip lit, in a random state that another program could have left."""
        raise NotImplementedError

    def _output_codes(self) -> "list[int]":
        raise NotImplementedError

    def _output_currents(self) -> "list[float]":
        raise NotImplementedError


def _average(duty: "list[int]", currents: "list[float]", unit: float) -> "list[float]":
    return [code * ma * unit if code else 0.0 for code, ma in zip(duty, currents)]
