"""The heap that a backlight keeps on a Pico."""

import pytest

from issi_tools import targets

pytestmark = pytest.mark.host

MEASURE = """
import gc, wiring

def kept():
    gc.collect()
    before = gc.mem_alloc()
    from issi_led.is31bl3228 import IS31BL3228
    light = IS31BL3228(wiring.BACKLIGHT, method="bitbang")
    gc.collect()
    return gc.mem_alloc() - before
"""


@pytest.mark.parametrize("image", ["micropython_uf2", "circuitpython_uf2"])
def test_bit_bang_keeps_at_most_4000_bytes(request, image):
    with targets.open_target("emulator", request.getfixturevalue(image)) as target:
        target.exec(MEASURE)
        if not target.compiled:
            pytest.skip("set CIRCUITPYTHON_MPY_CROSS to CircuitPython's mpy-cross")
        kept = target.eval("kept()")
    print(kept, "bytes")
    assert 1000 < kept <= 4000
