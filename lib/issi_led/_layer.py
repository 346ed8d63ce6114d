"""A frame that sits on a chip or a Chain, and passes its settings and its life cycle down."""

from micropython import const

from . import new_levels
from ._driver import Frame

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from ._scan import Faults


def _passed_down(name: str) -> "Any":
    def access(self: "Layer", *value: "Any") -> "Any":
        return (setattr if value else getattr)(self.leds, name, *value)

    return property(access, access)


class Layer(Frame):
    """A subclass supplies `show()`, which only takes the picture, `step()` and `flush()`."""

    if TYPE_CHECKING:
        # These are those of `leds`, as is every other property that it has.
        brightness: float
        stay_lit: bool
        current_ma: float
        scales: Sequence[float]
        frequency: float | None
        limit_ma: float | None

        @property
        def gamma(self) -> Any: ...
        @gamma.setter
        def gamma(self, value: float | Sequence[int]) -> None: ...
        @property
        def draw_ma(self) -> float: ...
        @property
        def asleep(self) -> bool: ...
        @property
        def pusher(self) -> str: ...
        def show(self) -> None: ...
        def flush(self) -> None: ...

    def __init__(self, leds: "Any", frame_bits: int) -> None:
        self.leds = leds
        self._top = (1 << frame_bits) - 1
        self._frame = new_levels(len(leds), frame_bits)
        for name in dir(type(leds)):
            if isinstance(getattr(type(leds), name, None), property) and not hasattr(Layer, name):
                setattr(Layer, name, _passed_down(name))

    @property
    def chips(self) -> "tuple[Any, ...]":
        """The chips under it, in order."""
        return getattr(self.leds, "chips", (self.leds,))

    def _hand_down(self) -> None:
        """Give `leds` the picture that was last taken."""
        self.flush()

    def _now(self) -> "Any":
        self.show()
        self._hand_down()
        return self.leds

    def sleep(self) -> None:
        """Go dark and shut down, now."""
        self.leds.sleep()

    def wake(self) -> None:
        """Show the current frame, now."""
        self._now().wake()

    def restore(self) -> None:
        """Rewrite every chip, now and with no blink."""
        self._now().restore()

    def assume_shown(self) -> None:
        """Tell the driver that the chips already show this frame and these settings."""
        self._now().assume_shown()

    def faults(self, only: "Iterable[int] | None" = None) -> "Faults":
        """Scan for opens and shorts now. `only` lists the fitted LEDs."""
        return self._now().faults(only)

    def deinit(self, keep_lit: bool = False) -> None:
        """Deinitialise what is under it: dark and shut down, unless `keep_lit`."""
        if not self._closed:
            if keep_lit:
                self.flush()
            self.leds.deinit(keep_lit)
            self._closed = True
            del self._frame
