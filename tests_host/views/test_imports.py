"""What a view loads, and that MicroPython needs no native emitter for it."""

import pytest

from issi_tools import targets

pytestmark = pytest.mark.host

LOADED = "[name[9:] for name in sys.modules if name[:9] == 'issi_led.']"
FRAME = """
class Frame:
    frame_bits = 8
    buffer = bytearray(6)
    __len__ = lambda self: 6
    show = lambda self: None
leds = Frame()
"""


@pytest.mark.parametrize(
    ("view", "helpers"),
    [
        ("pixels", {"_pixels_viper"}),
        ("matrix", {"_view", "_checks", "_canvas_framebuf", "_matrix_viper"}),
        ("pwm", {"_view", "_checks"}),
        ("fade", {"_view", "_checks", "_timed", "_fade_viper"}),
    ],
)
def test_a_view_loads_no_chip_no_other_view_and_no_font(micropython_exe, view, helpers):
    with targets.open_target("micropython") as target:
        target.exec(f"import sys, issi_led.{view}")
        loaded = target.eval(LOADED)
    assert set(loaded) == {view, *helpers}


def test_pixels_keep_only_the_code_that_is_in_use(micropython_exe):
    steps = [
        ("p = Pixels(leds, wiring=[(0, 1, 2), (3, 4, 5)], brightness=0.5)", set()),
        ("p[0] = (1, 2, 3); p.fill(7); p.show()", set()),
        ("p[:] = [1, 2]", {"_pixels_slices"}),
        ("p[0]", {"_pixels_colors"}),
        ("p[0] = (300, 0, 0)", {"_view"}),
        ("Pixels(leds, brightness=0.5)", set()),
    ]
    expected = {"pixels", "_pixels_viper"}
    with targets.open_target("micropython") as target:
        target.exec(FRAME + "import sys; from issi_led.pixels import Pixels")
        for step, more in steps:
            target.exec(step)
            expected |= more
            assert set(target.eval(LOADED)) == expected


def test_the_views_work_where_viper_cannot_be_imported(micropython_exe):
    with targets.open_target("micropython") as target:
        target.exec(
            FRAME
            + """
import sys
for view in ("pixels", "matrix", "fade"):
    sys.modules["issi_led._%s_viper" % view] = object()
from issi_led.fade import Fade
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
Fade(leds, 9, 0).step()
Pixels(leds)[0] = 0x010203
matrix = Matrix(leds, 1, 1, wiring=[5])
matrix.fill(7)
matrix.show()
"""
        )
        assert target.eval("list(leds.buffer)") == [1, 2, 3, 9, 9, 7]
