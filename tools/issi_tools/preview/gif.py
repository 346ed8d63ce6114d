"""Records frames, and writes them as a small GIF.

Each frame holds only the pixels that changed, in a palette of its own. So the board is stored once
and cannot flicker, and all 255 colours go to the light that is moving.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

from issi_tools.preview.camera import Camera
from issi_tools.preview.palette import dither, quantize
from issi_tools.preview.scene import FRAME_MS, Frame, Scene

MOST_FRAMES = 400
_CLEAR = 255  # the palette entry that lets the previous frame show through
_UNSEEN = 5  # a moving pixel is left alone until it is out by more than this, of 255
_FADE_STEP = 0.1  # redrawing a fading lamp in full, but less often, is what keeps the file small
_DITHERED_STEP = 0.01  # but a script that dithers is there to show a smooth fade
_METER_FRAMES = 8  # figures that change any faster cannot be read
_KEEP = 1  # GIF's disposal method: draw the next frame over this one


class Recording:
    """The frames of a run. One that outgrows MOST_FRAMES turns into a time-lapse."""

    def __init__(self) -> None:
        self.frames: list[Frame] = []
        self.speed = 1
        self._seen = 0
        self._last = Frame()

    def add(self, frame: Frame) -> None:
        self._last = frame
        if not self._seen and not any(frame.ma):
            return  # start at the first light, which is also the picture that a still viewer shows
        if self._seen % self.speed == 0:
            self.frames.append(frame)
        self._seen += 1
        if len(self.frames) > MOST_FRAMES:
            del self.frames[1::2]
            self.speed *= 2

    def save(self, path: Path, scene: Scene) -> None:
        frames = self.frames if self._last in self.frames[-1:] else [*self.frames, self._last]
        camera = Camera(scene, _DITHERED_STEP if scene.dithered else _FADE_STEP)
        path.write_bytes(encode(self._pictures(frames, camera)))

    def _pictures(self, frames: list[Frame], camera: Camera) -> Iterator[Image.Image]:
        for n, frame in enumerate(frames):
            if n % _METER_FRAMES == 0 or n == len(frames) - 1:
                meters = f"{sum(frame.ma):.0f} mA      bus load {frame.bus_load:.0%}"
                if self.speed > 1:
                    meters = f"{self.speed}x speed      {meters}"
            yield camera.photograph(frame, meters)


def encode(pictures: Iterable[Image.Image]) -> bytes:
    """A looping GIF of RGB pictures, FRAME_MS apart."""
    patches: list[tuple[Image.Image, tuple[int, int]]] = []
    durations: list[int] = []
    drawn = previous = None  # what each pixel was when last written; the picture before this one
    for picture in pictures:
        wanted = np.stack([np.asarray(band, np.int16) for band in picture.split()])
        if drawn is None:
            drawn, stale = wanted.copy(), np.ones(wanted.shape[1:], bool)
        else:
            error = np.abs(wanted - drawn).max(axis=0)
            # A pixel that has come to rest is put right, or every glow would leave a stain.
            stale = (error > _UNSEEN) | ((error > 1) & (wanted == previous).all(axis=0))
            np.copyto(drawn, wanted, where=stale)
        previous = wanted
        if stale.any():
            patches.append(_patch(np.asarray(picture), stale))
            durations.append(0)
        durations[-1] += FRAME_MS

    blocks, _ = GifImagePlugin.getheader(patches[0][0].copy(), info={"loop": 0, "optimize": False})
    for (patch, offset), duration in zip(patches, durations):
        blocks += GifImagePlugin.getdata(
            patch,
            offset,
            duration=duration,
            disposal=_KEEP,
            transparency=_CLEAR,
            include_color_table=True,
        )
    return b"".join(blocks) + b";"


def _patch(pixels: NDArray[np.uint8], stale: NDArray) -> tuple[Image.Image, tuple[int, int]]:
    """The stale pixels on a clear ground, cropped, and where they go."""
    colours, palette = quantize(pixels[stale], _CLEAR)
    indices = np.full(stale.shape, _CLEAR, np.uint8)
    indices[stale] = colours
    if stale.all():  # one palette for the whole board is too few colours, but this comes only once
        indices = dither(pixels, indices, palette)
    rows, columns = np.flatnonzero(stale.any(axis=1)), np.flatnonzero(stale.any(axis=0))
    patch = Image.fromarray(indices[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1])
    patch.putpalette(palette.ljust(768, b"\0"))
    return patch, (int(columns[0]), int(rows[0]))
