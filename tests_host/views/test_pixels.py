"""Pixels, as NeoPixel users of either firmware call it."""

import pytest

from issi_led.pixels import Pixels
from support.heap import allocated
from views.rig import EVERYWHERE, Dice, Frame, Rig


@pytest.fixture
def rig(bench):
    return Rig(bench, "IS31FL3236A")


@pytest.mark.parametrize(("name", "bits"), EVERYWHERE)
def test_colours_reach_the_leds_on_show(bench, name, bits):
    rig = Rig(bench, name, bits=bits)
    pixels = Pixels(rig.leds)
    count = len(rig.leds)
    assert len(pixels) == pixels.n == count // 3
    pixels[0] = (255, 120, 1)
    pixels[-1] = 0x0A141E
    assert rig.lit() == {}
    pixels.show()
    assert rig.lit() == {0: 255, 1: 120, 2: 1, count - 3: 10, count - 2: 20, count - 1: 30}
    assert rig.leds[0] == (1 << bits) - 1
    assert (pixels[0], pixels[-1]) == ((255, 120, 1), (10, 20, 30))
    pixels.fill([3, 2, 1])
    pixels.write()
    assert rig.light() == [3, 2, 1] * (count // 3)


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ("GRB", [2, 1, 3, 0]),
        ("BRG", [3, 1, 2, 0]),
        ("RGBW", [1, 2, 3, 4]),
        ("WBGR", [4, 3, 2, 1]),
    ],
)
def test_order_names_the_leds_of_a_pixel(rig, order, expected):
    pixels = Pixels(rig.leds, order, auto_write=True)
    size = len(order)
    pixels[1] = (1, 2, 3, 4)
    assert rig.light()[size : size + 4] == expected
    assert pixels[1] == (1, 2, 3, 4)[:size]
    assert (pixels.bpp, pixels.order, pixels.byteorder) == (size, order, order)
    assert pixels.indices(1) == tuple(range(size, 2 * size))


def test_a_grey_goes_to_the_white_led_unless_white_is_given(rig):
    pixels = Pixels(rig.leds, "RGBW")
    pixels[0:4] = [0x505050, (9, 9, 9), (7, 7, 7, 0), (1, 2, 3)]
    pixels.show()
    assert rig.light()[:16] == [0, 0, 0, 80, 0, 0, 0, 9, 7, 7, 7, 0, 1, 2, 3, 0]
    assert pixels[0] == (0, 0, 0, 80)


@pytest.mark.parametrize("bits", [8, 16])
def test_a_one_colour_strip_shows_the_strongest_component(bench, bits):
    rig = Rig(bench, "IS32FL3240", bits=bits)
    pixels = Pixels(rig.leds, "W", wiring=[5, (3,), 29, 0])
    pixels[:] = [(10, 200, 30), 0xFF0000, 77, (0, 0, 0, 40)]
    pixels.show()
    assert rig.lit() == {5: 200, 3: 255, 29: 77, 0: 40}
    assert list(pixels) == [(10, 200, 30), (255, 0, 0), (0, 0, 77), (40, 40, 40)]
    assert pixels.wiring == [5, 3, 29, 0]
    pixels.fill((1, 2, 3))
    assert pixels[2] == (1, 2, 3)


def test_wiring_is_free_and_follows_the_order(rig):
    table = [(35, 0, 7), (1, 20, 2)]
    pixels = Pixels(rig.leds, "GRB", wiring=iter(table))
    pixels[:] = [(1, 2, 3), (4, 5, 6)]
    pixels.show()
    assert rig.lit() == {0: 1, 35: 2, 7: 3, 20: 4, 1: 5, 2: 6}
    assert (pixels.leds, pixels.wiring, pixels.indices(-1)) == (rig.leds, table, (1, 20, 2))
    assert Pixels(rig.leds).wiring is None


def test_wiring_reaches_past_led_255():
    leds = Frame(324)
    Pixels(leds, wiring=[(323, 256, 255)])[0] = (1, 2, 3)
    assert [(led, v) for led, v in enumerate(leds.buffer) if v] == [(255, 3), (256, 2), (323, 1)]


def test_leds_left_over_are_not_touched():
    leds = Frame(6)
    Pixels(leds, "RGBW").fill((1, 2, 3, 4))
    assert list(leds.buffer) == [1, 2, 3, 4, 0, 0]


