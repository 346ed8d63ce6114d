"""What a preview knows: the chips, how the script arranged their LEDs, and their light."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field

from issi_tools.catalogue.chips import CHIPS

FRAME_MS = 50

Led = tuple[int, int]
"""A chip's number in the scene, and the LED's index on that chip."""


@dataclass(frozen=True)
class Chip:
    """One simulated chip."""

    name: str
    count: int
    place: str  # its address, or a backlight's pin

    @property
    def is_backlight(self) -> bool:
        return not CHIPS[self.name].on_i2c

    @property
    def full_ma(self) -> float:
        return CHIPS[self.name].full_ma

    def __str__(self) -> str:
        return f"{self.name} {self.place}"


@dataclass(frozen=True)
class View:
    """A Pixels or a Matrix. Each cell holds one LED for each letter of `order`, or is a hole."""

    order: str
    columns: int | None  # None for a strip, which has no shape of its own
    cells: tuple[tuple[Led, ...] | None, ...]
    ring: bool = False  # a strip of 24 that runs clockwise from the top of a circle


@dataclass(frozen=True)
class Frame:
    """The models at one moment."""

    seconds: float = 0.0
    light: Sequence[Sequence[float]] = ()  # for each chip and LED: 0 is dark and 1 fully lit
    ma: Sequence[float] = ()  # for each chip
    bus_load: float = 0.0  # the share of recent time for which the busiest bus was in use

    def level(self, led: Led) -> float:
        chip, index = led
        light = self.light[chip] if chip < len(self.light) else ()
        return light[index] if index < len(light) else 0.0  # a row that is not scanned is dark


@dataclass
class Scene:
    """Everything learned about a run so far."""

    title: str
    target: str = ""
    dithered: bool = False
    chips: list[Chip] = field(default_factory=list)
    views: list[View] = field(default_factory=list)
    pushers: set[str] = field(default_factory=set)
    ever_lit: set[Led] = field(default_factory=set)
    frame: Frame = Frame()

    @property
    def engine(self) -> str:
        """Which target ran the script, and which frame pusher its drivers took."""
        pushers = " and ".join(sorted(self.pushers))
        return f"{self.target}, {pushers} pusher" if pushers else self.target

    def add_view(self, view: View) -> None:
        if view in self.views:  # made again, after a reboot
            self.views.remove(view)
        self.views.append(view)

    def show(
        self,
        seconds: float,
        lit_ma: Sequence[Sequence[float] | None],
        total_ma: Sequence[float],
        bus_load: float,
    ) -> Frame:
        """Take in the current through each lit LED; None stands for a chip that is unchanged."""
        light: list[Sequence[float]] = []
        for number, currents in enumerate(lit_ma):
            if currents is None:
                light.append(self.frame.light[number])
                continue
            full = self.chips[number].full_ma
            light.append(array("f", [ma / full for ma in currents]))
            self.ever_lit.update((number, index) for index, ma in enumerate(currents) if ma)
        self.frame = Frame(seconds, light, tuple(total_ma), bus_load)
        return self.frame
