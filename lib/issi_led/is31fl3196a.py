"""IS31FL3196A: 6 outputs that can breathe alone, write-only, up to 400 kHz. Datasheet Rev. B."""

from micropython import const

from ._driver import Driver, setting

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
_RESET = const(0xFF)


class IS31FL3196A(Driver):
    """Outputs 0-2 are group 0, and outputs 3-5 are group 1."""

    ADDRESSES = (0x64, 0x65, 0x66, 0x67)
    _GROUPS = 2

    audio_gain_db = setting("audio_gain_db")
    agc = setting("agc")
    follower = setting("follower")
    breathing_mark = setting("breathing_mark")

    def __init__(self, i2c: "Any", address: int = 0x64, **settings: "Any") -> None:
        super().__init__(i2c, settings, address=address)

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
        stay, or "off" for a single breath, which each call starts anew.
        """
        return self._controls().breathe(group, (rise_ms, on_ms, fall_ms, off_ms, delay_ms), hold)

    def steady(self, group: int) -> None:
        """Stop a group's breathing, from the next show()."""
        self._controls().steady(group)

    def _layout(self) -> "Any":
        from ._layout import GATE, IMMEDIATE, LATCHED, NO_PAGE, TIMING, Layout

        groups = self._GROUPS
        count = 3 * groups
        defaults = bytearray(_OFF_TIME + count)
        defaults[_SHUTDOWN] = 1
        for group in range(groups):  # each has a nibble
            defaults[_ENABLE + group // 2] |= 0x07 << 4 * (group % 2)
        return Layout(
            count=count,
            levels=((NO_PAGE, _PWM, count),),
            defaults=defaults,
            settings=(
                (_ENABLE, (groups + 1) // 2, LATCHED),
                (_CONFIG, 1, IMMEDIATE),
                (_MODE, 1, IMMEDIATE),
                (_HOLD, 1, TIMING),
                (_MARK, 1, IMMEDIATE),
                (_DELAY, count, TIMING),
                (_RAMP, groups, TIMING),
                (_OFF_TIME, count, TIMING),
                (_SHUTDOWN, 1, GATE),  # last: after a brown-out, the current is at its default
            ),
            reset=((_RESET, 0),),
            latch=_UPDATE,
            gate=(_SHUTDOWN, 0),  # this chip latches while it is shut down
            longest=1,  # auto-increment is not documented
        )

    def _new_controls(self) -> "Any":
        from ._controls_3196a import ChipControls

        return ChipControls(self)
