"""Chooses a GIF frame's colours."""

import numpy as np
from numpy.typing import NDArray

_GOOD_ENOUGH = 9  # the colour error, weighted by area, at which a palette is complete
# An error shows more in the dark than beside a highlight.
_AS_SEEN = (160 * (np.arange(256) / 255) ** 0.7).astype(np.float32)
_BAYER = np.array([[0.15, 0.625], [0.875, 0.375]])


def quantize(pixels: NDArray[np.uint8], most: int) -> tuple[NDArray[np.uint8], bytes]:
    """Each pixel's palette entry, and the palette.

    Pillow's quantizers spend the palette on large areas, and leave rings in a small, bright LED.
    Here the colour that is worst served gets the next entry, until none is visibly wrong.
    """
    colours, which, counts = _distinct(pixels)
    seen = _AS_SEEN[colours]
    weight = counts.astype(np.float32) ** 0.25
    error = np.full(len(counts), np.inf, np.float32)
    entry = np.zeros(len(counts), np.uint8)
    worst = counts.argmax()
    for size in range(1, most + 1):
        distance = np.square(seen - seen[:, worst, None]).sum(axis=0)
        entry[distance < error] = size - 1
        np.minimum(error, distance, out=error)
        worst = (error * weight).argmax()
        if error[worst] * weight[worst] < _GOOD_ENOUGH**2:
            break
    sums = [np.bincount(entry, channel * counts) for channel in colours]
    palette = np.stack(sums, axis=1) / np.bincount(entry, counts)[:, None]
    return entry[which], palette.round().astype(np.uint8).tobytes()


def dither(pixels: NDArray, nearest: NDArray, palette: bytes) -> NDArray[np.uint8]:
    """Mix each pixel's nearest colour with one on its far side, which leaves flat areas flat."""
    entries = np.frombuffer(palette, np.uint8).reshape(-1, 3).astype(np.float32)
    colours, which, _ = _distinct(pixels.reshape(-1, 3))
    near = np.zeros(colours.shape[1], np.uint8)
    near[which] = nearest.ravel()
    short = colours - entries[near].T
    least = np.square(short).sum(axis=0)
    far, share = near.copy(), np.zeros(len(near))
    for number, entry in enumerate(entries):
        stride = entry[:, None] - entries[near].T
        length = np.square(stride).sum(axis=0)
        part = np.clip((short * stride).sum(axis=0) / np.maximum(length, 1), 0, 1)
        # Colours that are far apart mix to a visible speckle.
        cost = np.square(short - part * stride).sum(axis=0) + length / 50
        better = cost < least
        least[better], far[better], share[better] = cost[better], number, part[better]
    y, x = np.indices(nearest.shape)
    which = which.reshape(nearest.shape)
    return np.where(share[which] > _BAYER[y % 2, x % 2], far[which], nearest)


def _distinct(pixels: NDArray) -> tuple[NDArray, NDArray, NDArray]:
    """The colours as three rows, which of them each pixel has, and how many pixels have each."""
    packed = pixels.astype(np.int32) @ np.array([65536, 256, 1], np.int32)
    found, which, counts = np.unique(packed, return_inverse=True, return_counts=True)
    return np.stack([found >> 16, found >> 8 & 255, found & 255]), which, counts
