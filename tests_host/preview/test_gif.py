"""The GIF, read back with Pillow."""

import io

import numpy as np
import pytest
from PIL import Image, ImageSequence

from issi_tools import paths
from issi_tools.preview import gif
from issi_tools.preview.camera import Camera
from issi_tools.preview.floorplan import FOOTER, place
from issi_tools.preview.layout import arrange
from issi_tools.preview.scene import Chip, Frame, Scene, View

pytestmark = pytest.mark.host


def decode(file):
    """The picture for each twentieth of a second."""
    with Image.open(file) as image:
        assert image.info["loop"] == 0
        return [
            np.asarray(frame.convert("RGB"), int)
            for frame in ImageSequence.Iterator(image)
            for _ in range(frame.info["duration"] // 50)
        ]


def test_the_file_is_true_to_the_camera_and_what_is_still_does_not_flicker(play, tmp_path):
    played = play("demo.py", seconds=0.5, gif=tmp_path / "a.gif")
    camera = Camera(played.session.scene)
    frames = [frame for frame in played.frames if any(frame.ma)]
    wanted = np.array([np.asarray(camera.photograph(frame), np.int16) for frame in frames])
    wanted, shown = wanted[:, :-FOOTER], np.array(decode(tmp_path / "a.gif"), np.int16)[:, :-FOOTER]
    error = np.abs(shown - wanted).max(axis=3)
    assert error.mean() < 3 and (error > 24).mean() < 0.002
    still = (wanted == wanted[0]).all(axis=(0, 3))
    assert 0.2 < still.mean() < 0.9 and (shown == shown[0]).all(axis=(0, 3))[still].all()


def test_a_lamp_has_its_colour_and_place_and_brightens_to_the_eye():
    scene = Scene("a.py", chips=[Chip("IS32FL3240", 30, "0x34")])
    scene.add_view(View("GRB", None, tuple(((0, n), (0, n + 1), (0, n + 2)) for n in (0, 27))))
    camera = Camera(scene)
    (x, y), (other_x, _) = (map(int, at) for at in camera.plan.modules[0].lamp_centres())
    seen = []
    for level in (0, 1 / 256, 1 / 64, 1 / 16, 1 / 4, 1):
        picture = np.asarray(camera.photograph(Frame(0, [[0, level] + [0] * 28])), int)
        seen.append(picture[y - 8 : y + 8, x - 8 : x + 8].mean(axis=(0, 1)))
    reds = [red for red, _, _ in seen]
    assert all(later > earlier + 8 for earlier, later in zip(reds, reds[1:]))
    assert seen[-2][0] > 1.5 * max(seen[-2][1:]) and picture[y, other_x, 0] < 100


def test_a_glow_leaves_no_stain():
    shades = [20, 60, 40, 24, 20, 20]
    data = gif.encode(Image.new("RGB", (4, 4), (shade, 0, 0)) for shade in shades)
    shown = [picture[0, 0, 0] for picture in decode(io.BytesIO(data))]
    assert shown[:4] == shades[:4] and shown[-1] == 20


def test_a_long_run_becomes_a_time_lapse_of_all_of_it():
    recording = gif.Recording()
    for n in range(-5, 3000):
        recording.add(Frame(n, [[1]], [n >= 0]))
    assert recording.speed == 8
    assert [frame.seconds for frame in recording.frames] == list(range(0, 3000, 8))


def test_a_run_that_stays_dark_is_one_picture(play, tmp_path):
    script = "import wiring\nfrom issi_led.is31fl3766 import IS31FL3766\nIS31FL3766(wiring.i2c())"
    assert play(script, gif=tmp_path / "a.gif").code == 0
    assert len(decode(tmp_path / "a.gif")) == 1


def test_sixteen_chips_are_placed_on_the_board_without_overlap():
    scene = Scene("a.py", chips=[Chip("IS31FL3766", 108, "0x60")] * 16)
    scene.add_view(View("", 216, tuple(((n // 108, n % 108),) for n in range(12 * 108))))
    plan = place(arrange(scene))
    covered = np.zeros((plan.height, plan.width), int)
    left, top, right, bottom = plan.board
    for module in plan.modules:
        covered[module.y : module.y + module.height, module.x : module.x + module.width] += 1
    assert covered.max() == 1 and covered[top:bottom, left:right].sum() == covered.sum()
    assert sum(len(module.chip_centres()) for module in plan.modules) == 16


def test_the_readme_picture_is_small_and_is_of_todays_demo(play):
    path = paths.EXAMPLES.parent / "docs" / "demo.gif"
    plan = place(play("demo.py", seconds=0.1).panels)
    with Image.open(path) as image:
        assert image.size == (plan.width, plan.height)
    assert path.stat().st_size < 1_500_000
