"""Draws the unlit circuit board: solder mask, traces, packages and silkscreen."""

from collections.abc import Sequence
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from issi_tools.preview.floorplan import CHIP_CELL, SMALL_PACKAGE, Floorplan, Module
from issi_tools.preview.scene import Chip, Scene

Rgb = tuple[int, int, int]
Point = tuple[float, float]

DESK_COLOUR = (7, 8, 11)
_MASK = (17, 23, 30)
_POUR = (21, 29, 38)
_RIM = (48, 58, 68)
_TRACE = (31, 44, 57)
_SILK = (196, 203, 208)
_FAINT_SILK = (112, 124, 134)
_GOLD = (186, 148, 74)
_TIN = (122, 128, 136)
_SHADOW = (9, 12, 16)
_EPOXY = (31, 32, 36)
_OVERSAMPLE = 3  # Pillow does not smooth the edges of shapes
_HEADER_PINS = ("VCC", "GND", "SDA", "SCL", "SDB")


@cache
def font(size: float) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Pillow's own font, so that the picture is the same on every machine."""
    return ImageFont.load_default(size)


class _Pen:
    """Smooth shapes, placed by their centres in the finished picture's pixels."""

    def __init__(self, width: int, height: int) -> None:
        self.image = Image.new("RGB", (width * _OVERSAMPLE, height * _OVERSAMPLE), DESK_COLOUR)
        self._draw = ImageDraw.Draw(self.image)

    def box(self, x: float, y: float, w: float, h: float, fill: Rgb, radius: float = 0) -> None:
        left, top, right, bottom = (
            round(edge * _OVERSAMPLE) for edge in (x - w / 2, y - h / 2, x + w / 2, y + h / 2)
        )
        corners = left, top, max(left, right - 1), max(top, bottom - 1)
        self._draw.rounded_rectangle(corners, round(radius * _OVERSAMPLE), fill)

    def disc(self, x: float, y: float, diameter: float, fill: Rgb) -> None:
        self.box(x, y, diameter, diameter, fill, diameter)

    def line(self, points: Sequence[Point], fill: Rgb, width: float) -> None:
        scaled = [(x * _OVERSAMPLE, y * _OVERSAMPLE) for x, y in points]
        self._draw.line(scaled, fill, round(width * _OVERSAMPLE), joint="curve")

    def text(
        self, x: float, y: float, text: str, size: float, fill: Rgb, anchor: str = "lm"
    ) -> None:
        at = x * _OVERSAMPLE, y * _OVERSAMPLE
        weight = 1 if size >= 20 else 0
        face = font(size * _OVERSAMPLE)
        self._draw.text(at, text, fill, face, anchor, stroke_width=weight, stroke_fill=fill)

    def measure(self, text: str, size: float) -> float:
        return font(size * _OVERSAMPLE).getlength(text) / _OVERSAMPLE


def draw_board(plan: Floorplan, scene: Scene) -> Image.Image:
    """The board in room light, with every LED off."""
    pen = _Pen(plan.width, plan.height)
    _laminate(pen, plan)
    _header(pen, plan, scene.title)
    for module in plan.modules:
        _routing(pen, module)
    for module in plan.modules:
        for number, (x, y) in zip(module.chips, module.chip_centres()):
            _chip(pen, x, y, scene.chips[number])
        lamp = _screen if module.panel.kind == "backlight" else _led
        for x, y in module.lamp_centres():
            lamp(pen, x, y, module)
        _caption(pen, module, [scene.chips[number] for number in module.panel.chips])
    return pen.image.reduce(_OVERSAMPLE)


def _laminate(pen: _Pen, plan: Floorplan) -> None:
    left, top, right, bottom = plan.board
    x, y, width, height = (left + right) / 2, (top + bottom) / 2, right - left, bottom - top
    pen.box(x, y, width, height, _RIM, 18)
    pen.box(x, y, width - 2, height - 2, _MASK, 17)
    pen.box(x, y, width - 12, height - 12, _POUR, 12)
    for hole_x in (left + 19, right - 19):
        for hole_y in (top + 19, bottom - 19):
            pen.disc(hole_x, hole_y, 24, _MASK)
            pen.disc(hole_x, hole_y, 19, _GOLD)
            pen.disc(hole_x, hole_y, 12, (112, 86, 40))
            pen.disc(hole_x, hole_y, 10, DESK_COLOUR)
    for via_x in range(left + 52, right - 44, 22):
        _via(pen, via_x, bottom - 13)
    for via_y in range(top + 52, bottom - 44, 22):
        _via(pen, right - 14, via_y)


def _header(pen: _Pen, plan: Floorplan, title: str) -> None:
    left, top, right, _ = plan.board
    rails = [module for module in plan.modules if module.chips and module.x == plan.modules[0].x]
    for n, label in enumerate(_HEADER_PINS):
        x, y = left + 56 + 27 * n, top + 20
        if label in ("SDA", "SCL") and rails:
            _bus_line(pen, (x, y), left, rails, lane=n - 2)
        pen.disc(x, y, 19, _MASK)
        pen.box(x, y, 15, 15, _GOLD, 2 if n == 0 else 15)
        pen.disc(x, y, 7, DESK_COLOUR)
        pen.text(x, y + 17, label, 9, _SILK, "mm")
    pen.text(right - 42, top + 35, "issi_led", 27, _GOLD, "rs")
    end = right - 56 - pen.measure("issi_led", 27)
    while title and pen.measure(title, 12) > end - (left + 190):
        title = title[:-1]
    pen.text(end, top + 35, title, 12, _FAINT_SILK, "rs")


