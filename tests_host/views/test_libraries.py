"""Other people's libraries, as installed, on the views and down to the models' light."""

import importlib
import inspect
import pkgutil
import random
from types import SimpleNamespace

import adafruit_led_animation
import pytest

from issi_led.pixels import Pixels
from issi_led.pwm import PWMChannel
from views.rig import Rig

pytestmark = pytest.mark.host

ORANGE = (200, 90, 10)


def library_classes():
    """Every class of adafruit_led_animation by name, found by walking the package."""
    package = adafruit_led_animation
    classes = {}
    for found in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        for name, value in vars(importlib.import_module(found.name)).items():
            if inspect.isclass(value) and value.__module__ == found.name:
                classes[name] = value
    return classes


CLASSES = library_classes()
lib = SimpleNamespace(**CLASSES)
ANIMATIONS = sorted(
    name for name, cls in CLASSES.items() if issubclass(cls, lib.Animation) and name != "Animation"
)


class ListStrip(list):
    """The plainest strip that could be: what a Pixels must match, frame for frame."""

    auto_write = False
    brightness = 1.0

    def __init__(self, count):
        super().__init__([(0, 0, 0)] * count)
        self.shown = list(self)

    def __setitem__(self, index, value):
        if isinstance(index, slice):
            for at, color in zip(range(len(self))[index], value, strict=True):
                self[at] = color
        else:
            parts = value.to_bytes(3, "big") if isinstance(value, int) else value
            super().__setitem__(index, tuple(min(part, 255) for part in parts))

    def fill(self, color):
        self[:] = [color] * len(self)

    def show(self):
        self.shown = list(self)


