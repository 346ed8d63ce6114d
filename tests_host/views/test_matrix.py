"""Matrix: where each cell lands, and that every runtime draws the same picture."""

from pathlib import Path

import pytest

from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
from issi_tools import targets
from support.heap import allocated
from views.rig import EVERYWHERE, Frame, Rig
from views.scribble import film, scribble


def number_the_cells(matrix):
    columns, rows = matrix.size
    for cell in range(columns * rows):
        matrix.pixel(cell % columns, cell // columns, cell + 1)
    matrix.show()


@pytest.mark.parametrize(("name", "bits"), EVERYWHERE)
def test_greys_reach_the_leds_on_show(bench, name, bits):
    rig = Rig(bench, name, bits=bits)
    width = len(rig.leds) // 2
    matrix = Matrix(rig.leds, width, 2)
    matrix.pixel(0, 0, 255)
    matrix.hline(width - 2, 1, 9, 77)
    assert rig.lit() == {}
    matrix.show()
    assert rig.lit() == {0: 255, 2 * width - 2: 77, 2 * width - 1: 77}
    assert rig.leds[0] == (1 << bits) - 1
    assert matrix.pixel(width - 1, 1) == 77


def test_the_natural_wiring_draws_straight_into_the_frame():
    for wiring in (None, range(6)):
        leds = Frame(8)
        matrix = Matrix(leds, 3, 2, wiring=wiring)
        matrix.fill(9)
        assert matrix.buffer is leds.buffer and list(leds.buffer) == [9] * 6 + [0, 0]


@pytest.mark.parametrize(
    ("rotation", "serpentine", "light"),
    [
        (0, False, [1, 2, 3, 4, 5, 6]),
        (0, True, [1, 2, 3, 6, 5, 4]),
        (90, False, [5, 3, 1, 6, 4, 2]),
        (90, True, [5, 3, 1, 2, 4, 6]),
        (180, False, [6, 5, 4, 3, 2, 1]),
        (270, False, [2, 4, 6, 1, 3, 5]),
    ],
)
def test_rotation_and_serpentine(bench, rotation, serpentine, light):
    rig = Rig(bench, "IS31FL3196A")
    matrix = Matrix(rig.leds, 3, 2, rotation=rotation, serpentine=serpentine)
    number_the_cells(matrix)
    assert rig.light() == light
    assert matrix.size == ((2, 3) if rotation % 180 else (3, 2))
    assert matrix.index(0, 0) == light.index(1)
    assert (matrix.leds, matrix.width, matrix.height, matrix.wiring) == (rig.leds, 3, 2, None)
    assert (matrix.rotation, matrix.serpentine) == (rotation, serpentine)


@pytest.mark.parametrize("bits", [8, 16])
def test_wiring_with_holes_leaves_other_leds_alone(bench, bits):
    rig = Rig(bench, "IS32FL3240", bits=bits)
    rig.leds[1] = (1 << bits) - 1
    wiring = [29, None, 0, 7, 8, None]
    matrix = Matrix(rig.leds, 3, 2, wiring=iter(wiring), serpentine=True, rotation=180)
    number_the_cells(matrix)
    assert rig.lit() == {29: 6, 0: 4, 7: 1, 8: 2, 1: 255}
    assert matrix.wiring == wiring
    assert [matrix.index(x, 0) for x in range(-1, 4)] == [None, 7, 8, None, None]
    assert matrix.pixel(2, 0) == 3


def test_two_chips_side_by_side(bench):
    rig = Rig(bench, "IS31FL3766", "IS31FL3766")
    wiring = (x // 18 * 108 + y * 18 + x % 18 for y in range(6) for x in range(36))
    matrix = Matrix(rig.leds, 36, 6, wiring=wiring)
    matrix.hline(17, 1, 2, 200)
    matrix.show()
    assert rig.lit() == {35: 200, 108 + 18: 200}


@pytest.mark.parametrize("rotation", [0, 90])
def test_drawing_off_the_edge_lights_nothing(bench, rotation):
    rig = Rig(bench, "IS31FL3236A")
    matrix = Matrix(rig.leds, 6, 5, rotation=rotation)
    columns, rows = matrix.size
    for x, y in ((columns, 0), (-1, 1), (0, rows), (0, -1)):
        matrix.pixel(x, y, 255)
        matrix.fill_rect(x, y, 1, 1, 255)
        assert matrix.pixel(x, y) is None
    matrix.vline(columns, 0, rows, 255)
    matrix.hline(0, rows, columns, 255)
    matrix.line(columns, 0, columns + 3, 3, 255)
    matrix.rect(-1, -1, columns + 2, rows + 2, 255)
    matrix.text("#", columns, 0)
    matrix.text("#", -5, 0)
    matrix.text("#", 0, rows)
    matrix.show()
    assert rig.lit() == {}


def test_shapes_are_those_of_micropythons_framebuf():
    matrix = Matrix(Frame(15), 5, 3)
    for call, expected in (
        (("line", 0, 0, 4, 1, 1), "11000 00111 00000"),
        (("line", 4, 2, 0, 1, 2), "11000 22211 00022"),
        (("rect", 3, -1, 4, 3, 3), "11030 22233 00022"),
        (("scroll", 1, 1), "11030 21103 02223"),
        (("scroll", -2, 0), "03030 10303 22323"),
        (("scroll", 9, 0), "03030 10303 22323"),
        (("fill", 256), "00000 00000 00000"),
    ):
        getattr(matrix, call[0])(*call[1:])
        assert "".join(str(grey) for grey in matrix.buffer) == expected.replace(" ", "")
    matrix.rect(0, 0, 3, 3, 1, fill=True)
    assert sum(matrix.buffer) == 9


@pytest.mark.parametrize("bits", [8, 16])
def test_over_pixels_it_paints_in_its_colour(bench, bits):
    rig = Rig(bench, "IS32FL3240", bits=bits)
    pixels = Pixels(rig.leds, "GRB", auto_write=True)
    pixels[9] = 1
    matrix = Matrix(pixels, 2, 2, wiring=[3, None, 0, 1], color=(255, 100, 0))
    matrix.hline(0, 0, 2, 255)
    matrix.pixel(0, 1, 51)
    latches = rig.models[0].latches
    matrix.show()
    assert rig.lit() == {9: 100, 10: 255, 0: 20, 1: 51, 29: 1}
    assert rig.models[0].latches == latches + 1 and pixels.auto_write
    matrix.color = 0x0000FF
    with pytest.raises(ValueError):
        matrix.color = (1, 2)
    matrix.show()
    assert rig.lit() == {11: 255, 2: 51, 29: 1} and matrix.color == 0x0000FF


def test_over_rgbw_pixels_the_colour_may_have_white():
    leds = Frame(4)
    matrix = Matrix(Pixels(leds, "RGBW"), 1, 1, color=(10, 0, 0, 200))
    matrix.fill(255)
    matrix.show()
    assert list(leds.buffer) == [10, 0, 0, 200]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"wiring": [0, 1, 2, 6]}, ValueError, "wiring[3]: LED 6 is not in 0-5"),
        ({"wiring": [0, -1, 2, 3]}, ValueError, "wiring[1]: LED -1 is not in 0-5"),
        ({"wiring": [4, None, 4, 3]}, ValueError, "wiring[2]: LED 4 is named twice"),
        ({"wiring": [0, (1, 2), 3, 4]}, TypeError, "wiring[1]: (1, 2) is not an int"),
        ({"wiring": [0, 1, 2]}, ValueError, "wiring has 3 entries, but 2x2 needs 4"),
        ({"wiring": [0, 1, 2, 3, 4]}, ValueError, "wiring has 5 entries"),
        ({"rotation": 1}, ValueError, "0, 90, 180 or 270"),
        ({"width": 4}, ValueError, "4x2 needs 8 LEDs, but there are 6"),
        ({"height": 0}, ValueError, "height"),
        ({"width": 1.5}, TypeError, "width"),
    ],
)
def test_bad_arguments_are_refused(options, error, message):
    arguments = {"width": 2, "height": 2}
    arguments.update(options)
    with pytest.raises(error) as caught:
        Matrix(Frame(6), **arguments)
    assert message in str(caught.value)