@pytest.mark.parametrize(
    ("wiring", "error", "message"),
    [
        ([(0, 1, 2), (3, 4, 36)], ValueError, "wiring[1]: LED 36 is not in 0-35"),
        ([(-1, 1, 2)], ValueError, "wiring[0]: LED -1 is not in 0-35"),
        ([(0, 1, 2), (3, 4, 5), (6, 1, 8)], ValueError, "wiring[2]: LED 1 is named twice"),
        ([(0, 1, 1)], ValueError, "wiring[0]: LED 1 is named twice"),
        ([(0, 1, 2), (3, 4)], ValueError, "wiring[1]: (3, 4) is not one LED for each letter"),
        ([0, 1, 2], ValueError, "wiring[0]: (0,) is not one LED for each letter"),
        ([(0, 1, 2.0)], TypeError, "wiring[0]: 2.0 is not an int"),
        ([], ValueError, "at least one pixel"),
    ],
)
def test_bad_wiring_is_refused_by_entry(wiring, error, message):
    with pytest.raises(error) as caught:
        Pixels(Frame(36), wiring=wiring)
    assert message in str(caught.value)


def test_bad_arguments_are_refused():
    for order in ("RG", "RRB", "rgb", "RGBWW", "", (1, 0, 2)):
        with pytest.raises(ValueError, match="order must be"):
            Pixels(Frame(6), order)
    with pytest.raises(TypeError, match="I2C chip or a Chain"):
        Pixels(bytearray(6))


@pytest.mark.parametrize("order", ["RGB", "RGBW", "W"])
def test_a_bad_index_or_colour_changes_nothing(order):
    leds = Frame(2 * len(order))
    pixels = Pixels(leds, order, auto_write=True)
    for index, color, error, message in (
        (2, 1, IndexError, "not in 0-1"),
        (-3, (1, 1, 1), IndexError, "not in 0-1"),
        (1.0, 1, TypeError, "index"),
        (0, 1 << 24, ValueError, "0xFFFFFF"),
        (0, -1, ValueError, "0xFFFFFF"),
        (0, (1, 2), ValueError, "0xRRGGBB"),
        (0, (1, 2, float("nan")), ValueError, "0xRRGGBB"),
        (0, (1, 2, None), TypeError, "0xRRGGBB"),
        (0, "red", TypeError, "0xRRGGBB"),
        (0, None, TypeError, "0xRRGGBB"),
    ):
        with pytest.raises(error, match=message):
            pixels[index] = color
    with pytest.raises(TypeError):
        pixels[:] = [(1, 2, 3), None]
    with pytest.raises(ValueError, match="2 pixels, not 3"):
        pixels[:] = [1, 2, 3]
    with pytest.raises(TypeError):
        pixels.fill((1, 2, "3"))
    assert not any(leds.buffer) and leds.shows == 0


def test_components_are_clamped_and_may_be_floats(rig):
    pixels = Pixels(rig.leds)
    pixels[0] = (25500, -4, 256)
    pixels[1] = (127.9, 0.2, float("inf"))
    pixels.show()
    assert rig.lit() == {0: 255, 2: 255, 3: 127, 5: 255}


@pytest.mark.parametrize("bits", [30, 31, 32, 63, 64, 70])
def test_an_int_wider_than_a_machine_word_is_not_cut_down_to_one(bits):
    leds = Frame(4)
    pixels = Pixels(leds, "RGBW")
    for wide, clamped in (((1 << bits) + 7, 255), (7 - (1 << bits), 0)):
        for size in (3, 4):
            for part in range(size):
                color = [1, 2, 3, 4][:size]
                color[part] = wide
                pixels[0] = color
                color[part] = clamped
                assert list(leds.buffer[:size]) == color
        with pytest.raises(ValueError, match="0xFFFFFF"):
            pixels[0] = wide
    pixels[0] = (5 << bits) >> bits  # small, though MicroPython may still hold it as a long int
    assert list(leds.buffer) == [0, 0, 5, 0]


@pytest.mark.parametrize("wiring", [None, [(0, 1, 2), (3, 4, 5), (6, 7, 8), (9, 10, 11)]])
def test_slices(wiring):
    pixels = Pixels(Frame(12), wiring=wiring)
    pixels[::-1] = [9, 9, 9, 9]
    pixels[::2] = [1, 2]
    pixels[3:0:-2] = ((0, 3, 0), (0, 4, 0))
    pixels[2:2] = []
    assert pixels[:] == ((0, 0, 1), (0, 4, 0), (0, 0, 2), (0, 3, 0))
    pixels[:] = pixels[1:] + pixels[:1]
    assert repr(pixels) == "[(0, 4, 0), (0, 0, 2), (0, 3, 0), (0, 0, 1)]"
    pixels[:3] = [7, 8, 9]  # three colours, though it looks like one
    assert pixels[2::-1] == ((0, 0, 9), (0, 0, 8), (0, 0, 7))
    pixels[2:] = bytes((1, 2, 3, 4, 5, 6))
    assert pixels[-2:] == ((1, 2, 3), (4, 5, 6))


