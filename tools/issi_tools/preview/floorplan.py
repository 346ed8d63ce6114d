"""Places the panels and their chips on the GIF's circuit board. All sizes are in pixels."""

from dataclasses import dataclass

from issi_tools.preview.layout import Panel

DESK = 10  # round the board
FOOTER = 30  # under the board, for the meters
CHIP_CELL = 54  # a chip with its pads
FAN_OUT = 30  # between the chips and their LEDs
SMALL_PACKAGE = 14  # below this there is no room for a lens
_EDGE = 34
_HEADER = 56
_CAPTION = 20
_GAP = 22
_NARROWEST = 400
_FIELD = 576  # the LEDs of a full-width panel
_SCREEN = (108, 48)


@dataclass
class Module:
    """A panel, with the chips that are drawn to its left."""

    panel: Panel
    chips: list[int]
    cell: tuple[int, int]  # the space that one lamp takes
    x: int = 0
    y: int = 0

    @property
    def field_size(self) -> tuple[int, int]:
        return self.panel.columns * self.cell[0], self.panel.rows * self.cell[1]

    @property
    def chip_rows(self) -> int:
        return min(len(self.chips), max(2, self.field_size[1] // CHIP_CELL))

    @property
    def chips_width(self) -> int:
        return -(-len(self.chips) // self.chip_rows) * CHIP_CELL + FAN_OUT if self.chips else 0

    @property
    def width(self) -> int:
        return max(self.chips_width + self.field_size[0], 150)  # room for the caption

    @property
    def height(self) -> int:
        return max(self.field_size[1], self.chip_rows * CHIP_CELL)

    @property
    def field(self) -> tuple[int, int]:
        """The top left corner of the first lamp's cell."""
        return self.x + self.chips_width, self.y + (self.height - self.field_size[1]) // 2

    @property
    def package(self) -> tuple[int, int]:
        """The size of a lamp's body."""
        width, height = self.cell
        if self.panel.kind == "backlight":
            return width, height
        side = 2 * round(width * 0.3)
        return side, side

    def lamp_centres(self) -> list[tuple[float, float]]:
        left, top = self.field
        columns = self.panel.columns
        return [
            (left + (n % columns + 0.5) * self.cell[0], top + (n // columns + 0.5) * self.cell[1])
            for n, lamp in enumerate(self.panel.lamps)
            if lamp
        ]

    def chip_centres(self) -> list[tuple[float, float]]:
        rows = self.chip_rows
        return [
            (self.x + (n // rows + 0.5) * CHIP_CELL, self.y + (n % rows + 0.5) * self.height / rows)
            for n in range(len(self.chips))
        ]


@dataclass(frozen=True)
class Floorplan:
    """The whole picture."""

    modules: list[Module]
    width: int
    height: int

    @property
    def board(self) -> tuple[int, int, int, int]:
        return DESK, DESK, self.width - DESK, self.height - FOOTER


def place(panels: list[Panel]) -> Floorplan:
    """Fill the board shelf by shelf, each panel on the first shelf that has room for it."""
    modules = []
    drawn: set[int] = set()
    for panel in panels:
        modules.append(Module(panel, [n for n in panel.chips if n not in drawn], _cell(panel)))
        drawn.update(panel.chips)
    room = max([_FIELD + CHIP_CELL + FAN_OUT] + [module.width for module in modules])
    shelves: list[list[Module]] = []
    for module in modules:
        shelf = next((s for s in shelves if _span([*s, module]) <= room), None)
        if shelf is None:
            shelves.append([module])
        else:
            shelf.append(module)

    width = max([_NARROWEST] + [_span(shelf) for shelf in shelves])
    y = DESK + _HEADER
    for shelf in shelves:
        x = DESK + _EDGE
        spare = (width - _span(shelf)) // max(1, len(shelf) - 1)
        for module in shelf:
            module.x, module.y = x, y + _CAPTION
            x += module.width + _GAP + spare
        y += _CAPTION + max(module.height for module in shelf) + 10
    return Floorplan(modules, width + 2 * (DESK + _EDGE), y + 18 + FOOTER)


def _span(shelf: list[Module]) -> int:
    return sum(module.width for module in shelf) + _GAP * (len(shelf) - 1)


def _cell(panel: Panel) -> tuple[int, int]:
    if panel.kind == "backlight":
        return _SCREEN
    if panel.kind == "ring":
        largest = 28  # two fit side by side
    elif panel.in_colour:
        largest = 48 if panel.kind == "matrix" else 36
    else:
        largest = 20 if max(panel.columns, panel.rows) > 9 else 36
    pitch = max(8, min(largest, _FIELD // panel.columns // 2 * 2))
    return pitch, pitch
