"""IS31BL3228A and IS31BL3228B: four or six backlight LEDs at one of 14 currents, on one wire.

Datasheet revision C (2015). The chip counts rising edges on EN/SET and takes the count as its
new current once the pin has stayed high for 500 us: one edge is 20 mA, and 14 are 1.8 mA. Low for
as long is off. A pause of over 75 us may split a burst, and the tail is always brighter than the
whole, so each platform has a sender that keeps the burst in one piece.

`_pcc_machine` and `_pcc_digitalio` each have `wait(us)` and `connect(pin, method, state_machine)`.
That returns the method taken, its `send`, the wire, and whether the wire needs a `deinit()`.
`send(wire, count)` ends high, or low for 0 edges.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

# Tenths of a mA for each LED, by level: the datasheet's Table 1 from the bottom up.
_TENTHS = b"\x00\x12\x18\x1e\x24\x2a\x32\x3c\x46\x56\x64\x78\x8c\xaa\xc8"


def _check(value: "Any", types: "type | tuple[type, ...]", end: int, text: str) -> "Any":
    if hasattr(value, "tolist"):  # one of NumPy's numbers
        value = value.tolist()
    if isinstance(value, bool) or not isinstance(value, types):
        raise TypeError(text)
    if not 0 <= value <= end:  # type: ignore[operator]  # NaN fails this too
        raise ValueError(text)
    return value


class IS31BL3228:
    """A backlight. Its setters act at once, and return when the light has changed.

    `pin` is a `machine.Pin` or its id, a `board` pin or a `DigitalInOut`. `method` is "pio",
    "bitbang", or None for the best that is free; the attribute says which was taken.
    `state_machine` is the id of the `rp2.StateMachine` to use.
    """

    def __init__(
        self,
        pin: object,
        *,
        level: int = 0,
        method: "str | None" = None,
        state_machine: "int | None" = None,
    ) -> None:
        level = _check(level, int, 14, "level must be an int, 0 to 14")
        if method not in (None, "pio", "bitbang"):
            raise ValueError("method must be 'pio', 'bitbang' or None")
        try:
            # A machine.Pin can be called; a board pin and a DigitalInOut cannot. The firmware's
            # module is asked for too, as ours may be left from a simulation of the other firmware.
            if callable(pin) or isinstance(pin, (int, str)):
                from machine import Pin  # noqa: F401

                from ._pcc_machine import connect, wait
            else:
                import digitalio  # noqa: F401

                from ._pcc_digitalio import connect, wait
        except ImportError as error:
            raise TypeError("pin must be this firmware's Pin or DigitalInOut (%s)" % error)
        self.method, self._send, self._wire, self._ours = connect(pin, method, state_machine)
        self._wait = wait
        self._level = level
        self._shown: int | None = None  # None: the wire may have moved within the last ms
        try:
            self.level = level
        except BaseException:
            self.deinit()
            raise

    @property
    def level(self) -> int:
        """0 (off) to 14 (20 mA). The steps look even to the eye."""
        return self._level

    @level.setter
    def level(self, level: int) -> None:
        level = _check(level, int, 14, "level must be an int, 0 to 14")
        send = self._send
        if not send:
            raise ValueError("used after deinit()")
        self._level = level
        try:
            # A loop, because a timer callback may set another level while this one goes out.
            while self._shown != self._level:
                if self._shown is None:
                    self._wait(1000)
                level = self._level
                self._shown = None
                send(self._wire, level and 15 - level)
                # Twice the latch and shutdown times. Waiting here needs no clock, so there is
                # none to wrap or to be too coarse, and the caller may sleep the CPU at once.
                self._wait(1000)
                self._shown = level
        except KeyboardInterrupt:
            self.level = self._level  # the burst may or may not have gone out
            raise
        except OSError:
            self._level = 0  # a sender that gives up turns the light off
            raise

    @property
    def current_ma(self) -> float:
        """Each LED's current, 0 to 20. Rounds down to a level, and reads back the real value."""
        return _TENTHS[self._level] / 10

    @current_ma.setter
    def current_ma(self, value: float) -> None:
        value = _check(value, (int, float), 20, "current_ma must be 0 to 20")
        tenths = int(value * 10 + 0.01)  # a short float holds 4.2 as 4.1999
        level = 14
        while _TENTHS[level] > tenths:
            level -= 1
        self.level = level

    @property
    def brightness(self) -> float:
        """0.0 to 1.0 over the levels. Takes the nearest, but anything above 0 is lit."""
        return self._level / 14

    @brightness.setter
    def brightness(self, value: float) -> None:
        value = _check(value, (int, float), 1, "brightness must be 0.0 to 1.0")
        self.level = max(1, int(value * 14 + 0.5)) if value else 0

    def restore(self) -> None:
        """Send the level again, with no blink: for a chip that lost power."""
        self._shown = None
        self.level = self._level

    def deinit(self) -> None:
        """Turn the light off, and release what the constructor took. Twice is harmless."""
        if self._send:
            try:
                self.level = 0
            finally:
                self._send = None
                if self._ours:
                    self._wire.deinit()

    def __enter__(self) -> "IS31BL3228":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()