def test_a_slice_may_be_set_from_its_own_strip_or_frame():
    leds = Frame(6)
    pixels = Pixels(leds, "GRB")
    pixels[:] = (1, 2, 3, 4.5, 300, 6)
    pixels[::-1] = pixels
    assert list(leds.buffer) == [255, 4, 6, 2, 1, 3]
    pixels[::-1] = leds.buffer
    assert list(pixels) == [(2, 1, 3), (255, 4, 6)]
    with pytest.raises(TypeError, match="0xRRGGBB"):
        pixels[:] = [9, 9, 9, 9, 9, None]
    assert list(pixels) == [(2, 1, 3), (255, 4, 6)]


def test_colours_kept_while_dimmed_do_not_come_back_later():
    pixels = Pixels(Frame(3), brightness=0.001)
    pixels[0] = (200, 100, 50)
    pixels.brightness = 1
    pixels[0] = (1, 2, 0)
    pixels.brightness = 0.001
    assert pixels[0] == (1, 2, 0)


@pytest.mark.parametrize("order", ["RGB", "RGBW"])
def test_auto_write_shows_once_for_each_change(order):
    leds = Frame(12)
    pixels = Pixels(leds, order, auto_write=True, brightness=0.9)
    assert leds.shows == 0
    pixels.brightness = 1
    pixels[0] = 1
    pixels[:2] = [1, 2]
    pixels.fill(3)
    assert leds.shows == 4
    pixels.auto_write = False
    pixels[0] = 4
    assert leds.shows == 4


@pytest.mark.parametrize("bits", [8, 16])
def test_brightness_dims_one_strip_and_reads_back_unscaled(bench, bits):
    rig = Rig(bench, "IS32FL3240", bits=bits)
    keys = Pixels(rig.leds, wiring=[(0, 1, 2), (3, 4, 5)])
    logo = Pixels(rig.leds, wiring=[(6, 7, 8)])
    keys[0] = logo[0] = (200, 100, 8)
    keys.brightness = 0.25
    keys[1] = 0x804020
    keys.show()
    assert rig.light()[:9] == [50, 25, 2, 32, 16, 8, 200, 100, 8]
    assert (keys.brightness, logo.brightness, rig.leds.brightness) == (0.25, 1, 1)
    assert list(keys) == [(200, 100, 8), (128, 64, 32)]
    keys.brightness = 0
    keys.show()
    assert rig.lit() == {6: 200, 7: 100, 8: 8}
    keys.brightness = 1
    keys.show()
    assert rig.light()[:6] == [200, 100, 8, 128, 64, 32]


@pytest.mark.parametrize("order", ["RGB", "RGBW", "W"])
def test_no_colour_is_lost_to_a_low_brightness(order):
    leds = Frame(2 * len(order))
    pixels = Pixels(leds, order, brightness=0.00001)
    color = (201, 1, 99, 5)[: pixels.bpp]
    pixels.fill(color)
    pixels[1] = color
    assert set(leds.buffer) == {1}
    assert list(pixels) == [color, color]
    pixels.brightness = 1
    assert list(pixels) == [color, color] and leds.buffer[0] == 201


def test_brightness_is_clamped_like_neopixels():
    pixels = Pixels(Frame(3), brightness=3)
    assert pixels.brightness == 1
    pixels.brightness = -0.1
    with pytest.raises(ValueError, match="0.0-1.0"):
        pixels.brightness = float("nan")
    with pytest.raises(TypeError, match="0.0-1.0"):
        pixels.brightness = "1"
    assert pixels.brightness == 0


def test_what_others_write_to_the_frame_is_read_back_and_kept(rig):
    pixels = Pixels(rig.leds, brightness=0.5)
    pixels.fill((200, 200, 200))
    rig.leds.fill(0)
    rig.leds[1] = 20
    assert pixels[0] == (0, 40, 0)
    pixels.brightness = 1
    pixels.show()
    assert rig.lit() == {1: 40}


@pytest.mark.parametrize("order", ["RGB", "RGBW", "W"])
def test_a_shortened_frame_is_not_written_past_its_end(order):
    leds = Frame(2 * len(order))
    pixels = Pixels(leds, order)
    leds.buffer[len(order) :] = b""
    with pytest.raises(IndexError):
        pixels[1] = (1, 2, 3, 4)
    assert list(leds.buffer) == [0] * len(order)


