"""What every kit does, on every runtime."""

import pytest

from kits.rig import BOARD, NAMES, add, kit_class, light_all
from support.raw import lit


@pytest.mark.parametrize("name", NAMES)
def test_a_kit_lights_its_whole_board_and_leaves_it_dark(bench, name):
    board, model = BOARD[name], add(bench, name)
    with kit_class(name)(bench.i2c()) as kit:
        assert kit.size == board.size and not model.most_ma
        light_all(kit)
        assert len(lit(model)) == board.fitted
        assert kit.chip.draw_ma == pytest.approx(model.total_ma, rel=0.01)
        kit.chip.sleep()
        assert lit(model) == {}
        kit.chip.wake()
        kit.brightness = 0.2
        kit.show()
        assert set(lit(model).values()) == {51} and kit.chip.brightness == kit.brightness
    assert lit(model) == {} and not model.running
    kit.deinit()
    with pytest.raises(ValueError, match="after deinit"):
        kit.show()


def test_settings_reach_the_chip_and_override_the_boards(bench):
    model = bench.add("IS31FL3741", 0x33, r_ext=4700)
    kit = kit_class("RGBMatrix13x9")(bench.i2c(), 0x33, r_ext=4700, limit_ma=100, rotation=90)
    light_all(kit)
    assert kit.size == (9, 13) and 95 < model.most_ma <= 100


@pytest.mark.parametrize("name", ["RGBMatrix13x9", "LEDGlasses"])
def test_a_2200_ohm_board_starts_within_the_chips_rating(bench, name):
    model = add(bench, name)
    light_all(kit_class(name)(bench.i2c()))
    assert 19 < max(model.ma) * 10.125 <= 20


@pytest.mark.parametrize(
    "name, keywords, error, text",
    [
        ("Keybow2040", {"order": "RGBW"}, ValueError, "order must be one of"),
        ("LEDGlasses", {"rotation": 45}, ValueError, "rotation must be one of"),
        ("Framework16", {"rows": 9}, TypeError, "takes no rows"),
        ("ScrollPhatHD", {"order": "RGB"}, TypeError, "order"),
        ("Matrix11x7", {"scales": (1, 2)}, ValueError, "a scale must be"),
    ],
)
def test_a_mistake_is_named_before_anything_is_sent(bench, name, keywords, error, text):
    add(bench, name)
    with pytest.raises(error, match=text):
        kit_class(name)(bench.i2c(), **keywords)
    assert bench.wire_bytes == 0


def test_no_scales_can_switch_on_an_unfitted_led(bench):
    fitted = [16 * row + column for row in range(6) for column in range(7)]
    fitted += [16 * row + column for row in range(5) for column in range(8, 15)]
    model = add(bench, "Matrix11x7", unfitted=[led for led in range(144) if led not in fitted])
    kit = kit_class("Matrix11x7")(bench.i2c(), scales=(1, 0))
    kit.chip.fill(255)
    kit.chip.show()
    assert set(lit(model)) == {led for led in fitted if led % 2 == 0}
    kit.chip.scales = (1,)
    kit.chip.show()
    assert set(lit(model)) == set(fitted)


def test_the_keybows_pixels_follow_its_switches(bench):
    """SW0 is at the bottom left and SW3 above it at the top left, with the USB socket on top."""
    model = add(bench, "Keybow2040")
    kit = kit_class("Keybow2040")(bench.i2c(), rotation=90)
    assert [kit.index(x, y) for x, y in ((0, 3), (0, 0), (3, 3), (3, 0))] == [0, 3, 12, 15]
    kit.pixels[3] = 0x010203
    kit.show()
    assert lit(model) == {120: 1, 88: 2, 104: 3}


def test_the_framework_module(bench):
    """Its maker has no Python driver. These pages and registers are from its Rust one."""
    model = add(bench, "Framework16", sdb=20)
    kit = kit_class("Framework16")(bench.i2c(), sdb=bench.pin(20))
    places = {
        (0, 0): (0, 0x00),
        (5, 0): (0, 0x96),
        (7, 1): (1, 0x1F),
        (8, 0): (1, 0x5F),
        (8, 3): (1, 0x62),
        (8, 4): (1, 0x5E),
        (8, 9): (1, 0x67),
        (8, 10): (1, 0x71),
        (8, 13): (1, 0x70),
        (8, 14): (1, 0x7A),
    }
    for level, (x, y) in enumerate(places, 1):
        kit.pixel(x, y, level)
    kit.show()
    for (x, y), (page, register) in places.items():
        assert model.register(register, page) == kit.pixel(x, y) > 0
    light_all(kit)
    assert model.rows == 8 and 380 < model.most_ma < 420
