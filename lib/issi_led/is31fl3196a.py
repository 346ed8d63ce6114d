"""IS31FL3196A: 6 outputs that can breathe alone, write-only, up to 400 kHz. Datasheet Rev. B."""

from micropython import const

from ._checks import choice, integer, number
from ._driver import Driver
from ._pipeline import GATE, IMMEDIATE, LATCHED, LEVELS, NO_PAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._breathing import Breath

_SHUTDOWN = const(0x00)
_ENABLE = const(0x01)
_MODE = const(0x03)
_CONFIG = const(0x04)
_HOLD = const(0x05)
_MARK = const(0x06)
_PWM = const(0x07)
_UPDATE = const(0x10)
_DELAY = const(0x11)
_RAMP = const(0x1A)
_OFF_TIME = const(0x1D)
_TIME_UPDATE = const(0x26)
_RESET = const(0xFF)
_SETTINGS = const(0x26)

_GROUP_0_BREATHES = const(0x10)
_BREATHING = const(0x70)
_AUDIO = const(0x04)
_AGC = const(0x03)
_FOLLOWER = const(0x80)
_CURRENT = const(0x70)
_CURRENT_FLIP = const(0x30)  # turns the current codes into steps of 5 mA, less one
_AUDIO_GAIN = const(0x07)
_MARK_ON = const(0x10)

_TIMING = const(0x10)  # a kind of run: it waits for the time update

_AGC_MODES = ("fast", "slow", None)


