"""IS31FL3196A: 6 outputs that can breathe alone, write-only, up to 400 kHz. Datasheet Rev. B."""

from micropython import const

from . import choice, integer, number
from ._driver import Driver
from ._registers import GATE, IMMEDIATE, LATCH, LATCHED, LEVELS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, Literal

    from ._breathing import Breath
    from ._registers import Table

    Agc = Literal["fast", "slow"] | None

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
_RESET_REGISTER = const(0xFF)

_TIMING = const(0x10)  # a kind of run, which waits for the time update

_GROUP_0_BREATHES = const(0x10)
_BREATHING = const(0x70)
_AUDIO = const(0x04)
_AGC = const(0x03)
_FOLLOWER = const(0x80)
_CURRENT = const(0x70)
_CURRENT_FLIP = const(0x30)  # turns the current codes into steps of 5 mA, less one
_AUDIO_GAIN = const(0x07)
_MARK_ON = const(0x10)

_AGC_MODES: "tuple[Agc, ...]" = ("fast", "slow", None)


class IS31FL3196A(Driver):
    """Outputs 0-2 are group 0, and outputs 3-5 are group 1."""

    ADDRESSES = (0x64, 0x65, 0x66, 0x67)
    _GROUPS = 2
    _OWN = ("audio_gain_db", "agc", "follower", "breathing_mark")
    _RESET = ((_RESET_REGISTER, 0),)
    _GATE = (_SHUTDOWN, 0)  # this chip latches while it is shut down
    _CURRENTS = (
        (_SHUTDOWN, 1, 0x01, 0),
        (_CONFIG, 1, _CURRENT, _CURRENT_FLIP),
        # Audio and breathing take light away, so they start before the latch and end after it.
        (_MODE, 1, _AUDIO, _AUDIO),
        (_MODE, 1, 0x10, 0x10),
        (_MODE, 1, 0x20, 0x20),
        (_MODE, 1, 0x40, 0x40),
    )

    _started = False

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x64,
        *,
        sdb: "Any" = None,
        reset: bool = True,
        frame_bits: int = 8,
        pwm_bits: "int | None" = None,
        max_transfer: "int | None" = None,
        gamma: "float | Sequence[int]" = 1.0,
        brightness: float = 1.0,
        stay_lit: bool = True,
        current_ma: float = 20,
        scales: "Sequence[float]" = (1,),
        frequency: None = None,
        limit_ma: "float | None" = None,
        audio_gain_db: "float | None" = None,
        agc: "Agc" = "fast",
        follower: bool = False,
        breathing_mark: "int | None" = None,
    ) -> None:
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
        self.current_ma = current_ma
        self.audio_gain_db = audio_gain_db
        self.agc = agc
        self.follower = follower
        self.breathing_mark = breathing_mark
        self._start(sdb, reset, limit_ma)
        self._started = True

    def breathe(
        self,
        group: int,
        *,
        rise_ms: float = 1040,
        on_ms: float = 0,
        fall_ms: "float | None" = None,
        off_ms: "float | Sequence[float]" = 0,
        delay_ms: "float | Sequence[float]" = 0,
        hold: "Literal['on', 'off'] | None" = None,
    ) -> "Breath":
        """Make a group breathe up to its levels, from the next show(). Returns the real times.

        `off_ms` and `delay_ms` take one number, or one per output. `hold` is "on" to rise and
        stay, or "off" for a single breath, which each call starts anew.
        """
        from ._breathing import timing

        registers = self._registers
        group = integer("group", group, 0, self._GROUPS - 1)
        held = choice("hold", hold, (None, "on", "off"))
        breath, ramp, offs, delays = timing(rise_ms, on_ms, fall_ms, off_ms, delay_ms)
        settings = registers.wanted[0][:]
        first = 3 * group
        settings[_RAMP + group] = ramp
        settings[_OFF_TIME + first : _OFF_TIME + first + 3] = offs
        settings[_DELAY + first : _DELAY + first + 3] = delays
        settings[_HOLD] = settings[_HOLD] & ~(0x11 << group) | (0x00, 0x10, 0x11)[held] << group
        settings[_MODE] |= _GROUP_0_BREATHES << group
        self._accept(settings, self.limit_ma)
        if hold == "off":
            registers.owed |= _TIMING
            self._accept(settings, self.limit_ma)  # in case a callback has shown it already
        return breath

    def steady(self, group: int) -> None:
        """Stop a group's breathing, from the next show()."""
        self._set(_MODE, _GROUP_0_BREATHES << integer("group", group, 0, self._GROUPS - 1), 0)

    @property
    def current_ma(self) -> float:
        """The peak current of an output: 5 to 40, rounded down to a multiple of 5."""
        return _current_ma(self._get(_CONFIG))

    @current_ma.setter
    def current_ma(self, value: float) -> None:
        step = int(number("current_ma", value, 5, 40) // 5) - 1
        self._set(_CONFIG, _CURRENT, step << 4 ^ _CURRENT_FLIP)

    @property
    def frequency(self) -> None:
        """None: the chip has no setting for it, and the datasheet gives no figure."""
        len(self)  # raises after deinit()

    @frequency.setter
    def frequency(self, value: "float | None") -> None:
        len(self)  # raises after deinit()
        if value is not None:
            raise ValueError("frequency must be None: this chip's is fixed")

    @property
    def audio_gain_db(self) -> "int | None":
        """None, or the gain with which the audio input drives the light: 0 to 21, in steps of 3."""
        return 3 * self._get(_CONFIG, _AUDIO_GAIN) if self._get(_MODE, _AUDIO) else None

    @audio_gain_db.setter
    def audio_gain_db(self, value: "float | None") -> None:
        settings = self._registers.wanted[0][:]
        settings[_MODE] &= ~_AUDIO
        settings[_CONFIG] &= ~_AUDIO_GAIN
        if value is not None:
            settings[_MODE] |= _AUDIO
            settings[_CONFIG] |= int(number("audio_gain_db", value, 0, 21) / 3 + 0.5)
        self._accept(settings, self.limit_ma)

    @property
    def agc(self) -> "Agc":
        """The audio input's automatic gain control: "fast", "slow" or None."""
        return _AGC_MODES[self._get(_MODE, _AGC)]

    @agc.setter
    def agc(self, value: "Agc") -> None:
        self._set(_MODE, _AGC, choice("agc", value, _AGC_MODES))

    @property
    def follower(self) -> bool:
        """Whether the chip takes its clock and audio from another, in a cascade."""
        return bool(self._get(_CONFIG, _FOLLOWER))

    @follower.setter
    def follower(self, value: bool) -> None:
        _check_clock_pin(value, self.breathing_mark)
        self._set(_CONFIG, _FOLLOWER, _FOLLOWER * choice("follower", value, (False, True)))

    @property
    def breathing_mark(self) -> "int | None":
        """The LED whose breath the CLK pin marks: it falls at the peak and rises at the dark."""
        mark = self._get(_MARK)
        return mark ^ _MARK_ON if mark else None

    @breathing_mark.setter
    def breathing_mark(self, value: "int | None") -> None:
        _check_clock_pin(self.follower, value)
        mark = 0 if value is None else _MARK_ON | integer("breathing_mark", value, 0, len(self) - 1)
        self._set(_MARK, 0xFF, mark)

    def _layout(self, bits: int) -> "tuple[int, bytearray, Table, Table, int]":
        groups = self._GROUPS
        count = 3 * groups
        settings = bytearray(_OFF_TIME + count)
        settings[_SHUTDOWN] = 1
        runs = (
            (LEVELS, 0, _PWM, count),
            (LATCHED, 0, _ENABLE, (groups + 1) // 2),
            (IMMEDIATE, 0, _CONFIG, 1),
            (IMMEDIATE, 0, _MODE, 1),
            (_TIMING, 0, _HOLD, 1),
            (IMMEDIATE, 0, _MARK, 1),
            (_TIMING, 0, _DELAY, count),
            (_TIMING, 0, _RAMP, groups),
            (_TIMING, 0, _OFF_TIME, count),
            (GATE, 0, _SHUTDOWN, 1),  # last: after a brown-out, the current is at its default
            (LATCH, 0, _UPDATE, 1),
        )
        return count, settings, runs, ((0, count, 0, 1, 0),), 1  # auto-increment is not documented

    def _stage(self) -> int:
        kinds = Driver._stage(self)
        registers = self._registers
        if registers.staged[_MODE] & ~registers.known[_MODE] & _BREATHING:
            registers.owed |= _TIMING
        return kinds

    def _settle(self) -> None:
        """The time update starts every breath over, and is needed again after a shutdown."""
        Driver._settle(self)
        registers = self._registers
        if registers.owed & _TIMING and self._started:
            registers.write(_TIME_UPDATE, 0)
        registers.owed &= ~_TIMING

    def _store_scales(self, settings: bytearray, values: "list[float]") -> None:
        for output in range(len(self)):
            register, bit = _switch(output)
            on = values[output % len(values)] >= 0.5
            settings[register] = settings[register] & ~bit | bit * on

    def _weights(self, settings: bytearray) -> bytes:
        switches = map(_switch, range(3 * self._GROUPS))
        return bytes([255 if settings[register] & bit else 0 for register, bit in switches])

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        weights = self._weights(settings)
        led_ma = _current_ma(settings[_CONFIG])
        if settings[_MODE] & _AUDIO:
            # The datasheet does not say that PWM bounds the audio current, so count the worst.
            return weights, 0, led_ma * sum(weights) / 255
        return weights, led_ma, 0


def _current_ma(config: int) -> int:
    return 5 + 5 * (((config ^ _CURRENT_FLIP) & _CURRENT) >> 4)


def _switch(output: int) -> "tuple[int, int]":
    """The register and bit that turn an output on. Each group has a nibble."""
    group = output // 3
    return _ENABLE + group // 2, 1 << 4 * (group % 2) + output % 3


def _check_clock_pin(follower: bool, mark: "int | None") -> None:
    if follower and mark is not None:
        raise ValueError("breathing_mark must be None on a follower: its CLK pin is an input")