@pytest.mark.parametrize("index", [2, -3, 1 << 32, (1 << 64) + 1, -(1 << 64)])
def test_an_index_outside_the_strip_is_refused_however_wide(index):
    pixels = Pixels(Frame(6), brightness=0.5)
    with pytest.raises(IndexError, match="not in 0-1"):
        pixels[index] = 0x010203
    assert list(pixels) == [(0, 0, 0)] * 2


def test_deinit_darkens_its_own_leds_only(rig):
    rig.leds.fill(9)
    with Pixels(rig.leds, wiring=[(1, 2, 3)]) as pixels:
        pixels.show()
    pixels.deinit()
    assert rig.light() == [9, 0, 0, 0] + [9] * 32


@pytest.mark.needs("heap")
@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize("order", ["GRB", "RGBW", "W"])
def test_setting_and_filling_allocate_nothing(order, bits):
    leds = Frame(12, bits)
    wired = Pixels(leds, order, wiring=[range(len(order))], auto_write=True)
    for pixels in (Pixels(leds, order), wired, Pixels(leds, order, brightness=0.5)):

        def paint(pixels=pixels):
            for color in (0xFF8001, (1, 2, 3), (9, 9, 9), (1, 2, 3, 4), (999, -1, 0)):
                pixels[-1] = color
                pixels.fill(color)
            pixels.show()

        assert allocated(paint) == 0


@pytest.mark.needs("viper")
@pytest.mark.parametrize(("order", "bits"), [("GRB", 8), ("WRGB", 16), ("W", 8)])
def test_viper_and_python_set_pixels_alike(order, bits):
    from issi_led import _pixels_python, _pixels_viper

    class Twin(Pixels):
        __setitem__ = _pixels_python.set_pixel

    assert Pixels.__setitem__ is _pixels_viper.set_pixel
    dice = Dice(bits)
    ours, twin = Pixels(Frame(12, bits), order), Twin(Frame(12, bits), order)
    for turn in range(24):
        parts = [dice.between(-20, 280) for _ in range(4)]
        packed = abs(parts[0]) % 256 << 16 | abs(parts[1]) << 3
        color = (parts, parts[:3], parts[:1] * 3, packed, (parts[0] / 2, True, 0))[turn % 5]
        index = dice.between(-3, 2)
        for pixels in (ours, twin):
            pixels.brightness = 1 if turn < 12 else 0.3
            pixels[index] = color
        assert list(ours.leds.buffer) == list(twin.leds.buffer) and ours[index] == twin[index]


@pytest.mark.parametrize("name", ["order", "byteorder"])
@pytest.mark.parametrize("brightness", [1, 0.5])
def test_a_new_order_moves_the_colours(rig, name, brightness):
    table = [(9, 1, 2), (3, 4, 5)]
    pixels = Pixels(rig.leds, wiring=table, auto_write=True, brightness=brightness)
    pixels[0] = (2, 4, 6)
    setattr(pixels, name, "GBR")
    assert rig.lit() == {9: 4 * brightness, 1: 6 * brightness, 2: 2 * brightness}
    pixels[1] = (8, 0, 0)
    assert rig.light()[3:6] == [0, 0, 8 * brightness] and list(pixels) == [(2, 4, 6), (8, 0, 0)]
    assert (pixels.order, pixels.byteorder, pixels.wiring) == ("GBR", "GBR", table)


def test_a_new_order_must_have_the_same_letters():
    leds = Frame(4)
    pixels = Pixels(leds, "RGBW")
    pixels[0] = (1, 2, 3, 4)
    for order in ("RGB", "W", "RGBB", list("WRGB"), None):
        with pytest.raises(ValueError, match="the letters of RGBW"):
            pixels.order = order
    pixels.order = "WRGB"
    assert list(leds.buffer) == [4, 1, 2, 3]


@pytest.mark.parametrize("name", ["buf", "ORDER", "pin", "timing"])
def test_neopixels_other_members_are_refused_and_a_users_own_are_not(name):
    pixels = Pixels(Frame(3))
    with pytest.raises(AttributeError, match="leds.buffer"):
        setattr(pixels, name, bytearray(3))
    with pytest.raises(AttributeError, match=name):
        getattr(pixels, name)
    pixels.label = name
    assert pixels.label == name


def test_one_colour_for_a_slice_is_explained():
    pixels = Pixels(Frame(18))
    for color, error in ((0xFF0000, TypeError), ((255, 0, 0), ValueError)):
        with pytest.raises(error) as caught:
            pixels[0:6] = color
        assert "one colour for each" in str(caught.value) and "[color] * 6" in str(caught.value)
    assert not any(pixels.leds.buffer)
