"""One program, drawing by `pixel()`, for a kit and for Adafruit's class for the same board."""

import gc

from . import patterns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_PHASES = 4  # so that neither of an IS31FL3731's two frames holds the next picture already


def cases(i2c: "Any", chip: str) -> "Iterator[tuple[str, Any, Any, int]]":
    """Each case's name, what comes before a frame, what is timed, and its cycle of frames.

    Adafruit's goes first, so that our library does not crowd its heap.
    """
    display: "Any"
    if chip == "IS31FL3731":
        from adafruit_is31fl3731.matrix import Matrix

        yield from _drawing("peer", Matrix(i2c), None, 1)  # it has no buffer to show

        from issi_led.kits.charlieplex import CharliePlex

        display = CharliePlex(i2c)
        yield from _drawing("ours", display, display.show, 1)
    else:
        from adafruit_is31fl3741 import MUST_BUFFER
        from adafruit_is31fl3741.adafruit_rgbmatrixqt import Adafruit_RGBMatrixQT

        display = Adafruit_RGBMatrixQT(i2c, allocate=MUST_BUFFER)
        display.set_led_scaling(255)
        display.global_current = 29
        display.enable = True
        yield from _drawing("peer", display, display.show, 3)

        from issi_led.kits.rgb_matrix_13x9 import RGBMatrix13x9

        display = RGBMatrix13x9(i2c)
        yield from _drawing("ours", display, display.show, 3)


def _drawing(
    driver: str, display: "Any", show: "Any", leds_each: int
) -> "Iterator[tuple[str, Any, Any, int]]":
    width, height = display.width, display.height
    count = width * height
    pictures = [
        [
            int.from_bytes(levels[at : at + leds_each], "big")
            for at in range(0, len(levels), leds_each)
        ]
        for levels in patterns.full(count * leds_each, 8, _PHASES)
    ]
    colours, dot, level = pictures[0], (0, 0, 0), 0

    def choose_picture(frame: int) -> None:
        nonlocal colours
        colours = pictures[frame % _PHASES]
        gc.collect()
        gc.disable()  # the time that a collection takes depends on the benchmark's own heap

    def every_pixel() -> None:
        for y in range(height):
            for x in range(width):
                display.pixel(x, y, colours[y * width + x])
        if show:
            show()

    def choose_dot(frame: int) -> None:
        """The frames take turns along the diagonal, and each changes all of its pixel's LEDs."""
        nonlocal dot, level
        step = 2 * (frame % _PHASES) + 1
        x, y = width * step // (2 * _PHASES), height * step // (2 * _PHASES)
        level = level % 63 + 1
        dot = x, y, level * (0x010101 if leds_each == 3 else 1)

    def one_pixel() -> None:
        display.pixel(*dot)
        if show:
            show()

    yield driver + " every pixel", choose_picture, every_pixel, _PHASES
    gc.enable()
    yield driver + " one pixel", choose_dot, one_pixel, _PHASES