def test_wiring_over_pixels_counts_pixels():
    with pytest.raises(ValueError, match="pixel 2 is not in 0-1"):
        Matrix(Pixels(Frame(6)), 2, 1, wiring=[0, 2])


def test_a_resized_buffer_is_never_overrun():
    leds = Frame(64)
    matrix = Matrix(leds, 8, 8, serpentine=True)
    matrix.fill(5)
    leds.buffer[2:] = b""
    matrix.show()
    assert leds.buffer == b"\5\5"
    leds.buffer.extend(bytes(62))
    assert sum(leds.buffer) == 10
    matrix.buffer[2:] = b""
    with pytest.raises(ValueError, match="length"):
        matrix.show()


@pytest.mark.needs("micropython")
@pytest.mark.parametrize("serpentine", [False, True])
def test_framebuf_is_brought_back_to_a_buffer_that_has_moved(serpentine):
    leds = Frame(6)
    matrix = Matrix(leds, 3, 2, serpentine=serpentine)
    matrix.fill(5)
    matrix.buffer.extend(bytes(4000))
    matrix.buffer[6:] = b""
    with pytest.raises(ValueError, match="length"):
        matrix.show()
    matrix.pixel(1, 0, 9)
    matrix.show()
    assert list(leds.buffer) == [5, 9, 5, 5, 5, 5] and leds.shows == 1


