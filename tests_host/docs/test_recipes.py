"""Each recipe makes the light that its page describes."""

import shutil
from itertools import groupby

import pytest
from PIL import Image

from issi_tools.targets import parse_chip
from support import manual
from support.running import on

pytestmark = pytest.mark.host

PAGE = manual.pages()["recipes.md"]
KEYBOARD, ASYNCIO, PICTURE, DRIVER = (each for each in PAGE.blocks if each.language == "python")
OWN_CHIP = [parse_chip("IS31FL3236A@0x3C")]
FULL_MA = 76050 / 3300


def test_the_keyboard_swirls(follow, tmp_path):
    shutil.copytree(manual.CHECKOUT / "tests_host" / "views" / "standins", tmp_path / "lib")
    played = follow(KEYBOARD, seconds=1)
    lit = [frame for frame in played.ma() if any(frame)]
    assert all(any(lit[-1][3 * key : 3 * key + 3]) for key in range(6))
    assert not any(any(frame[18:]) for frame in lit)
    assert len(set(map(tuple, lit))) > 2 and played.session.most_ma <= 150


@on()
def test_the_bar_shrinks_while_the_text_scrolls_and_then_both_fade(follow):
    played = follow(ASYNCIO, seconds=6)
    pictures = played.pictures()
    bars = [sum(each.get((x, 8)) == {"G"} for x in range(13)) for each in pictures]
    assert [length for length, _ in groupby(bars) if length] == list(range(13, 0, -1))
    texts = {frozenset(at for at in each if each[at] == {"R"}) for each in pictures}
    assert len(texts) > 30 and {y for text in texts for _, y in text} == set(range(1, 7))
    brightest = [max(frame) for frame in played.ma() if any(frame)]
    assert brightest[-1] < brightest[-5] < max(brightest) and pictures[-1] == {}


def test_a_picture_is_cropped_shrunk_and_left_on_show(play, tmp_path):
    picture = Image.new("RGB", (330, 90), "lime")  # its green sides are to be cropped off
    picture.paste("black", (70, 0, 260, 90))
    picture.paste("red", (100, 0, 140, 30))
    picture.paste("blue", (190, 60, 230, 90))
    picture.convert("P").save(tmp_path / "flag.gif")
    played = play(PICTURE.text, arguments=[str(tmp_path / "flag.gif")])
    shown = played.pictures()[-1]
    assert played.code == 0 and shown[1, 1] == {"R"} and shown[11, 7] == {"B"}
    assert not {(11, 1), (1, 7), (6, 4)} & set(shown)


@on()
def test_your_own_driver_fades_two_pixels_to_orange(follow):
    frames = follow(DRIVER, chips=OWN_CHIP).ma()
    orange = [FULL_MA * level / 256 for level in (255, 120, 0)]
    assert frames[-1] == pytest.approx(orange * 2 + [0] * 30, rel=0.01)
    reds = [frame[0] for frame in frames]
    assert reds == sorted(reds) and len(set(reds)) > 10


def with_own_driver(play, module, lines):
    driver = DRIVER.text.partition("pixels = ")[0]
    start = f"from issi_led.{module} import *\nleds = MyChip(wiring.i2c())\n"
    return play(driver + start + lines, chips=OWN_CHIP)


@pytest.mark.parametrize(
    "module, lines",
    [
        ("pixelbuf", "NativePixels(leds, auto_write=True)[0] = 0xFF0000"),
        ("matrix", "m = Matrix(leds, 6, 6, serpentine=True); m.pixel(0, 0, 255); m.show()"),
        ("color_matrix", "m = ColorMatrix(Pixels(leds), 4, 3); m.pixel(0, 0, 0xFF0000); m.show()"),
        ("fade", "Fade(leds, 255, 0, only=[0]).step()"),
        ("fade", "p = Pixels(leds, brightness=0); p[0] = 0xFF0000; Dim(p, 1, 0).step()"),
        ("pwm", "PWMChannel(leds, 0).duty_u16(65535)"),
        ("pwm", "leds.frequency = 1000; PWMChannel(leds, 0).duty_ns(1_000_000)"),
        (
            "dither",
            "leds.pwm_bits, leds.gamma = 8, 1\nd = Dither(leds); d[0] = 65535; d.show(); d.step()",
        ),
    ],
)
def test_each_view_needs_no_more_than_the_table_says(play, module, lines):
    played = with_own_driver(play, module, lines)
    assert played.code == 0, played.err
    assert played.ma()[-1] == pytest.approx([FULL_MA] + [0] * 35, rel=0.01)


@pytest.mark.parametrize("view", ["Chain", "Sliced"])
def test_the_others_refuse_your_own_driver(play, view):
    played = with_own_driver(play, view.lower(), f"{view}(leds)")
    assert played.code == 1 and "TypeError" in played.err
