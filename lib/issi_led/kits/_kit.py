"""What every kit adds to its `Matrix` or `ColorMatrix`: a chip of its own."""

from micropython import const

from .. import choice

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, TypedDict

    class Settings(TypedDict, total=False):
        """The keywords that every kit passes on to its chip."""

        r_ext: float
        sdb: Any
        reset: bool
        frame_bits: int
        pwm_bits: int | None
        max_transfer: int | None
        gamma: float | Sequence[int]
        brightness: float
        stay_lit: bool
        scales: Sequence[float]
        limit_ma: float | None

    class Settings3741(Settings, total=False):
        """And those that only an IS31FL3741 takes."""

        current_ma: float | None
        frequency: float | None
        deghost: float | None


# For a board with no published schematic. No IS31FL3731 board is known to have less, so a limit
# errs on the safe side.
_ASSUMED_R_EXT = const(10_000)


class Kit:
    """Comes before the view among a kit's bases."""

    chip: "Any"

    def _connect(
        self,
        driver: "Any",
        i2c: "Any",
        address: int,
        settings: "Any",
        rotation: int,
        order: str = "RGB",
        **defaults: "Any",
    ) -> "Any":
        """Start the chip, with the user's `settings` over the board's `defaults`, and return it.

        The view's arguments are checked first, so that a mistake leaves the chip and its pin alone.
        """
        choice("rotation", rotation, (0, 90, 180, 270))
        choice("order", order, ("RGB", "RBG", "GRB", "GBR", "BRG", "BGR"))
        if "rows" in settings:
            raise TypeError("a kit takes no rows: its board decides them")
        defaults.update(settings)
        defaults.setdefault("r_ext", _ASSUMED_R_EXT)
        self.chip = driver(i2c, address, **defaults)
        return self.chip

    @property
    def brightness(self) -> float:
        """The chip's `brightness`, 0.0 to 1.0."""
        return self.chip.brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        self.chip.brightness = value

    def deinit(self) -> None:
        """Darken the board and shut its chip down. The kit cannot be used afterwards."""
        self.chip.deinit()
