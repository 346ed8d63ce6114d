"""ColorMatrix: its colours, and that it draws what Matrix draws, on every runtime."""

import pytest

from issi_led.color_matrix import ColorMatrix
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
from support.heap import allocated
from views.rig import EVERYWHERE, Dice, Frame, Rig, Ticks
from views.scribble import random_call

RED, GREEN, BLUE = 0xFF0000, 0x00FF00, 0x0000FF


def panel(width, height, order="RGB", bits=8, brightness=1, **options):
    leds = Frame(width * height * len(order), bits)
    return ColorMatrix(Pixels(leds, order, brightness=brightness), width, height, **options)


def cells(matrix):
    columns, rows = matrix.size
    return [matrix.pixel(x, y) for y in range(rows) for x in range(columns)]


@pytest.mark.parametrize(("name", "bits"), EVERYWHERE)
def test_colours_reach_the_leds_on_show_and_no_sooner(bench, name, bits):
    rig = Rig(bench, name, bits=bits)
    pixels = Pixels(rig.leds, "GRB", auto_write=True)
    matrix = ColorMatrix(pixels, 2, 1, rotation=180)
    matrix.fill(BLUE)
    matrix.pixel(0, 0, 0xFF7801)
    matrix.pixel(1, 0, (1, 2, 300))
    assert rig.lit() == {} and pixels.auto_write
    matrix.show()
    assert rig.lit() == {0: 2, 1: 1, 2: 255, 3: 120, 4: 255, 5: 1}
    assert (matrix.pixels, matrix.leds, pixels[1]) == (pixels, pixels, (255, 120, 1))


@pytest.mark.parametrize("order", ["BRG", "RGBW", "W"])
@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize("brightness", [1, 0.004, 1 / 257, 0])
def test_a_pixel_reads_back_with_all_its_bits(order, bits, brightness):
    matrix = panel(3, 2, order, bits, brightness, wiring=[5, None, 3, 2, 1, 0])
    colors = [0xFFFFFE, 0x123456, 0x010203, 0x505050, 0, 0x80FF01]
    for at, color in enumerate(colors):
        matrix.pixel(at % 3, at // 3, color)
    assert cells(matrix) == colors
    matrix.pixels.brightness = 1
    assert cells(matrix) == colors
    assert [matrix.pixel(*at) for at in ((3, 0), (-1, 1), (0, 2), (0, -1))] == [None] * 4


def test_a_dimmed_strip_dims_the_picture_and_a_new_order_is_followed():
    matrix = panel(1, 1, brightness=0.5)
    matrix.pixel(0, 0, 0xC86402)
    assert list(matrix.pixels.leds.buffer) == [100, 50, 1]
    matrix.pixels.brightness = 1
    matrix.pixels.order = "BGR"
    matrix.pixel(0, 0, 0x010203)
    assert list(matrix.pixels.leds.buffer) == [3, 2, 1] and cells(matrix) == [0x010203]


def test_white_is_kept_when_scrolled_and_is_added_when_read():
    matrix = panel(3, 1, "RGBW", wiring=[0, None, 1])
    matrix.pixel(0, 0, (250, 2, 3, 10))
    matrix.scroll(1, 0)
    matrix.scroll(1, 0)
    assert matrix.pixels[1] == (250, 2, 3, 10) and matrix.pixel(2, 0) == 0xFF0C0D


def in_colour(grey):
    return (grey & 255) * 0x010003 & 0xFF00FF | (grey * 7 & 255) << 8


@pytest.mark.parametrize("seed", range(8))
def test_it_draws_what_a_matrix_draws(seed):
    """On MicroPython the Matrix is framebuf itself, and test_matrix compares the other runtimes."""
    dice = Dice(seed)
    width, height = dice.between(2, 7), dice.between(2, 6)
    wiring = [at if dice.between(0, 4) else None for at in dice.shuffled(range(width * height))]
    options = {"wiring": wiring if seed % 3 else None, "serpentine": seed & 4}
    options["rotation"] = seed % 4 * 90
    grey = Matrix(Frame(width * height), width, height, **options)
    matrix = panel(width, height, bits=16 if seed == 5 else 8, **options)
    for _ in range(25):
        name, *arguments = random_call(dice, *grey.size)
        getattr(grey, name)(*arguments)
        if name != "scroll" and len(arguments) != 2:
            at = 4 if name == "rect" else -1
            arguments[at] = in_colour(arguments[at])
        getattr(matrix, name)(*arguments)
        assert cells(matrix) == [in_colour(each) for each in cells(grey)], (name, arguments)
    grey.show()
    assert [color[0] for color in matrix.pixels] == list(grey.leds.buffer)


def test_fill_and_deinit_leave_other_pixels_alone():
    leds = Frame(9)
    pixels = Pixels(leds)
    pixels[1] = 9
    with ColorMatrix(pixels, 3, 1, wiring=(at for at in (2, None, 0))) as matrix:
        matrix.fill((1, 2, 3))
        assert list(leds.buffer) == [1, 2, 3, 0, 0, 9, 1, 2, 3]
        assert matrix.wiring == [2, None, 0] and matrix.index(1, 0) is None
    assert list(leds.buffer) == [0, 0, 0, 0, 0, 9, 0, 0, 0] and leds.shows == 1


def test_it_sees_what_an_overlapping_strip_draws():
    matrix = panel(2, 1)
    Pixels(matrix.pixels.leds, "BGR", wiring=[(3, 4, 5)])[0] = 0x010203
    assert cells(matrix) == [0, 0x030201]


def test_a_subclass_of_pixels_sees_every_store():
    class Halved(Pixels):
        def __setitem__(self, index, color):
            Pixels.__setitem__(self, index, color >> 1)

    leds = Frame(3)
    ColorMatrix(Halved(leds), 1, 1).pixel(0, 0, 0x020406)
    assert list(leds.buffer) == [1, 2, 3]


def test_blit_clips_and_leaves_out_the_key():
    matrix = panel(3, 2)
    matrix.fill(1)
    matrix.blit([RED, GREEN, (0, 0, 0), 0, BLUE, (0, 0, 7)], 1, -1, 2)
    assert cells(matrix) == [1, 0, 0, 1, BLUE, 7]
    matrix.blit(iter([9, (255, 0, 0), 8, 9, RED, 0]), -1, 0, 3, key=(255, 0, 0))
    assert cells(matrix) == [1, 8, 0, 1, 0, 7]
    matrix.blit((0, 5), 0, 0, 1, key=0)
    assert cells(matrix) == [1, 8, 0, 5, 0, 7]


def test_text_is_white_unless_told_and_a_ticker_has_a_colour():
    matrix = panel(2, 6)
    matrix.text(".", 0, 0)
    matrix.text("'", 1, 0, (0, 0, 9))
    assert cells(matrix) == [0, 9, 0, 9, 0, 0, 0, 0, 0xFFFFFF, 0, 0, 0]
    ticker = matrix.scroll_text(".", (255, 0, 64), speed=1)
    ticks = Ticks(ticker)
    ticker.step()
    ticks.advance(1000)
    ticker.step()
    assert cells(matrix) == [0] * 9 + [0xFF0040, 0, 0] and matrix.pixels.leds.shows == 2


@pytest.mark.parametrize("color", [1 << 24, -1, (1, 2), "red", 1.5])
def test_a_bad_colour_changes_nothing(color):
    matrix = panel(2, 6, wiring=[None] + list(range(11)))
    for call in (
        lambda: matrix.pixel(1, 0, color),
        lambda: matrix.pixel(0, 0, color),
        lambda: matrix.fill(color),
        lambda: matrix.rect(0, 0, 2, 2, color),
        lambda: matrix.line(0, 0, 1, 1, color),
        lambda: matrix.text("H", 0, 0, color),
        lambda: matrix.scroll_text("H", color),
        lambda: matrix.blit([RED, color], 0, 1, 2),
        lambda: matrix.blit([RED], 0, 1, 1, key=color),
    ):
        with pytest.raises((TypeError, ValueError), match="0xRRGGBB"):
            call()
    assert not any(cells(matrix))


def test_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="must be a Pixels"):
        ColorMatrix(Frame(6), 2, 1)
    with pytest.raises(ValueError, match="3x1 needs 3 pixels, but there are 2"):
        ColorMatrix(Pixels(Frame(6)), 3, 1)
    with pytest.raises(ValueError, match="3 colours do not make rows of 2"):
        panel(2, 2).blit([1, 2, 3], 0, 0, 2)
    with pytest.raises(ValueError, match="width"):
        panel(2, 2).blit([1], 0, 0, 0)


