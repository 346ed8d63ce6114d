"""Draws a scene in the terminal, and sums it up in plain text for a pipe or a log."""

from functools import lru_cache

from rich import box
from rich.color import Color
from rich.console import Console, ConsoleOptions, RenderResult
from rich.panel import Panel as Border
from rich.style import Style
from rich.text import Text

from issi_tools.preview.layout import Colour, Panel, arrange
from issi_tools.preview.scene import Frame, Scene

_UNLIT = Style(color="grey27")
_METER = 12
_PLAIN_SHADES = ".:-=+*#@"


class Picture:
    """The scene's latest frame, as a renderable for rich."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._known: object = None
        self._panels: list[Panel] = []

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        scene = self._scene
        known = len(scene.chips), [id(view) for view in scene.views], len(scene.ever_lit)
        if known != self._known:
            self._known, self._panels = known, arrange(scene)
        if not self._panels:
            return
        room = options.max_width - 4
        plain = options.ascii_only or console.no_color or console.color_system is None
        blocks = [_lamps(panel, scene.frame, room, plain) for panel in self._panels]
        width = min(room, max([62] + [len(row) for block in blocks for row in block]))
        airy = sum(len(block) + 2 for block in blocks) + 6 <= console.height
        lines = []
        for panel, block in zip(self._panels, blocks):
            lines += [_heading(scene, panel, width), *block] + [Text()] * airy
        lines.append(_meters(scene.frame, width, plain))
        for line in lines:
            line.truncate(width)
        yield Border(
            Text("\n", no_wrap=True).join(lines),
            box.ROUNDED,
            title=Text(scene.title, "not dim bold"),
            title_align="left",
            subtitle=Text(scene.engine, "not dim"),
            subtitle_align="right",
            border_style="dim",
            width=width + 4,
        )


def _chip_names(scene: Scene, panel: Panel) -> str:
    return ", ".join(str(scene.chips[number]) for number in panel.chips)


def _heading(scene: Scene, panel: Panel, width: int) -> Text:
    ma = sum(scene.frame.ma[number] for number in panel.chips if number < len(scene.frame.ma))
    left = Text.assemble((_chip_names(scene, panel), "bold"), (f"  {panel.caption}", "dim"))
    return _spread(left, Text(f"{ma:.1f} mA"), width)


def _meters(frame: Frame, width: int, plain: bool) -> Text:
    filled = round(min(frame.bus_load, 1) * _METER)
    full, empty = "#." if plain else "━━"
    left = Text.assemble(
        "bus load ",
        (full * filled, "red" if frame.bus_load > 0.8 else "green"),
        (empty * (_METER - filled), _UNLIT),
        f" {frame.bus_load:4.0%}",
        (f"   {frame.seconds:.1f} s", "dim"),
    )
    return _spread(left, Text(f"total {sum(frame.ma):.1f} mA", "bold"), width)


def _spread(left: Text, right: Text, width: int) -> Text:
    left.truncate(max(1, width - len(right) - 1), pad=True)
    return Text.assemble(left, " ", right)


def _lamps(panel: Panel, frame: Frame, room: int, plain: bool) -> list[Text]:
    """A row of text for each row of lamps, with the largest lamps that fit."""
    if panel.kind == "backlight":
        shapes = ["█" * 23]
    elif panel.in_colour:
        shapes = ["▆▆▆▆  " if panel.kind == "matrix" else "▆▆▆ ", "▆▆ ", "● ", "●"]
    else:
        shapes = ["● ", "●"]
    shape = next((shape for shape in shapes if len(shape) * panel.columns <= room), shapes[-1])
    solid = len(shape.rstrip())
    rows = [Text() for _ in range(panel.rows)]
    for n, (lamp, colour) in enumerate(zip(panel.lamps, panel.colours(frame))):
        row = rows[n // panel.columns]
        if lamp is None:
            row.append(" " * len(shape))
        elif plain:
            row.append((_shade(colour) * solid).ljust(len(shape)))
        elif any(colour):
            row.append(shape, _style(*_on_screen(colour)))
        else:
            row.append(shape.replace("●", "·"), _UNLIT)
    for row in rows:
        row.rstrip()
    return rows


def _on_screen(colour: Colour) -> list[int]:
    """The lamp's hue at its perceived brightness, and never darker than an unlit lamp."""
    peak = max(colour)
    brightness = 70 + 185 * min(peak, 1) ** (1 / 2.2)
    return [round(brightness * (part / peak) ** (1 / 2.2)) for part in colour]


@lru_cache(maxsize=4096)
def _style(red: int, green: int, blue: int) -> Style:
    return Style(color=Color.from_rgb(red, green, blue))


def _shade(colour: Colour) -> str:
    peak = min(max(colour), 1)
    return _PLAIN_SHADES[1 + round(peak ** (1 / 2.2) * (len(_PLAIN_SHADES) - 2)) if peak else 0]


def plain_picture(scene: Scene) -> list[str]:
    """The latest frame in ASCII, from `.` for dark to `@` for fully lit."""
    lines = []
    for panel in arrange(scene):
        lines.append(f"{_chip_names(scene, panel)}: {panel.caption}")
        shades = [
            _shade(colour) if lamp else " "
            for lamp, colour in zip(panel.lamps, panel.colours(scene.frame))
        ]
        for start in range(0, len(shades), panel.columns):
            lines.append("  " + " ".join(shades[start : start + panel.columns]).rstrip())
    return lines
