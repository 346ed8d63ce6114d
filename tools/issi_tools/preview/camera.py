"""Photographs the board: adds the LEDs' light to the artwork, in linear light, and develops it."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from issi_tools.preview.artwork import draw_board, font
from issi_tools.preview.floorplan import DESK, FOOTER, Floorplan, Module, place
from issi_tools.preview.layout import arrange
from issi_tools.preview.scene import Frame, Scene

Floats = NDArray[np.float32]

_GAMMA = 2.2
# The eye sees a far wider range than a screen shows, so dim LEDs are lifted.
_LIFT = 0.8
# Where one colour is overexposed, some of it reaches the other two: a bright die looks white-hot.
_BURN = 0.075
# Gaussians round each lamp, as (width in package sides, strength).
_BLOOM = ((0.42, 0.55), (0.85, 0.075))
_SPILL = (0.8, 2.2)  # the light that falls on the board, and takes its texture
_REACH = 2.4  # in package sides; beyond it a lamp's light rounds to nothing


class _Lights:
    """One panel's light. A Gaussian is separable, so a whole grid of them is two products."""

    def __init__(self, module: Module, plan: Floorplan) -> None:
        self._panel = module.panel
        self._screen = module.panel.kind == "backlight"
        side = 14 if self._screen else module.package[0]
        (left, top), (width, height) = module.field, module.field_size
        reach = round(_REACH * side)
        xs = np.arange(max(0, left - reach), min(plan.width, left + width + reach))
        ys = np.arange(max(0, top - reach), min(plan.height - FOOTER, top + height + reach))
        self.area = np.s_[:, ys[0] : ys[-1] + 1, xs[0] : xs[-1] + 1]
        self.field = np.s_[:, top : top + height, left : left + width]
        self._face = _screen_face(module) if self._screen else _led_face(module)

        def distances(pixels: NDArray, start: int, count: int, pitch: int) -> Floats:
            away = np.abs(pixels[:, None] + 0.5 - (start + (np.arange(count) + 0.5) * pitch))
            if self._screen:
                away = np.maximum(away - (pitch / 2 - 12), 0)
            return (away / side).astype(np.float32)

        across = distances(xs, left, self._panel.columns, module.cell[0])
        down = distances(ys, top, self._panel.rows, module.cell[1])
        dimmer = 0.3 if self._screen else 1.0
        self._kernels = [
            (strength * dimmer * _bell(down / sigma), _bell(across / sigma).T)
            for sigma, strength in (_SPILL, *_BLOOM)
        ]

    def shine(self, frame: Frame, board: Floats, light: Floats) -> None:
        panel = self._panel
        grid = np.array(panel.colours(frame), np.float32).T.reshape(3, panel.rows, panel.columns)
        if not grid.any():
            return
        if not self._screen:
            grid *= np.maximum(grid.max(axis=0), 1e-9) ** (_LIFT - 1)
        spill, *blooms = (down @ grid @ across for down, across in self._kernels)
        light[self.area] += spill * board[self.area] + sum(blooms)
        faces = grid[:, :, None, :, None] * self._face[:, None, :]
        light[self.field] += faces.reshape(light[self.field].shape)


def _bell(distance: Floats) -> Floats:
    # Cut off before the values become denormal, which a processor multiplies very slowly.
    return np.where(distance < 5, np.exp(-0.5 * np.minimum(distance, 5) ** 2), 0).astype(np.float32)


def _led_face(module: Module) -> Floats:
    """A lens with a hot die in the middle, in a body that lets a little light through."""
    pitch, side = module.cell[0], module.package[0]
    axis = np.abs(np.arange(pitch) + 0.5 - pitch / 2)
    radius = np.hypot(axis[:, None], axis)
    body = np.clip(side / 2 + 0.5 - (axis[:, None] ** 8 + axis**8) ** (1 / 8), 0, 1)
    lens = np.clip(side * 0.4 + 0.5 - radius, 0, 1)
    die = np.exp(-0.5 * (radius / (side * 0.17)) ** 2)
    return (0.1 * body + lens * (1.1 + 14 * die)).astype(np.float32)


def _screen_face(module: Module) -> Floats:
    """A small LCD, lit from its lower edge."""
    width, height = module.cell
    glass = Image.new("L", (width, height))
    draw = ImageDraw.Draw(glass)
    draw.rectangle((6, 6, width - 7, height - 7), 255)
    draw.text((width / 2, height / 2), "backlight", 0, font(21), "mm")
    slope = np.linspace(1.0, 2.0, height)[:, None]
    return ((np.asarray(glass) / 255) ** _GAMMA * slope).astype(np.float32)


class Camera:
    """Makes a picture of any frame of one scene."""

    def __init__(self, scene: Scene) -> None:
        self.plan = place(arrange(scene))
        self._engine = scene.engine
        shades = np.asarray(draw_board(self.plan, scene), np.float32).transpose(2, 0, 1)
        self._board = np.ascontiguousarray((shades / 255) ** _GAMMA)
        self._lights = [_Lights(module, self.plan) for module in self.plan.modules]

    def photograph(self, frame: Frame, meters: str = "") -> Image.Image:
        light = np.zeros_like(self._board)
        for lights in self._lights:
            lights.shine(frame, self._board, light)
        light += _BURN * np.maximum(light.max(axis=0) - 1.5, 0)
        # Like film, it nears white and never clips; with no light it is exactly the artwork.
        exposed = 1 - (1 - self._board) * np.exp(-light)
        shades = (exposed ** (1 / _GAMMA) * 255 + 0.5).astype(np.uint8)
        picture = Image.merge("RGB", [Image.fromarray(plane) for plane in shades])
        draw = ImageDraw.Draw(picture)
        y, face = self.plan.height - FOOTER / 2, font(12)
        draw.text((self.plan.width - DESK - 8, y), meters, (176, 184, 192), face, "rm")
        for caption in (f"simulated on {self._engine}", "simulated"):
            if face.getlength(caption) < self.plan.width - 240:
                draw.text((DESK + 8, y), caption, (112, 124, 134), face, "lm")
                break
        return picture
