"""The views take each argument by both of its names, and NumPy's numbers beside Python's."""

import sys

import pytest

from issi_led.color import blend, hsv
from issi_led.color_matrix import ColorMatrix
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
from issi_led.pwm import PWMChannel
from views.rig import Frame

# A call; its arguments; their short names; their long ones.
CALLS = [
    ("text", ("Hi", 1, 0, 9), "s x y c", "string x y color"),
    ("fill", (9,), "c", "color"),
    ("pixel", (2, 1, 9), "x y c", "x y color"),
    ("hline", (0, 1, 3, 9), "x y w c", "x y width color"),
    ("vline", (0, 1, 3, 9), "x y h c", "x y height color"),
    ("line", (0, 1, 4, 2, 9), "x0 y0 x1 y1 c", "x_0 y_0 x_1 y_1 color"),
    ("rect", (0, 1, 3, 4, 9, True), "x y w h c fill", "x y width height color fill"),
    ("fill_rect", (0, 1, 3, 4, 9), "x y w h c", "x y width height color"),
    ("scroll", (1, 2), "dx dy", "delta_x delta_y"),
]


def drawn(colored, name, *arguments, **keywords):
    """The frame after one call, on a panel with one cell lit."""
    leds = Frame(6 * 6 * 3)
    matrix = ColorMatrix(Pixels(leds), 6, 6) if colored else Matrix(leds, 6, 6)
    matrix.pixel(1, 0, 5)
    getattr(matrix, name)(*arguments, **keywords)
    return bytes(leds.buffer)


@pytest.mark.parametrize("colored", [False, True])
@pytest.mark.parametrize(("name", "values", "short", "long"), CALLS)
def test_drawing_by_name(colored, name, values, short, long):
    if sys.implementation.name == "micropython" and not colored:
        if name not in ("text", "rect"):
            pytest.skip("framebuf's own calls take no names")
    expected = drawn(colored, name, *values)
    assert expected != drawn(colored, "show")
    for names in (short, long):
        assert drawn(colored, name, **dict(zip(names.split(), values))) == expected


def test_an_argument_missing_or_given_twice_is_named():
    for colored in (False, True):
        with pytest.raises(TypeError, match="color is given twice"):
            drawn(colored, "text", "Hi", 0, 0, 1, c=2)
        with pytest.raises(TypeError, match="height is missing"):
            drawn(colored, "rect", 0, 0, w=2, c=2)


def test_the_other_second_names():
    leds = Frame(6)
    assert Pixels(leds).indices(i=1) == Pixels(leds).indices(index=1) == (3, 4, 5)
    for matrix in (Matrix(leds, 2, 1), ColorMatrix(Pixels(leds), 2, 1)):
        assert matrix.text_width(s="H") == matrix.text_width(string="H") == 4
        assert matrix.scroll_text(s="H").step() and matrix.scroll_text(string="H").step()
    pwm = PWMChannel(leds, 0)
    pwm.freq(hz=1000)
    pwm.duty_u16(v=257)
    assert (pwm.freq(), leds.buffer[0]) == (1000, 1)
    pwm.duty(v=1023)
    assert leds.buffer[0] == 255
    pwm.duty_ns(v=200_000)
    assert leds.buffer[0] == 51


@pytest.mark.host
def test_the_simulators_second_names(bench):
    chip = bench.add("IS31FL3766")
    heard = []
    chip.listen(fn=lambda: heard.append(1))
    for change in (chip.open_led, chip.short_led, chip.mend_led):
        change(i=3)
        with pytest.raises(IndexError, match="108"):
            change(i=108)
    bench.drive(pin=9, level=1)
    assert bench.level(pin=9) == 1 and bench.pwm(pin=9) is None
    assert bench.edges(pin=9) == bench.edges(number=9) and len(bench.edges(9)) == 1


def use_everything(whole, real):
    """What the views do with numbers of these types, on frames too long for a byte to count."""
    leds = Frame(1200)
    pixels = Pixels(leds, brightness=real(0.5))
    pixels.fill(whole(100))
    pixels[whole(100)] = whole(120), real(2.5), whole(3)
    pixels[whole(101)] = 1, 2, 3
    pixels[whole(1) : whole(3)] = [whole(7), hsv(whole(100), whole(120), whole(127))]
    pixels[3] = blend(whole(1), whole(127), whole(100))
    seen = [bytes(leds.buffer), pixels[whole(100)], pixels[101], pixels.indices(whole(100))]
    seen.append(Pixels(leds, wiring=[(whole(5), whole(1), whole(2))]).wiring)
    side, turn = whole(20), whole(90)
    shaded = Matrix(pixels, side, side, color=whole(127))
    colored = ColorMatrix(pixels, side, side, rotation=turn)
    colored.blit([whole(1), whole(2)], whole(18), whole(19), whole(2), key=whole(1))
    for matrix in (colored, shaded, Matrix(leds, side, side, rotation=turn)):
        matrix.pixel(whole(19), whole(18), whole(99))
        for name, values, *_ in CALLS[2:] + [("line", (0, 19, 127, 0, 1))]:
            getattr(matrix, name)(*map(whole, values))
        matrix.rect(*map(whole, (15, 15, 127, 127)), c=whole(8))
        matrix.text("Hello" * 9, whole(9), whole(9), whole(7), size=whole(2))
        matrix.show()
        seen += [bytes(leds.buffer), matrix.size, matrix.rotation]
        seen += [matrix.index(whole(19), whole(19)), matrix.pixel(whole(19), whole(19))]
        matrix.scroll_text("Hi", whole(9), speed=whole(100), y=whole(1)).step()
    shaded.circle(whole(1), whole(18), whole(9), whole(9))
    pwm = PWMChannel(leds, whole(100), freq=whole(100), duty=whole(127))
    seen += [bytes(shaded.buffer), pwm.duty_cycle, pwm.duty_ns(), pwm.freq()]
    pwm.init(freq=real(1e6), duty_ns=whole(125))
    pwm.frequency = whole(125)
    return [*seen, pwm.duty_u16(), pwm.duty_ns(), pixels.brightness]


@pytest.mark.host
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["int8", "uint8", "int16", "int64", "uint64"])
def test_numpys_numbers_do_what_pythons_do(kind):
    import numpy

    assert repr(use_everything(getattr(numpy, kind), numpy.float32)) == repr(
        use_everything(int, float)
    )


@pytest.mark.host
def test_numpys_arrays_are_colours_and_slices_but_its_floats_are_no_colour():
    import numpy

    pixels = Pixels(Frame(6))
    pixels[:] = numpy.array([0x010203, 0xFF8000])
    assert list(pixels) == [(1, 2, 3), (255, 128, 0)]
    pixels[:] = numpy.arange(6, dtype=numpy.uint8).reshape(2, 3)
    for bad in (numpy.float32(1), numpy.int64(1 << 24), numpy.array([1]), numpy.array([1, 2])):
        with pytest.raises((TypeError, ValueError), match="0xRRGGBB"):
            pixels[0] = bad
    assert list(pixels) == [(0, 1, 2), (3, 4, 5)]
