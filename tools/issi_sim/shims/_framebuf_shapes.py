"""The points of `framebuf`'s lines, ellipses, polygons and letters."""

import functools
from collections.abc import Iterator

Point = tuple[int, int]


def line(x0: int, y0: int, x1: int, y1: int) -> Iterator[Point]:
    """Half-way between two pixels, a line takes the one nearer its end."""
    steps = max(abs(x1 - x0), abs(y1 - y0))

    def along(start: int, end: int, step: int) -> int:
        distance = (2 * abs(end - start) * step + steps) // (2 * steps)
        return start + distance if end > start else start - distance

    for step in range(steps):
        yield along(x0, x1, step), along(y0, y1, step)
    yield x1, y1


def quarter_ellipse(x_radius: int, y_radius: int) -> list[Point]:
    """The offsets from the centre, in the quarter where both are positive."""
    if not (x_radius or y_radius):
        return [(0, 0)]
    return [*_arc(x_radius, y_radius), *((x, y) for y, x in _arc(y_radius, x_radius))]


def _arc(a: int, b: int) -> Iterator[Point]:
    """From (a, 0), a row at a time, for as long as the curve is steeper than 45 degrees."""

    def excess(x: int, y: int) -> int:
        return (b * x) ** 2 + (a * y) ** 2 - (a * b) ** 2

    x, y = a, 0
    while b * b * x >= a * a * y:
        yield x, y
        y += 1
        if excess(x, y) + excess(x - 1, y) > 0:  # the inner pixel is nearer the curve
            x -= 1


def outline(corners: list[Point]) -> Iterator[Point]:
    for start, end in _edges(corners):
        yield from line(*start, *end)


def filled(corners: list[Point]) -> Iterator[Point]:
    """Each row between pairs of crossings, and each edge's lowest pixels, which cross no row."""
    crossings: dict[int, list[int]] = {}
    for (x0, y0), (x1, y1) in _edges(corners):
        if y0 == y1:
            yield from line(x0, y0, x1, y1)
            continue
        yield (x0, y0) if y0 > y1 else (x1, y1)
        for y in range(min(y0, y1), max(y0, y1)):
            # The firmware works in 32nds of a pixel, and its divisions round towards zero.
            offset = int(32 * (x1 - x0) * (y - y0) / (y1 - y0))
            crossings.setdefault(y, []).append(int(x0 + offset / 32 + 0.5))
    for y, xs in crossings.items():
        xs.sort()
        for left, right in zip(xs[::2], xs[1::2]):
            yield from ((x, y) for x in range(left, right + 1))


def _edges(corners: list[Point]) -> Iterator[tuple[Point, Point]]:
    """Each runs back to the corner before, which decides how its line rounds."""
    return zip(corners, corners[-1:] + corners[:-1])


@functools.cache
def letter(code: int) -> list[Point]:
    """A character in 8 x 8 pixels. The shapes are those of Pillow's font, not the firmware's."""
    from PIL import Image, ImageDraw, ImageFont

    if not 32 <= code < 127:
        return [(x, y) for x in range(8) for y in range(8) if (x + y) % 2]
    image = Image.new("1", (8, 9))
    ImageDraw.Draw(image).text((1, -2), chr(code), 1, ImageFont.load_default_imagefont())
    return [(x, min(y, 7)) for x in range(8) for y in range(9) if image.getpixel((x, y))]
