"""Photographs the board: adds the LEDs' light to the artwork, in linear light, and develops it."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from issi_tools.preview.artwork import draw_board, font
from issi_tools.preview.floorplan import DESK, FOOTER, SMALL_PACKAGE, Module, place
from issi_tools.preview.layout import arrange
from issi_tools.preview.scene import Frame, Scene

Floats = NDArray[np.float32]

_GAMMA = 2.2
# The eye sees a far wider range than a screen shows, so dim LEDs are lifted.
_LIFT = 0.8
# Where one colour is overexposed, some of it reaches the other two: a bright die looks white-hot.
_BURN = 0.06
# Gaussians round each lamp, as (width, strength). Lengths are in sides of its package.
_DIE = (0.14, 16.0)
_BLOOM = ((0.36, 1.1), (0.62, 0.1))
_SPILL = (0.55, 3.0)  # the light that falls on the board, and takes its texture
_SMALL_DIE = (0.18, 14.0)
_HALO = (0.3, 2.0)
_REACH = 2.0
_SCREEN_GLOW = 12  # pixels
_MARGIN = 72  # round the picture, so that no glow needs clipping


class _Lamps:
    """One panel's lamps, which all cast the same shape of light."""

    def __init__(self, module: Module) -> None:
        self._panel = module.panel
        self._screen = module.panel.kind == "backlight"
        self._glow, self._spill = _screen_light(module) if self._screen else _led_light(module)
        height, width = self._glow.shape
        corners = [
            (round(x) - width // 2 + _MARGIN, round(y) - height // 2 + _MARGIN)
            for x, y in module.lamp_centres()
        ]
        self._areas = [np.s_[:, y : y + height, x : x + width] for x, y in corners]
        self._fitted = [n for n, lamp in enumerate(module.panel.lamps) if lamp]
        self._shown: Floats = np.zeros((len(corners), 3), np.float32)
        self._asked: Floats = self._shown

    def shine(
        self, frame: Frame, step: float, board: Floats, light: Floats, stale: NDArray
    ) -> None:
        """Bring `light` up to date, and mark where it has changed."""
        colours = np.array(self._panel.colours(frame), np.float32)[self._fitted]
        if not self._screen:
            colours *= np.maximum(colours.max(axis=1, keepdims=True), 1e-9) ** (_LIFT - 1)
        change = np.abs(colours ** (1 / _GAMMA) - self._shown ** (1 / _GAMMA)).max(axis=1)
        resting = (colours == self._asked).all(axis=1) | ~colours.any(axis=1)
        self._asked = colours
        for n in np.flatnonzero(change > np.where(resting, 0, step)):
            area, more = self._areas[n], (colours[n] - self._shown[n])[:, None, None]
            light[area] += more * (self._glow + self._spill * board[area])
            stale[area[1:]] = True
            self._shown[n] = colours[n]


def _bell(distance: NDArray, width: float, strength: float) -> NDArray:
    return strength * np.exp(-0.5 * np.minimum(distance / width, 6) ** 2)


def _led_light(module: Module) -> tuple[Floats, Floats]:
    """A lens with a hot die in the middle, in a body that lets a little light through."""
    side = module.package[0]
    reach = round(_REACH * side)
    axis = np.abs(np.arange(-reach, reach) + 0.5) / side
    radius = np.hypot(axis[:, None], axis)
    body = np.clip((0.5 - (axis[:, None] ** 8 + axis**8) ** (1 / 8)) * side + 0.5, 0, 1)
    if side < SMALL_PACKAGE:
        # All face. A dense matrix reads better, and packs far smaller, if its glows hardly meet.
        face = (axis[:, None] < 0.41) & (axis < 0.41) & (radius < 0.48)
        glow = np.where(face, 3.5 + _bell(radius, *_SMALL_DIE), _bell(radius, *_HALO))
        return glow.astype(np.float32), np.zeros_like(glow, np.float32)
    lens = np.clip((0.4 - radius) * side + 0.5, 0, 1)
    glow = 0.15 * body + lens * (2 + _bell(radius, *_DIE)) + sum(_bell(radius, *b) for b in _BLOOM)
    return glow.astype(np.float32), _bell(radius, *_SPILL).astype(np.float32)


def _screen_light(module: Module) -> tuple[Floats, Floats]:
    """A small LCD, lit from its lower edge."""
    width, height = (size + 4 * _SCREEN_GLOW for size in module.package)
    edge = 2 * _SCREEN_GLOW + 6
    glass = Image.new("L", (width, height))
    draw = ImageDraw.Draw(glass)
    draw.rectangle((edge, edge, width - edge - 1, height - edge - 1), 255)
    draw.text((width / 2, height / 2), "backlight", 0, font(18), "mm")
    face = (np.asarray(glass) / 255) ** _GAMMA * np.linspace(0.8, 3.6, height)[:, None]
    down, across = (
        np.maximum(np.abs(np.arange(size) + 0.5 - size / 2) - (size / 2 - edge), 0)
        for size in (height, width)
    )
    outside = np.hypot(down[:, None], across)
    glow = face + _bell(outside, _SCREEN_GLOW / 2, 0.12) * np.where(outside, 1, 0.2)
    return glow.astype(np.float32), _bell(outside, _SCREEN_GLOW * 0.7, 1.0).astype(np.float32)


class Camera:
    """Makes pictures of one scene. Each costs only as much as has changed since the last.

    A lamp that is fading is redrawn only once it is out by `step`, of full brightness to the eye.
    """

    def __init__(self, scene: Scene, step: float = 0) -> None:
        self.plan = place(arrange(scene))
        self._engine = scene.engine
        self._step = step
        margins = (_MARGIN, _MARGIN), (_MARGIN, _MARGIN), (0, 0)
        self._pixels = np.pad(np.asarray(draw_board(self.plan, scene)), margins)
        self._board = (self._pixels.transpose(2, 0, 1) / 255) ** _GAMMA
        self._board = np.ascontiguousarray(self._board, np.float32)
        self._light = np.zeros_like(self._board)
        self._lamps = [_Lamps(module) for module in self.plan.modules]

    def photograph(self, frame: Frame, meters: str = "") -> Image.Image:
        stale = np.zeros(self._pixels.shape[:2], bool)
        for lamps in self._lamps:
            lamps.shine(frame, self._step, self._board, self._light, stale)
        where = np.flatnonzero(stale)
        light, board = (a.reshape(3, -1).take(where, axis=1) for a in (self._light, self._board))
        light = np.maximum(light, 0) + _BURN * np.maximum(light.max(axis=0) - 1.5, 0)
        # Like film, it nears white and never clips; with no light it is exactly the artwork.
        exposed = 1 - (1 - board) * np.exp(-light)
        shades = (exposed ** (1 / _GAMMA) * 255 + 0.5).astype(np.uint8)
        self._pixels.reshape(-1, 3)[where] = shades.T

        picture = Image.fromarray(self._pixels[_MARGIN:-_MARGIN, _MARGIN:-_MARGIN])
        draw = ImageDraw.Draw(picture)
        y, face = self.plan.height - FOOTER / 2, font(12)
        draw.text((self.plan.width - DESK - 8, y), meters, (176, 184, 192), face, "rm")
        caption = f"simulated on {self._engine}"
        if face.getlength(caption + meters) > self.plan.width - 80:
            caption = "simulated"
        draw.text((DESK + 8, y), caption, (112, 124, 134), face, "lm")
        return picture
