"""A preview averages the flicker of a dithered LED, and nothing else."""

import pytest

from issi_led.is31fl3236a import IS31FL3236A
from issi_tools.runner.board.eye import Eye
from support.running import on

pytestmark = pytest.mark.host

CODE_MA = 76.05 / 3.3 / 256  # the datasheet's current at 3.3 kOhm, for one PWM code


def test_flicker_is_averaged_and_a_jump_is_not(bench):
    eye = Eye(bench.add("IS31FL3236A"), bench.clock)
    leds = IS31FL3236A(bench.i2c())
    for step in range(100):
        leds[0:3] = (int(step % 8 == 0), 10 + step % 2, 200 * (step % 2))
        leds.show()
        bench.sleep(2)
        if step > 50:
            expected = [1 / 8, 10.5, 200 * (step % 2)]
            assert [ma / CODE_MA for ma in eye.ma[:3]] == pytest.approx(expected, rel=0.05)
    leds[1] = 0
    leds.show()
    assert eye.ma[1] == 0
    bench.sleep(101)
    assert eye.ma == bench.chips[0].ma


@on()
def test_a_dithered_script_is_shown_at_its_mean(play):
    played = play("""
        import time, wiring
        from issi_led.dither import Dither
        from issi_led.is31fl3236a import IS31FL3236A
        from issi_led.pixels import Pixels
        with Dither(IS31FL3236A(wiring.i2c())) as leds:
            Pixels(leds)
            leds[0:3] = (32, 96, 257 + 128)
            leds.show()
            for _ in range(200):
                leds.step()
                time.sleep(0.002)
    """)
    assert [panel.caption for panel in played.panels] == ["12 RGB pixels"]
    *steady, last = played.ma()[2:]
    assert len(steady) >= 5 and not any(last)
    for frame in steady:
        assert [ma / CODE_MA for ma in frame[:3]] == pytest.approx([1 / 8, 3 / 8, 1.5], rel=0.05)
