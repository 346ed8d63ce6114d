"""The font, and scrolling text."""

from pathlib import Path

import pytest

from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
from support.heap import allocated
from views.rig import Frame, Rig, Ticks


def picture(greys, width):
    marks = "".join("#" if grey else "." for grey in greys)
    return [marks[at : at + width] for at in range(0, len(marks), width)]


@pytest.mark.host
def test_every_glyph_is_its_picture_and_no_two_are_alike():
    glyphs = {}
    for block in Path(__file__).with_name("font.txt").read_text("utf-8").strip().split("\n\n"):
        for name, *rows in zip(*(line.split() for line in block.splitlines())):
            glyphs[" " if name == "sp" else name] = rows
    assert set(glyphs) == {chr(code) for code in range(32, 127)} | {"°", "\ufffd"}
    assert len({tuple(rows) for rows in glyphs.values()}) == len(glyphs)
    for character, rows in glyphs.items():
        matrix = Matrix(Frame(48), 6, 8)
        matrix.text(character, 0, 0)
        assert picture(matrix.buffer, 6) == [row.ljust(6, ".") for row in [*rows, "", ""]]
        assert matrix.text_width(character) == len(rows[0])


def test_text_on_six_rows(bench):
    rig = Rig(bench, "IS31FL3766")
    matrix = Matrix(rig.leds, 18, 6)
    matrix.text("Hi 5°g", 0, 0, 80)
    matrix.show()
    assert picture(rig.light(), 18) == [
        "#..#.#....###..#..",
        "#..#......#...#.#.",
        "####.#....##...#..",
        "#..#.#......#.....",
        "#..#.#....##......",
        "..................",
    ]
    assert set(rig.light()) == {0, 80}
    assert (matrix.text_width("Hi 5°g"), matrix.text_width("")) == (22, 0)


def test_text_keeps_the_background_and_breaks_lines():
    matrix = Matrix(Frame(24), 2, 12)
    matrix.fill(1)
    matrix.text("'\n..", 0, 0)
    assert [at for at, grey in enumerate(matrix.buffer) if grey != 1] == [0, 2, 22]
    assert matrix.buffer[0] == 255 and matrix.text_width("'\n..") == 3


def test_a_character_without_a_glyph_is_one_chequered_block():
    for character in "é€\t":
        matrix = Matrix(Frame(12), 6, 2)
        matrix.text(character, 0, 0)
        assert picture(matrix.buffer, 6) == ["#.#...", ".#.#.."]


@pytest.mark.parametrize("bits", [8, 16])
def test_a_ticker_enters_at_the_right_and_leaves_at_the_left(bench, bits):
    rig = Rig(bench, "IS32FL3240", bits=bits)
    ticker = Matrix(rig.leds, 5, 6).scroll_text("-.", 90, speed=10)
    ticks = Ticks(ticker, (1 << 29) - 250)
    seen = []
    while ticker.step():
        seen.append(picture(rig.light(), 5)[2])
        assert set(rig.lit().values()) <= {90}
        ticks.advance(100)
    assert " ".join(seen) == "..... ....# ...## ..### .###. ###.. ##... #.... ..... ....."
    assert rig.lit() == {}


def test_a_ticker_in_colour(bench):
    rig = Rig(bench, "IS31FL3236A")
    ticker = Matrix(Pixels(rig.leds), 2, 6, color=0xFF0040).scroll_text(".", speed=1)
    ticks = Ticks(ticker)
    ticker.step()
    ticks.advance(1000)
    ticker.step()
    assert rig.lit() == {27: 255, 29: 64}


def test_a_ticker_keeps_time_repeats_and_shows_only_when_it_moves():
    leds = Frame(18)
    ticker = Matrix(leds, 3, 6).scroll_text("'", speed=2.5, repeat=True)
    ticks = Ticks(ticker)
    for _ in range(29):
        assert ticker.step()
        ticks.advance(100)
    assert leds.shows == 8 and picture(leds.buffer, 3)[0] == "#.."
    ticker.cancel()
    ticks.advance(400)
    assert not ticker.step() and leds.shows == 8


def test_a_ticker_is_centred_and_keeps_to_its_own_rows():
    for y, expected in ((None, "##.#....##"), (0, ".#....####")):
        matrix = Matrix(Frame(10), 10, 1, rotation=90)
        matrix.fill(1)
        ticker = matrix.scroll_text("`", y=y, speed=1)
        ticks = Ticks(ticker)
        ticker.step()
        ticks.advance(2000)
        ticker.step()
        assert picture(matrix.buffer, 10) == [expected]


@pytest.mark.needs("shims")
def test_a_ticker_runs_under_asyncio(bench):
    rig = Rig(bench, "IS31FL3236A")
    started = bench.seconds
    bench.run(Matrix(rig.leds, 6, 6).scroll_text("Hi").run(), seconds=5)
    assert bench.seconds - started == pytest.approx(1, abs=0.05)
    assert max(sum(duty) for _, duty, _ in rig.models[0].history) == 16 * 255
    assert rig.lit() == {}


def test_bad_arguments_are_refused():
    matrix = Matrix(Frame(6), 3, 2)
    for call in (matrix.text_width, matrix.scroll_text, lambda value: matrix.text(value, 0, 0)):
        with pytest.raises(TypeError, match="str"):
            call(21.5)
    for name, value in (("speed", 0), ("speed", float("nan")), ("grey", 256), ("y", 99)):
        with pytest.raises(ValueError, match=name):
            matrix.scroll_text("a", **{name: value})


@pytest.mark.needs("heap")
def test_a_ticker_step_allocates_nothing():
    leds = Frame(24)
    ticker = Matrix(leds, 4, 6, serpentine=True).scroll_text("Hello", speed=1000, repeat=True)
    ticks = Ticks(ticker)

    def step():
        ticks.advance(60_000)
        ticker.step()

    assert allocated(step) == 0 and any(leds.buffer)


@pytest.mark.parametrize("x", [-7, -1, 0, 4])
def test_size_magnifies_text_as_in_adafruits_library(x):
    small, large = Matrix(Frame(12 * 13), 12, 13), Matrix(Frame(9 * 26), 9, 26)
    small.text("Hi!\n#", 0, 0, 1, size=1)
    large.text("Hi!\n#", x, 0, 1, size=2)
    expected = [small.pixel((at % 9 - x) // 2, at // 18) or 0 for at in range(9 * 26)]
    assert list(large.buffer) == expected and any(expected)
    assert large.text_width("Hi!", size=2) == 2 * small.text_width("Hi!") == 16
    with pytest.raises(ValueError, match="size"):
        large.text("H", 0, 0, size=0)
