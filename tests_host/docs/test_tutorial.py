"""The tutorial's programs make the light it describes, and its pictures fit the wiring file."""

import re
from itertools import groupby
from xml.etree import ElementTree

import pytest

from support import manual
from support.running import EMULATED, SHIMMED, on

pytestmark = pytest.mark.host

PAGE = manual.pages()["tutorial.md"]
FILES = manual.saved_files()
SVG = "{http://www.w3.org/2000/svg}"
# Pins 1 to 40, from the Pico's datasheet.
PICO = """
    GP0 GP1 GND GP2 GP3 GP4 GP5 GND GP6 GP7 GP8 GP9 GND GP10 GP11 GP12 GP13 GND GP14 GP15
    GP16 GP17 GND GP18 GP19 GP20 GP21 GND GP22 RUN GP26 GP27 AGND GP28 ADC_VREF 3V3 3V3_EN GND
    VSYS VBUS
"""
PINS = dict(enumerate(PICO.split(), 1))


def test_every_program_is_tested_here():
    names = [block.text.split()[1] for block in PAGE.blocks if block.language == "python"]
    assert names == ["first.py", "ball.py", "rainbow.py", "breathe.py"]


@on(*SHIMMED, *EMULATED)
def test_first_leaves_one_corner_red(follow):
    assert follow(FILES["first.py"]).pictures()[-1] == {(0, 0): {"R"}}


@on()
def test_the_ball_bounces_and_changes_colour(follow):
    pictures = [each for each in follow(FILES["ball.py"], seconds=2).pictures() if each]
    path = [place for place, _ in groupby(min(each) for each in pictures if len(each) == 1)]
    assert path[:15] == [(12 - abs(12 - n), 8 - abs(8 - n)) for n in range(15)]
    assert pictures[0] == {(0, 0): {"R"}} and "G" in pictures[-1].popitem()[1]


@on()
def test_the_rainbow_moves_within_its_limit(follow):
    played = follow(FILES["rainbow.py"], seconds=1.5)
    white, *later = [each for each in played.pictures() if len(each) == 117]
    assert all(letters == set("RGB") for letters in white.values())
    assert len({frozenset(later[-1][x, 0]) for x in range(13)}) >= 3
    assert played.ma()[-1] != played.ma()[-4]
    assert 140 < played.session.most_ma <= 150


def test_without_its_limit_white_draws_what_the_page_says(play):
    unlimited = FILES["rainbow.py"].text.replace(", limit_ma=150", "")
    stated = int(re.search(r"would draw about (\d+) mA", PAGE.text)[1])
    assert play(unlimited, seconds=0.3).session.most_ma == pytest.approx(stated, rel=0.05)


@on()
def test_one_led_of_the_bare_chip_breathes(follow):
    played = follow(FILES["breathe.py"], seconds=2)
    first = [frame[0] for frame in played.ma()]
    top = first.index(max(first))
    assert first[:top] == sorted(first[:top]) and first[top:] == sorted(first[top:], reverse=True)
    assert first[0] < 0.5 and first[-1] < 0.5
    assert played.session.most_ma == pytest.approx(76050 / 4700, rel=0.01)
    assert not any(any(frame[1:]) for frame in played.ma())


def wanted_pins():
    wiring = (manual.CHECKOUT / "boards" / "pico_micropython.py").read_text("utf-8")
    bus = {name: f"GP{n}" for name, n in re.findall(r"(SDA|SCL) = Pin\((\d+)\)", wiring)}
    return {**bus, "ground": "GND", "power": "3V3"}


@pytest.mark.parametrize("name", ["wiring-matrix.svg", "wiring-chip.svg"])
def test_a_picture_has_the_picos_pinout_and_the_wiring_files_pins(name):
    picture = ElementTree.parse(PAGE.path.parent / name)
    by_id = {element.get("id"): element for element in picture.iter()}
    at = {}
    for number, label in PINS.items():
        pad, text = (by_id[f"pin{number}"].find(SVG + tag) for tag in ("circle", "text"))
        assert text.text == label
        at[f"M{pad.get('cx')} {pad.get('cy')} "] = label
    starts = {wire: re.match(r"M\d+ \d+ ", by_id[wire].get("d"))[0] for wire in wanted_pins()}
    assert {wire: at[start] for wire, start in starts.items()} == wanted_pins()


def test_the_table_of_wires_has_the_same_pins():
    rows = re.findall(r"^\| \w+ \| (\w+)[^|]* \| (\w+) \| (\d+) \|$", PAGE.text, re.MULTILINE)
    wanted = {wire.lower(): pin for wire, pin in wanted_pins().items()}
    assert {wire.lower(): pin for wire, pin, _ in rows} == wanted
    assert [PINS[int(number)] for *_, number in rows] == [pin for _, pin, _ in rows]
