"""What a view loads, and that MicroPython needs no native emitter for it."""

from pathlib import Path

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


@pytest.mark.parametrize("view", ["pixels", "matrix", "pwm", "fade"])
def test_a_view_loads_no_chip_no_other_view_and_no_font(micropython_exe, view):
    with targets.open_target("micropython") as target:
        target.exec(f"import sys, issi_led.{view}")
        loaded = target.eval(LOADED)
    assert [name for name in loaded if name[0] != "_"] == [view]
    assert not {"_driver", "_font"} & set(loaded)


@pytest.mark.parametrize("error", ["ImportError", "SyntaxError", "ValueError", "MemoryError"])
def test_the_views_work_where_viper_cannot_be_imported(micropython_exe, error):
    with targets.open_target("micropython") as target:
        folder = target.eval("__import__('issi_led').__path__")  # the target's own copy
        for view in ("pixels", "matrix", "fade", "color"):
            Path(folder, f"_{view}_viper.py").write_text(f"raise {error}")
        target.exec(
            FRAME
            + """
from issi_led.color import blend, hsv
from issi_led.fade import Fade
from issi_led.matrix import Matrix
from issi_led.pixels import Pixels
Fade(leds, 9, 0).step()
Pixels(leds)[0] = blend(0x010203, hsv(0), 0)
matrix = Matrix(leds, 1, 1, wiring=[5])
matrix.fill(7)
matrix.show()
"""
        )
        assert target.eval("list(leds.buffer)") == [1, 2, 3, 9, 9, 7]


def test_dither_works_where_viper_cannot_be_imported(micropython_exe):
    with targets.open_target("micropython") as target:
        folder = target.eval("__import__('issi_led').__path__")
        Path(folder, "_dither_viper.py").write_text("raise SyntaxError")
        target.exec(
            FRAME
            + """
from issi_led.dither import Dither
leds.pwm_bits, leds.gamma, leds.stay_lit = 8, 1, True
dither = Dither(leds)
dither.fill(257 + 128)
dither.show()
dither.step()
"""
        )
        assert set(target.eval("list(leds.buffer)")) == {1, 2}