def _bus_line(pen: _Pen, pad: Point, left: int, modules: list[Module], lane: int) -> None:
    """SDA or SCL, from its pad down the left edge, with a branch to each chip there."""
    x, y = left + 15 + 6 * lane, pad[1] + 27 + 5 * lane
    stops = [at for module in modules for at in module.chip_centres()[: module.chip_rows]]
    bend = [(pad[0], y - 6), (pad[0] - 6, y), (x + 10, y), (x, y + 10)]
    pen.line([pad, *bend, (x, stops[-1][1] + 8 * lane - 4)], _TRACE, 2)
    for chip_x, chip_y in stops:
        pen.line([(x, chip_y + 8 * lane - 4), (chip_x, chip_y + 8 * lane - 4)], _TRACE, 2)
        _via(pen, x, chip_y + 8 * lane - 4)


def _via(pen: _Pen, x: float, y: float) -> None:
    pen.disc(x, y, 5, (46, 61, 76))
    pen.disc(x, y, 2, _SHADOW)


def _routing(pen: _Pen, module: Module) -> None:
    left, top = module.field
    width, height = module.field_size
    pen.box(left + width / 2, top + height / 2, width + 6, height + 6, _MASK, 6)
    if module.cell[0] >= 30 and module.panel.kind != "backlight":
        for row in range(module.panel.rows):
            y = top + (row + 0.5) * module.cell[1]
            pen.line([(left, y), (left + width - module.cell[0] / 2, y)], _TRACE, 1.4)
    if module.panel.in_colour and module.cell[0] >= 40:
        reach = module.cell[0] * 0.42
        for x, y in module.lamp_centres():
            pen.line([(x, y), (x + reach, y - reach)], _TRACE, 1.4)
            _via(pen, x + reach, y - reach)
    for x, y in module.chip_centres()[-module.chip_rows :]:
        spread = min(8.0, (module.height / module.chip_rows - 8) / 6)
        for pin in range(-3, 4):
            start, end = y + 4 * pin, y + spread * pin
            turn = x + CHIP_CELL / 2 + 8 - 2 * abs(pin)
            path = [(x, start), (turn, start), (turn + abs(end - start), end), (left - 10, end)]
            pen.line(path, _TRACE, 1.4)
            _via(pen, left - 10, end)


def _chip(pen: _Pen, x: float, y: float, chip: Chip) -> None:
    side = 34 if chip.count > 9 else 26
    pins = (side - 10) // 8
    pen.box(x, y, side + 12, side + 12, _MASK, 3)
    for pin in range(-pins, pins + 1):
        pen.box(x + 4 * pin, y, 2, side + 8, _TIN, 0.7)
        pen.box(x, y + 4 * pin, side + 8, 2, _TIN, 0.7)
    edge = side / 2 + 3
    for dx, dy in ((1, 1), (1, -1), (-1, 1)):
        corner_x, corner_y = x + dx * edge, y + dy * edge
        corner = [
            (corner_x - 4 * dx, corner_y),
            (corner_x, corner_y),
            (corner_x, corner_y - 4 * dy),
        ]
        pen.line(corner, _FAINT_SILK, 1)
    pen.disc(x - edge, y - edge, 3, _SILK)
    pen.box(x + 0.7, y + 1, side, side, _SHADOW, 2)
    pen.box(x, y, side, side, (62, 64, 70), 2)
    pen.box(x + 0.3, y + 0.4, side - 1.2, side - 1.4, _EPOXY, 1.5)
    pen.disc(x - side / 2 + 5, y - side / 2 + 5, 2.6, (70, 72, 78))
    pen.text(x, y + 1, chip.name[6:10], side * 0.3, (140, 143, 150), "mm")


def _led(pen: _Pen, x: float, y: float, module: Module) -> None:
    side = module.package[0]
    if side < SMALL_PACKAGE:
        pen.box(x, y, side - 2, side - 2, (43, 47, 54))
        return
    for leg in (-0.3, 0, 0.3):
        pen.box(x, y + round(leg * side), side + 4, 2 * round(side * 0.07), (92, 98, 106))
    pen.box(x, y, side, side, (52, 56, 63), 2.5)
    pen.disc(x, y, side * 0.8, (30, 32, 37))
    pen.box(x, y, 2, 2 * round(side * 0.12), (62, 64, 68))


def _screen(pen: _Pen, x: float, y: float, module: Module) -> None:
    width, height = module.package
    pen.box(x + 0.7, y + 1.5, width, height, _SHADOW, 4)
    pen.box(x, y, width, height, (92, 98, 106), 4)
    pen.box(x, y, width - 3, height - 3, (14, 15, 18), 3)
    pen.box(x, y, width - 12, height - 12, (36, 42, 48), 1.5)


def _caption(pen: _Pen, module: Module, chips: list[Chip]) -> None:
    x, y = module.x + 4.0, module.y - 11
    names = list(dict.fromkeys(chip.name for chip in chips))
    parts = [(" + ".join(names), _SILK), ("  ".join(chip.place for chip in chips), _GOLD)]
    end = module.x + module.width
    for text, colour in parts:
        if x + pen.measure(text, 11) <= end:
            pen.text(x, y, text, 11, colour)
            x += pen.measure(text, 11) + 8
    caption = module.panel.caption.upper().replace(" X ", " x ")
    if x + pen.measure(caption, 9) <= end:
        pen.text(end, y, caption, 9, _FAINT_SILK, "rm")
