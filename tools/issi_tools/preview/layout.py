"""Arranges a scene's LEDs into panels: as the script's views have them, else as the chip does."""

import math
from dataclasses import dataclass
from typing import Literal

from issi_tools.catalogue.chips import CHIPS
from issi_tools.preview.scene import Frame, Led, Scene, View

Colour = tuple[float, float, float]
"""Linear red, green and blue."""

# Real dies are not the screen's primaries, and pure screen blue is too dark to read as a light.
_DIES: dict[str, Colour] = {
    "R": (1.0, 0.012, 0.008),
    "G": (0.01, 0.9, 0.04),
    "B": (0.012, 0.07, 1.0),
    "W": (1.0, 0.9, 0.75),
}
# A script that uses no view, or a grey Matrix, does not say what colour its LEDs are.
_FITTED: dict[str, Colour] = {
    "amber": (1.0, 0.26, 0.015),
    "green": (0.05, 0.9, 0.12),
    "ice blue": (0.04, 0.5, 1.0),
    "red": (1.0, 0.07, 0.03),
    "white": _DIES["W"],
}
_COOL_WHITE: Colour = (0.5, 0.85, 1.5)
_MOST_COLUMNS = 18

Lamp = tuple[tuple[Led, Colour], ...]
"""One package on the board: its dies, and the colour of each."""


@dataclass(frozen=True)
class Panel:
    """A grid of lamps, row by row, with None for a hole."""

    kind: Literal["matrix", "strip", "ring", "outputs", "backlight"]
    columns: int
    lamps: tuple[Lamp | None, ...]

    @property
    def rows(self) -> int:
        return -(-len(self.lamps) // self.columns)

    @property
    def leds(self) -> list[Led]:
        return [led for lamp in self.lamps if lamp for led, _ in lamp]

    @property
    def chips(self) -> list[int]:
        return sorted({chip for chip, _ in self.leds})

    @property
    def in_colour(self) -> bool:
        return self.kind != "backlight" and any(lamp and len(lamp) > 1 for lamp in self.lamps)

    @property
    def caption(self) -> str:
        count = sum(lamp is not None for lamp in self.lamps)
        colour = "RGB " if self.in_colour else ""
        if self.kind == "matrix":
            return f"{self.columns} x {self.rows} {colour}matrix"
        if self.kind == "backlight":
            return "backlight"
        if self.kind == "ring":
            return f"ring of {count}"
        noun = "pixel" if self.kind == "strip" else "LED"
        return f"{count} {colour}{noun}{'s' * (count != 1)}"

    def colours(self, frame: Frame) -> list[Colour]:
        """The light of each lamp, padded with darkness to a full grid."""
        colours = []
        for lamp in self.lamps:
            red = green = blue = 0.0
            for led, (r, g, b) in lamp or ():
                level = frame.level(led)
                red, green, blue = red + r * level, green + g * level, blue + b * level
            colours.append((red, green, blue))
        return colours + [(0.0, 0.0, 0.0)] * (-len(colours) % self.columns)


def arrange(scene: Scene) -> list[Panel]:
    """Give each LED one place. The newest view of an LED wins, so a Matrix shapes its Pixels."""
    taken: set[Led] = set()
    panels = []
    for view in reversed(scene.views):
        panel = _from_view(scene, view, taken)
        if panel.leds:
            taken.update(panel.leds)
            panels.append(panel)
    panels.reverse()
    viewed = {chip for chip, _ in taken}
    for number, chip in enumerate(scene.chips):
        rest = [(number, index) for index in range(chip.count) if (number, index) not in taken]
        # Outputs that a view leaves out are taken as not fitted, until one of them lights.
        if rest and (number not in viewed or not scene.ever_lit.isdisjoint(rest)):
            panels.append(_from_outputs(scene, rest))
    return sorted(panels, key=lambda panel: panel.chips[0])


def _from_view(scene: Scene, view: View, taken: set[Led]) -> Panel:
    def lamp(cell: tuple[Led, ...] | None) -> Lamp | None:
        if cell is None or (taken.issuperset(cell) and not view.ring):  # a ring is drawn whole
            return None
        if not view.order:
            return ((cell[0], _fitted(scene, cell[0])),)
        return tuple((led, _DIES[letter]) for led, letter in zip(cell, view.order))

    lamps = tuple(lamp(cell) for cell in view.cells)
    if view.ring:
        return _ring(lamps)
    if view.columns:
        return Panel("matrix", view.columns, lamps)
    lamps = tuple(filter(None, lamps))
    return Panel("strip", _fold(len(lamps)), lamps)


def _ring(lamps: tuple[Lamp | None, ...]) -> Panel:
    """24 lamps are just the cells that a circle of radius 4 passes through."""
    grid: list[Lamp | None] = [None] * 81
    for number, lamp in enumerate(lamps):
        angle = math.tau * number / len(lamps)
        grid[9 * round(4 - 4 * math.cos(angle)) + round(4 + 4 * math.sin(angle))] = lamp
    return Panel("ring", 9, tuple(grid))


def _from_outputs(scene: Scene, leds: list[Led]) -> Panel:
    chip = scene.chips[leds[0][0]]
    if chip.is_backlight:
        red, green, blue = (share / len(leds) for share in _COOL_WHITE)
        return Panel("backlight", 1, (tuple((led, (red, green, blue)) for led in leds),))
    columns = CHIPS[chip.name].row_length if len(leds) == chip.count else None
    lamps = tuple(((led, _fitted(scene, led)),) for led in leds)
    return Panel("outputs", columns or _fold(len(leds)), lamps)


def _fitted(scene: Scene, led: Led) -> Colour:
    return _FITTED[CHIPS[scene.chips[led[0]].name].colour]


def _fold(count: int) -> int:
    """The columns that spread `count` lamps evenly over the fewest rows."""
    rows = max(1, -(-count // _MOST_COLUMNS))
    return max(1, -(-count // rows))
