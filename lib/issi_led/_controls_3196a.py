"""The settings of the IS31FL3196A and its sibling."""

from micropython import const

from ._checks import choice, integer, number
from ._controls import Controls
from ._delivery import Delivery
from ._layout import TIMING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SHUTDOWN = const(0x00)
_ENABLE = const(0x01)
_MODE = const(0x03)
_CONFIG = const(0x04)
_HOLD = const(0x05)
_MARK = const(0x06)
_DELAY = const(0x11)
_RAMP = const(0x1A)
_OFF_TIME = const(0x1D)
_TIME_UPDATE = const(0x26)

_GROUP_0_BREATHES = const(0x10)
_BREATHING = const(0x70)
_AUDIO = const(0x04)
_AGC = const(0x03)
_FOLLOWER = const(0x80)
_CURRENT = const(0x70)
_CURRENT_FLIP = const(0x30)  # turns the current codes into steps of 5 mA, less one
_AUDIO_GAIN = const(0x07)
_MARK_ON = const(0x10)

_AGC_MODES = ("fast", "slow", None)


class _BreathingDelivery(Delivery):
    restart = 0  # true while a time update is owed

    def load(self, share: int) -> None:
        self.restart |= self.wanted[_MODE] & ~self.held[_MODE] & _BREATHING
        Delivery.load(self, share)
        self.restart |= self.sent & TIMING

    def latch(self) -> None:
        # The time update starts every breath over, and is needed again after a shutdown.
        pusher = self.pusher
        Delivery.latch(self)
        if self.restart:
            pending = pusher.pending
            self.forget()  # left standing by any exception
            self.wire.write(_TIME_UPDATE, 0)
            self.restart = 0
            pusher.pending = pending

    def assume(self, share: int) -> None:
        self.restart = 0
        Delivery.assume(self, share)


class ChipControls(Controls):
    DELIVERY = _BreathingDelivery
    CURRENTS = (
        (_SHUTDOWN, 1, 0x01, 0),
        (_CONFIG, 1, _CURRENT, _CURRENT_FLIP),
        # Audio and breathing take light away, so they start before the latch and end after it.
        (_MODE, 1, _AUDIO, _AUDIO),
        (_MODE, 1, 0x10, 0x10),
        (_MODE, 1, 0x20, 0x20),
        (_MODE, 1, 0x40, 0x40),
    )

    delivery: _BreathingDelivery

    def breathe(self, group: int, times: "tuple[Any, ...]", hold: "str | None") -> "Any":
        from ._breathing import timing

        group = integer("group", group, 0, self.chip._GROUPS - 1)
        held = choice("hold", hold, (None, "on", "off"))
        breath, ramp, offs, delays = timing(*times)
        settings = bytearray(self.wanted)
        first = 3 * group
        settings[_RAMP + group] = ramp
        settings[_OFF_TIME + first : _OFF_TIME + first + 3] = offs
        settings[_DELAY + first : _DELAY + first + 3] = delays
        settings[_HOLD] = settings[_HOLD] & ~(0x11 << group) | (0x00, 0x10, 0x11)[held] << group
        settings[_MODE] |= _GROUP_0_BREATHES << group
        self.accept(settings, self._limit_ma)
        self.delivery.restart |= hold == "off"
        return breath

    def steady(self, group: int) -> None:
        self.set_bits(
            _MODE, _GROUP_0_BREATHES << integer("group", group, 0, self.chip._GROUPS - 1), 0
        )

    @property
    def current_ma(self) -> float:
        """The peak current of an output: 5 to 40, rounded down to a multiple of 5."""
        return _current_ma(self.wanted)

    @current_ma.setter
    def current_ma(self, current_ma: float) -> None:
        step = int(number("current_ma", current_ma, 5, 40) // 5) - 1
        self.set_bits(_CONFIG, _CURRENT, step << 4 ^ _CURRENT_FLIP)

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
        return 3 * (self.wanted[_CONFIG] & _AUDIO_GAIN) if self.wanted[_MODE] & _AUDIO else None

    @audio_gain_db.setter
    def audio_gain_db(self, gain_db: "float | None") -> None:
        settings = bytearray(self.wanted)
        settings[_MODE] &= ~_AUDIO
        settings[_CONFIG] &= ~_AUDIO_GAIN
        if gain_db is not None:
            settings[_MODE] |= _AUDIO
            settings[_CONFIG] |= int(number("audio_gain_db", gain_db, 0, 21) / 3 + 0.5)
        self.accept(settings, self._limit_ma)

    @property
    def agc(self) -> "str | None":
        """The audio input's automatic gain control: "fast", "slow" or None."""
        return _AGC_MODES[self.wanted[_MODE] & _AGC]

    @agc.setter
    def agc(self, mode: "str | None") -> None:
        self.set_bits(_MODE, _AGC, choice("agc", mode, _AGC_MODES))

    @property
    def follower(self) -> bool:
        """Whether the chip takes its clock and audio from another, in a cascade."""
        return bool(self.wanted[_CONFIG] & _FOLLOWER)

    @follower.setter
    def follower(self, follower: bool) -> None:
        _check_clock_pin(follower, self.breathing_mark)
        self.set_bits(_CONFIG, _FOLLOWER, _FOLLOWER * choice("follower", follower, (False, True)))

    @property
    def breathing_mark(self) -> "int | None":
        """The LED whose breath the CLK pin marks: it falls at the peak and rises at the dark."""
        mark = self.wanted[_MARK]
        return mark ^ _MARK_ON if mark else None

    @breathing_mark.setter
    def breathing_mark(self, led: "int | None") -> None:
        _check_clock_pin(self.follower, led)
        mark = (
            0 if led is None else _MARK_ON | integer("breathing_mark", led, 0, len(self.chip) - 1)
        )
        self.set_bits(_MARK, 0xFF, mark)

    def output_weights(self, settings: bytearray) -> bytes:
        switches = map(_switch, range(3 * self.chip._GROUPS))
        return bytes(255 if settings[register] & bit else 0 for register, bit in switches)

    def store_scale(self, settings: bytearray, output: int, scale: float) -> None:
        register, bit = _switch(output)
        settings[register] = settings[register] & ~bit | (bit if scale >= 0.5 else 0)

    def supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        weights = self.output_weights(settings)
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