class IS31FL3196A(Driver):
    """Outputs 0-2 are group 0, and outputs 3-5 are group 1."""

    ADDRESSES = (0x64, 0x65, 0x66, 0x67)
    _GROUPS = 2
    _RESET_WRITES = (_RESET, 0x00)
    _LATCH = _UPDATE
    _GATE = (_SHUTDOWN, 0)  # this chip latches while it is shut down
    _CURRENTS = (
        (_SHUTDOWN, 1, 0x01, 0),
        (_CONFIG, 1, _CURRENT, _CURRENT_FLIP),
        (_MODE, 1, _AUDIO, 0),
    )

    def __init__(self, i2c: "Any", address: int = 0x64, **settings: "Any") -> None:
        self._restart = 0
        super().__init__(i2c, address, 3 * self._GROUPS, **settings)

    def breathe(
        self,
        group: int,
        *,
        rise_ms: float = 1040,
        on_ms: float = 0,
        fall_ms: "float | None" = None,
        off_ms: "Any" = 0,
        delay_ms: "Any" = 0,
        hold: "str | None" = None,
    ) -> "Breath":
        """Make a group breathe up to its levels, from the next show(). Returns the real times.

        `off_ms` and `delay_ms` take one number, or one per output. `hold` is "on" to rise and
        stay, or "off" for a single breath.
        """
        from ._breathing import timing

        group = integer("group", group, 0, self._GROUPS - 1)
        held = choice("hold", hold, (None, "on", "off"))
        breath, ramp, offs, delays = timing(rise_ms, on_ms, fall_ms, off_ms, delay_ms)
        settings = bytearray(self._wanted)
        first = 3 * group
        settings[_RAMP + group] = ramp
        settings[_OFF_TIME + first : _OFF_TIME + first + 3] = offs
        settings[_DELAY + first : _DELAY + first + 3] = delays
        settings[_HOLD] = settings[_HOLD] & ~(0x11 << group) | (0x00, 0x10, 0x11)[held] << group
        settings[_MODE] |= _GROUP_0_BREATHES << group
        self._accept(settings, self._limit_ma)
        return breath

    def steady(self, group: int) -> None:
        """Stop a group's breathing, from the next show()."""
        self._set(_MODE, _GROUP_0_BREATHES << integer("group", group, 0, self._GROUPS - 1), 0)

    @property
    def current_ma(self) -> float:
        """The peak current of an output: 5 to 40, rounded down to a multiple of 5."""
        return _current_ma(self._wanted)

    @current_ma.setter
    def current_ma(self, current_ma: float) -> None:
        step = int(number("current_ma", current_ma, 5, 40) // 5) - 1
        self._set(_CONFIG, _CURRENT, step << 4 ^ _CURRENT_FLIP)

    @property
    def frequency(self) -> None:
        """None: the chip has no setting for it, and the datasheet gives no figure."""
        return None

    @frequency.setter
    def frequency(self, hertz: None) -> None:
        if hertz is not None:
            raise ValueError("frequency must be None: this chip's is fixed")

    @property
    def audio_gain_db(self) -> "int | None":
        """None, or the gain with which the audio input drives the light: 0 to 21, in steps of 3."""
        return 3 * (self._wanted[_CONFIG] & _AUDIO_GAIN) if self._wanted[_MODE] & _AUDIO else None

    @audio_gain_db.setter
    def audio_gain_db(self, gain_db: "float | None") -> None:
        settings = bytearray(self._wanted)
        settings[_MODE] &= ~_AUDIO
        settings[_CONFIG] &= ~_AUDIO_GAIN
        if gain_db is not None:
            settings[_MODE] |= _AUDIO
            settings[_CONFIG] |= int(number("audio_gain_db", gain_db, 0, 21) / 3 + 0.5)
        self._accept(settings, self._limit_ma)

    @property
    def agc(self) -> "str | None":
        """The audio input's automatic gain control: "fast", "slow" or None."""
        return _AGC_MODES[self._wanted[_MODE] & _AGC]

    @agc.setter
    def agc(self, mode: "str | None") -> None:
        self._set(_MODE, _AGC, choice("agc", mode, _AGC_MODES))

    @property
    def follower(self) -> bool:
        """Whether the chip takes its clock and audio from another, in a cascade."""
        return bool(self._wanted[_CONFIG] & _FOLLOWER)

    @follower.setter
    def follower(self, follower: bool) -> None:
        _check_clock_pin(follower, self.breathing_mark)
        self._set(_CONFIG, _FOLLOWER, _FOLLOWER * choice("follower", follower, (False, True)))

    @property
    def breathing_mark(self) -> "int | None":
        """The LED whose breath the CLK pin marks: it falls at the peak and rises at the dark."""
        mark = self._wanted[_MARK]
        return mark ^ _MARK_ON if mark else None

    @breathing_mark.setter
    def breathing_mark(self, led: "int | None") -> None:
        _check_clock_pin(self.follower, led)
        mark = 0 if led is None else _MARK_ON | integer("breathing_mark", led, 0, len(self) - 1)
        self._set(_MARK, 0xFF, mark)

    def _load(self, gain: int) -> None:
        starting = self._wanted[_MODE] & ~self._pusher.held[_MODE] & _BREATHING
        Driver._load(self, gain)
        self._restart |= starting | self._sent & _TIMING

    def _finish(self) -> None:
        # The time update starts every breath over, and is needed again after a shutdown.
        pusher = self._pusher
        unsure = pusher.pending
        Driver._finish(self)
        if self._restart:
            done = pusher.pending
            pusher.pending = unsure
            pusher.write(_TIME_UPDATE, 0)
            self._restart = 0
            pusher.pending = done

    def _layout(self) -> "tuple[bytearray, bytes, bytes, int]":
        groups = self._GROUPS
        settings = bytearray(_SETTINGS)
        settings[_SHUTDOWN] = 1
        for output in range(3 * groups):
            self._store_scale(settings, output, 1)
        runs = bytes((NO_PAGE, _PWM, _SETTINGS, 3 * groups, LEVELS))
        for register, count, kind in (
            (_SHUTDOWN, 1, GATE),
            (_ENABLE, (groups + 1) // 2, LATCHED),
            (_MODE, 2, IMMEDIATE),
            (_HOLD, 1, _TIMING),
            (_MARK, 1, IMMEDIATE),
            (_DELAY, 3 * groups, _TIMING),
            (_RAMP, groups, _TIMING),
            (_OFF_TIME, 3 * groups, _TIMING),
        ):
            runs += bytes((NO_PAGE, register, register, count, kind))
        return settings, runs, b"", 1  # auto-increment is not documented

    def _scales(self, settings: bytearray) -> bytes:
        switches = map(_switch, range(3 * self._GROUPS))
        return bytes(255 if settings[register] & bit else 0 for register, bit in switches)

    def _store_scale(self, settings: bytearray, output: int, scale: float) -> None:
        register, bit = _switch(output)
        settings[register] = settings[register] & ~bit | (bit if scale >= 0.5 else 0)

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        weights = self._scales(settings)
        led_ma = _current_ma(settings)
        if settings[_MODE] & _AUDIO:
            # The datasheet does not say that PWM bounds the audio current, so count the worst.
            return weights, 0, led_ma * sum(weights) / 255
        return weights, led_ma, 0


def _current_ma(settings: bytearray) -> int:
    return 5 + 5 * (((settings[_CONFIG] ^ _CURRENT_FLIP) & _CURRENT) >> 4)


def _switch(output: int) -> "tuple[int, int]":
    """The register and bit that turn an output on. Each group has a nibble."""
    group = output // 3
    return _ENABLE + group // 2, 1 << 4 * (group % 2) + output % 3


def _check_clock_pin(follower: bool, mark: "int | None") -> None:
    if follower and mark is not None:
        raise ValueError("breathing_mark must be None on a follower: its CLK pin is an input")
