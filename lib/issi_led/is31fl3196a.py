"""IS31FL3196A: 6 outputs that can breathe alone, write-only, up to 400 kHz. Datasheet Rev. B."""

from ._driver import Driver, setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._breathing import Breath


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
        from ._map_3196a import layout

        return layout(self)

    def _new_controls(self) -> "Any":
        from ._controls_3196a import ChipControls

        return ChipControls(self)