@pytest.mark.needs("heap")
def test_drawing_and_showing_allocate_nothing():
    for leds in (Frame(6), Frame(6, 16), Pixels(Frame(18))):
        matrix = Matrix(leds, 3, 2, rotation=90)

        def draw(matrix=matrix):
            matrix.fill(3)
            matrix.pixel(1, 1, 200)
            matrix.show()

        assert allocated(draw) == 0


@pytest.mark.needs("micropython")
def test_on_micropython_it_is_a_true_frame_buffer():
    import framebuf

    leds = Frame(4)
    matrix = Matrix(leds, 2, 2)
    assert isinstance(matrix, framebuf.FrameBuffer)
    matrix.blit(framebuf.FrameBuffer(bytearray((7, 8)), 1, 2, framebuf.GS8), 1, 0)
    copy = bytearray(4)
    framebuf.FrameBuffer(copy, 2, 2, framebuf.GS8).blit(matrix, 0, 0)
    assert list(copy) == list(leds.buffer) == [0, 7, 0, 8]


@pytest.mark.needs("viper")
@pytest.mark.parametrize("bits", [8, 16])
def test_viper_and_python_scatter_alike(bits):
    from array import array

    from issi_led import _matrix_viper, matrix

    assert matrix.scatter is _matrix_viper.scatter
    table = array("H", (3, 0xFFFF, 0, 4, 1))
    for scatter in (_matrix_viper.scatter, matrix._python_scatter):
        frame = Frame(4, bits).buffer
        scatter(frame, bytearray((255, 2, 3, 4, 128)), table, bits == 16)
        assert list(frame) == [grey * (1 if bits == 8 else 257) for grey in (3, 128, 0, 255)]


def frames_of_a_scribble(seed):
    leds = Frame(108, 16 if seed % 2 else 8)
    return [bytes(leds.buffer) for _ in scribble(leds, seed, 10)]


@pytest.mark.needs("heap")
@pytest.mark.parametrize(
    ("seed", "on_the_host"),
    [pytest.param(seed, frames_of_a_scribble(seed), id=str(seed)) for seed in (6, 8, 9, 17)],
)
def test_a_real_firmware_draws_what_the_host_draws(seed, on_the_host):
    assert len(set(on_the_host)) > 2
    assert frames_of_a_scribble(seed) == on_the_host


@pytest.mark.host
@pytest.mark.parametrize("bits", [8, 16])
def test_framebuf_and_adafruit_framebuf_give_the_same_light(bench, micropython_exe, bits):
    """Real MicroPython, with framebuf and viper, against this process and their Python twins."""
    with targets.open_target("micropython", modules={"views": Path(__file__).parent}) as target:
        target.exec("from issi_sim import Bench\nfrom views.scribble import film")
        theirs = target.eval(f"film(Bench(), {bits})")
    ours = film(bench, bits)
    assert len({step[-1] for step in ours}) > 200
    for our_step, their_step in zip(ours, theirs, strict=True):
        assert our_step == their_step


@pytest.mark.host
def test_elsewhere_it_is_an_adafruit_frame_buffer():
    import adafruit_framebuf
    from PIL import Image

    leds = Frame(16)
    matrix = Matrix(leds, 5, 3, rotation=90)
    assert isinstance(matrix, adafruit_framebuf.FrameBuffer)
    matrix.circle(1, 3, 2, 9)
    assert [at for at, grey in enumerate(matrix.buffer) if grey] == [6, 7, 8, 9, 11, 12, 13, 14]
    matrix.image(Image.frombytes("L", (3, 5), bytes(range(15))).convert("RGB"))
    assert list(matrix.buffer) == list(range(15))
    with pytest.raises(ValueError, match="3x5"):
        matrix.image(Image.new("L", (5, 3)))


def test_deinit_darkens_its_own_leds_only(bench):
    rig = Rig(bench, "IS31FL3196A")
    rig.leds.fill(9)
    with Matrix(rig.leds, 2, 1, wiring=[4, 1]):
        rig.leds.show()
    assert rig.light() == [9, 0, 9, 9, 0, 9]


def test_the_geometry_cannot_be_set_in_vain():
    matrix = Matrix(Frame(4), 2, 2)
    for name in ("serpentine", "rotation", "wiring"):
        with pytest.raises(AttributeError):
            setattr(matrix, name, 1)