@pytest.mark.needs("heap")
@pytest.mark.parametrize("brightness", [1, 0.5])
def test_drawing_and_a_ticker_allocate_nothing(brightness):
    matrix = panel(3, 6, brightness=brightness, wiring=[None] + list(range(17)))
    ticker = matrix.scroll_text("Hello", RED, speed=1000, repeat=True)
    ticks = Ticks(ticker)

    sprite = [RED, 0]

    def draw():
        matrix.fill(BLUE)
        matrix.pixel(1, 1, RED)
        matrix.pixel(1, 2, (1, 2, 3))
        matrix.line(0, 0, 2, 5, GREEN)
        matrix.rect(0, 0, 3, 3, (4, 5, 6))
        matrix.blit(sprite, 0, 0, 2, 0)
        ticks.advance(7)
        ticker.step()

    assert allocated(draw) == 0


@pytest.mark.host
def test_images_from_pillow_and_numpy():
    import numpy
    from PIL import Image

    array = numpy.arange(18, dtype=numpy.uint8).reshape(3, 2, 3)
    for img in (array, array.astype(float), Image.fromarray(array)):
        matrix = panel(3, 2, rotation=90)
        matrix.image(img)
        assert cells(matrix) == [0x000102 + 0x030303 * at for at in range(6)]
    matrix.image(Image.new("RGBA", (2, 3), (200, 100, 0, 51)))
    assert set(cells(matrix)) == {0x281400}
    matrix.image(Image.new("1", (2, 3), 1))
    for img in (Image.new("RGB", (3, 2)), array[:, :, 0], array.reshape(2, 3, 3), None):
        with pytest.raises(ValueError, match=r"2x3, or an array of shape \(3, 2, 3\)"):
            matrix.image(img)
    assert set(cells(matrix)) == {0xFFFFFF}
