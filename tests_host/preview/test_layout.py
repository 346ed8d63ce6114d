"""The previews draw LEDs where the script's views put them, with the light of the models."""

import io

import pytest
from rich.console import Console

from issi_tools.preview.terminal import Picture, plain_picture
from issi_tools.runner.job import Fault
from issi_tools.targets import ChipSpec
from support.running import EMULATED, SHIMMED, on

pytestmark = pytest.mark.host

START = """\
import wiring
from issi_led.chain import Chain
from issi_led.is31fl3236a import IS31FL3236A
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
i2c = wiring.i2c()
leds = IS31FL3236A(i2c)
"""


def rows(played):
    return [line[2:][::2] for line in plain_picture(played.session.scene) if line[0] == " "]


def hues(played, panel=0):
    """For each lamp, the letter of its strongest colour, or a dot."""
    colours = played.panels[panel].colours(played.frames[-1])
    return "".join("rgb"[colour.index(max(colour))] if any(colour) else "." for colour in colours)


@on()
@pytest.mark.parametrize("options", ["", "serpentine=True", "rotation=180, serpentine=True"])
def test_a_matrix_reads_as_it_was_drawn(play, options):
    script = (
        f"m = Matrix(leds, 4, 3, {options})\nm.hline(0, 1, 3, 255)\nm.pixel(0, 0, 255)\nm.show()"
    )
    assert rows(play(START + script)) == ["@...", "@@@.", "...."]


def test_a_rotated_matrix_is_upright(play):
    played = play(START + "m = Matrix(leds, 3, 2, rotation=90)\nm.vline(0, 0, 2, 255)\nm.show()")
    assert rows(played) == ["@.", "@.", ".."]


def test_free_wiring_keeps_its_holes(play):
    played = play(
        START
        + "m = Matrix(leds, 3, 2, wiring=[9, None, 4, None, 0, 7])\nleds[4] = 255\nleds.show()"
    )
    assert rows(played) == [". @", " .."]


@pytest.mark.parametrize("order", ["RGB", "GRB", "BRG", "GRBW"])
def test_pixels_have_their_colours_in_any_order(play, order):
    script = f"p = Pixels(leds, {order!r})\np[0:3] = (0xFF0000, 0x00FF00, 0x0000FF)\np.show()"
    assert hues(play(START + script)) == "rgb".ljust(36 // len(order), ".")


@on(*SHIMMED, *EMULATED)
def test_a_matrix_over_wired_pixels_over_a_chain(play):
    played = play(
        START
        + "both = Chain(leds, IS31FL3236A(i2c, 0x3D))\n"
        + "p = Pixels(both, 'BGR', wiring=[(0, 1, 2), (35, 36, 37), (71, 70, 69), (9, 8, 7)])\n"
        + "m = Matrix(p, 2, 2, serpentine=True)\n"
        + "both[37] = both[71] = 255\nboth.show()"
    )
    assert [panel.caption for panel in played.panels] == ["2 x 2 RGB matrix"]
    assert hues(played) == ".r.b"


def test_the_light_is_the_models_and_not_the_buffers(play):
    script = START + "m = Matrix(leds, 3, 1)\nm.fill(255)\nm.show()\nm.pixel(2, 0, 0)"
    assert rows(play(script, faults=[Fault("short", (1,))])) == ["@.@"]


def test_outputs_outside_every_view_appear_once_they_light(play):
    script = START + "Pixels(leds, 'W', wiring=range(30))\n"
    assert [panel.caption for panel in play(script).panels] == ["30 pixels"]
    played = play(script + "leds[35] = 255\nleds.show()")
    assert [panel.caption for panel in played.panels] == ["30 pixels", "6 LEDs"]
    assert rows(played)[-1] == ".....@"


@pytest.mark.parametrize("width", [20, 50, 80, 200])
def test_the_demo_fits_the_terminal(play, width):
    scene = play("demo.py", seconds=0.2).session.scene
    file = io.TextIOWrapper(io.BytesIO(), "ascii")
    Console(file=file, width=width, height=24).print(Picture(scene))
    file.seek(0)
    lines = file.read().splitlines()
    assert len(lines) < 24 and max(map(len, lines)) <= width
    assert all(" mA" in line for line in (lines[1], lines[-2]))


@pytest.mark.parametrize(
    "name, writes, shape",
    [
        ("IS31FL3731", "00 00 00 02" + "00" * 50 + "FF" + "00" * 126 + "; FD 0B; 0A 01", (16, 9)),
        # Two rows are scanned, and the other seven are drawn dark.
        ("IS31FL3741", "1F FF; FE C5; FD 02; 1F FF; FE C5; FD 04; 00 71 FF", (39, 9)),
        ("IS31FL3733B", "02 02; FE C5; FD 01; 11 FF; FE C5; FD 03; 00 01 FF", (16, 12)),
    ],
    ids=["3731", "3741", "3733B"],
)
def test_a_matrix_chip_with_no_view_is_drawn_row_by_row(play, name, writes, shape):
    script = f"""
        import wiring
        i2c = wiring.i2c()
        for write in {writes!r}.split(";"):
            i2c.writeto(i2c.scan()[0], bytes.fromhex(write))
    """
    expected = ["." * shape[0]] * shape[1]
    expected[1] = ".@".ljust(shape[0], ".")
    assert rows(play(script, chips=[ChipSpec(name)])) == expected
