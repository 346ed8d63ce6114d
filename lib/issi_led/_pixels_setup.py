"""The constructor of `Pixels`. On a board it unloads itself when it is done."""

import sys

_LOADED_BEFORE = set(sys.modules)

from ._view import claim, frame_of, new_frame  # noqa: E402

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def set_up(pixels: "Any", leds: "Any", order: str, wiring: "Any", brightness: float) -> None:
    try:
        _build(pixels, leds, order, wiring)
        if brightness != 1:
            from ._pixels_colors import set_brightness

            set_brightness(pixels, brightness)
    finally:
        if sys.implementation.name != "cpython":
            for name in ("_pixels_setup", "_pixels_colors", "_view"):
                module = "issi_led." + name
                if module == __name__ or (module in sys.modules and module not in _LOADED_BEFORE):
                    del sys.modules[module]
                    delattr(sys.modules["issi_led"], name)


def _build(pixels: "Any", leds: "Any", order: str, wiring: "Any") -> None:
    frame = frame_of(leds)
    if not isinstance(order, str) or "".join(sorted(order)) not in ("BGR", "BGRW", "W"):
        raise ValueError("order must be RGB or RGBW in any order, or W, not %r" % (order,))
    size = len(order)
    if wiring is None:
        wired = [range(at, len(frame) // size * size, size) for at in range(size)]
    else:
        wired = _read_wiring(wiring, order, len(frame))
    tables = tuple(wired[order.index(name)] if name in order else () for name in "RGBW")
    pixels.leds = leds
    pixels.order = pixels.byteorder = order
    pixels.n = len(wired[0])
    pixels.bpp = max(size, 3)
    pixels._brightness = 1.0
    pixels._full = 4096 if leds.frame_bits == 8 else 4096 * 257
    colors = bytearray(4 * pixels.n) if size == 1 else None
    pixels._state = (frame,) + tables + (colors, pixels._full)


def _read_wiring(wiring: "Any", order: str, count: int) -> "list[Any]":
    taken = bytearray(count)
    tables = [new_frame(8 if count <= 256 else 16, 0) for _ in order]
    for entry, indices in enumerate(wiring):
        try:
            indices = tuple(indices)
        except TypeError:
            indices = (indices,)
        if len(indices) != len(order):
            raise ValueError(
                "wiring[%d]: %r is not one LED for each letter of %s" % (entry, indices, order)
            )
        for table, index in zip(tables, indices):
            table.append(claim(taken, entry, index))
    if not tables[0]:
        raise ValueError("wiring must list at least one pixel")
    return tables
