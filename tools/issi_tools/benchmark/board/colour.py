"""Drawing in colour, and by `pixel()`. Nothing is sent."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

_KEYS = 70


def cases(leds: "Any") -> "Iterator[tuple[str, Callable[[], None]]]":
    """Each case's name and action, on a frame of at least 210 LEDs."""
    from issi_led.color import hsv
    from issi_led.color_matrix import ColorMatrix
    from issi_led.matrix import Matrix
    from issi_led.pixels import Pixels

    pixels = Pixels(leds, wiring=(range(3 * key, 3 * key + 3) for key in range(_KEYS)))

    def rainbow() -> None:
        for key in range(_KEYS):
            pixels[key] = hsv(256 * key // _KEYS)

    def each_cell(matrix: "Any", color: int) -> "Callable[[], None]":
        def draw() -> None:
            for y in range(7):
                for x in range(10):
                    matrix.pixel(x, y, color)

        return draw

    yield "rainbow", rainbow
    yield "Matrix.pixel x 70", each_cell(Matrix(leds, 10, 7, serpentine=True), 99)
    yield "ColorMatrix.pixel x 70", each_cell(ColorMatrix(pixels, 10, 7, serpentine=True), 0x123456)