def animation(name, strip):
    """Make one, giving each required argument by its name."""
    grid = lib.PixelGrid(strip, 4, len(strip) // 4)
    known = {
        "pixel_object": strip,
        "grid_object": grid,
        "speed": 0.01,
        "color": ORANGE,
        "colors": [ORANGE, 0x0000FF],
        "brightest_color": ORANGE,
        "decoder": SimpleNamespace(rms_level=300),
    }
    parameters = inspect.signature(CLASSES[name]).parameters.values()
    return CLASSES[name](*(known[p.name] for p in parameters if p.default is p.empty))


def comet(strip):
    return lib.Comet(strip, 0.01, ORANGE, tail_length=2)


def halves(strip):
    return comet(lib.PixelSubset(strip, 0, 8)), lib.Blink(lib.PixelSubset(strip, 8, 16), 0.1, 255)


def lines(direction, gridmap):
    mapper = getattr(adafruit_led_animation.helper, gridmap)(4)
    return lambda strip: comet(getattr(lib.PixelMap, direction)(strip, 4, 4, mapper))


HELPERS = {
    "PixelMap": lambda strip: comet(lib.PixelMap(strip, [(0, 3), (3, 9), (12, 16)])),
    "PixelMap-rows": lines("horizontal_lines", "horizontal_strip_gridmap"),
    "PixelMap-columns": lines("vertical_lines", "vertical_strip_gridmap"),
    "PixelSubset": lambda strip: lib.Rainbow(lib.PixelSubset(strip, 3, 11), 0.01),
    "PixelGrid": lambda strip: lib.Rain(
        lib.PixelGrid(strip, 4, 4, orientation=2, reverse_x=True, reverse_y=True), 0.01, ORANGE
    ),
    "AnimationGroup": lambda strip: lib.AnimationGroup(*halves(strip)),
    "AnimationGroup-sync": lambda strip: lib.AnimationGroup(*halves(strip), sync=True),
    "AnimationSequence": lambda strip: lib.AnimationSequence(*halves(strip), advance_interval=0.3),
    "AnimateOnce": lambda strip: lib.AnimateOnce(*halves(strip)),
    "TimedAnimationSequence": lambda strip: lib.TimedAnimationSequence(
        comet(strip), 0.3, lib.Sparkle(strip, 0.01, ORANGE), 0.3
    ),
}


@pytest.fixture
def film(monkeypatch):
    """Plays an animation on the library's own clock, held still, and looks at each frame."""
    now = SimpleNamespace(ms=0)
    monkeypatch.setattr(adafruit_led_animation, "monotonic_ns", lambda: now.ms * 1_000_000)
    clock = SimpleNamespace(monotonic=lambda: now.ms / 1000)
    monkeypatch.setattr(adafruit_led_animation.animation.pacman, "time", clock)

    def play(make, strip, look):
        now.ms = 0
        random.seed(7)
        player = make(strip)
        frames = []
        for _ in range(24):
            now.ms += 70
            player.animate()
            frames.append(look())
        return frames

    return play


def assert_same_film(bench, film, make, order):
    rig = Rig(bench, *{"GRB": ("IS31FL3236A", "IS32FL3240"), "W": ("IS32FL3240",)}[order])
    pixels = Pixels(rig.leds, order, auto_write=True)
    plain = ListStrip(len(pixels))

    def expected_light():
        if order == "W":
            return [max(color) for color in plain.shown]
        return [part for red, green, blue in plain.shown for part in (green, red, blue)]

    expected = film(make, plain, expected_light)
    assert any(any(frame) for frame in expected)
    assert film(make, pixels, rig.light) == expected


def test_no_class_of_the_library_is_left_out():
    assert len(ANIMATIONS) >= 19
    assert {"Animation", *ANIMATIONS, *(name.split("-")[0] for name in HELPERS)} == set(CLASSES)


@pytest.mark.parametrize("order", ["GRB", "W"])
@pytest.mark.parametrize("name", ANIMATIONS)
def test_animation(bench, film, name, order):
    assert_same_film(bench, film, lambda strip: animation(name, strip), order)


@pytest.mark.parametrize("name", HELPERS)
def test_helper_group_or_sequence(bench, film, name):
    assert_same_film(bench, film, HELPERS[name], "GRB")


def test_a_pulse_of_white_on_rgbw(bench, film):
    rig = Rig(bench, "IS31FL3236A")
    frames = film(
        lambda strip: lib.Pulse(strip, 0.01, (0, 0, 0, 200), period=1.4),
        Pixels(rig.leds, "RGBW"),
        rig.light,
    )
    assert max(frames) == [0, 0, 0, 200] * 9


def test_a_helper_sets_the_strips_brightness(bench):
    rig = Rig(bench, "IS31FL3236A")
    subset = lib.PixelSubset(Pixels(rig.leds, auto_write=True), 1, 2)
    subset.brightness = 0.5
    subset[0] = ORANGE
    assert rig.lit() == {3: 100, 4: 45, 5: 5} and subset[0] == ORANGE


def test_pixel_framebuf(bench):
    from adafruit_pixel_framebuf import PixelFramebuffer

    rig = Rig(bench, "IS31FL3766")
    screen = PixelFramebuffer(Pixels(rig.leds), 6, 6, alternating=True)
    screen.pixel(0, 0, 0x010203)
    screen.hline(0, 1, 2, 0xFF0000)
    latches = rig.models[0].latches
    screen.display()
    assert rig.lit() == {0: 1, 1: 2, 2: 3, 30: 255, 33: 255}
    assert rig.models[0].latches == latches + 1


@pytest.mark.parametrize("bits", [8, 16])
def test_rgbled_on_three_channels(bench, bits):
    from adafruit_rgbled import RGBLED

    rig = Rig(bench, "IS32FL3240", bits=bits)
    channels = [PWMChannel(rig.leds, index) for index in (4, 2, 9)]
    with RGBLED(*channels) as led:
        led.color = ORANGE
        assert rig.lit() == {4: 200, 2: 90, 9: 10}
        led.color = 0x0001FF
        assert rig.lit() == {2: 1, 9: 255}
    assert rig.lit() == {}
