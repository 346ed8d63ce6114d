"""PWMChannel, as machine.PWM and as pwmio.PWMOut."""

import pytest

from issi_led.pwm import PWMChannel
from views.rig import EVERYWHERE, Frame, Rig


@pytest.mark.parametrize(("name", "bits"), EVERYWHERE)
def test_writes_show_at_once(bench, name, bits):
    rig = Rig(bench, name, bits=bits)
    last = len(rig.leds) - 1
    with PWMChannel(rig.leds, last) as pwm:
        PWMChannel(rig.leds, 0, duty_u16=65535)
        pwm.duty_cycle = 100 * 257
        assert rig.lit() == {0: 255, last: 100}
        pwm.duty_u16(12345)
        assert rig.lit() == {0: 255, last: 48}
        assert pwm.duty_u16() == pwm.duty_cycle == 12345
        assert (pwm.leds, pwm.index) == (rig.leds, last)
        assert pwm.freq() == pytest.approx(rig.models[-1].frequency or 500, rel=0.05)
    assert rig.lit() == {0: 255}
    assert pwm.duty_cycle == 0


def test_all_sixteen_bits_reach_a_chip_that_has_them(bench):
    rig = Rig(bench, "IS32FL3240", bits=16)
    pwm = PWMChannel(rig.leds, 2)
    for duty in (1, 255, 256, 0x1234, 65534):
        pwm.duty_cycle = duty
        assert rig.models[0].duty[2] == duty


def test_eight_bits_take_the_nearest_level_but_stay_lit():
    leds = Frame(1)
    pwm = PWMChannel(leds, 0)
    for duty, level in ((0, 0), (1, 1), (385, 1), (386, 2), (65406, 254), (65407, 255)):
        pwm.duty_cycle = duty
        assert leds.buffer[0] == level


def test_it_leaves_the_led_alone_and_reads_what_others_set():
    leds = Frame(2)
    leds.buffer[1] = 2
    assert PWMChannel(leds, 1).duty_cycle == 514
    assert leds.shows == 0


def test_a_frequency_is_the_channels_own_and_scales_duty_ns(bench):
    rig = Rig(bench, "IS31FL3236A")
    before = rig.models[0].frequency
    pwm = PWMChannel(rig.leds, 0)
    pwm.freq(1000)
    pwm.duty_ns(200_000)
    assert rig.lit() == {0: 51}
    assert (pwm.frequency, pwm.duty_ns()) == (1000, 200_000)
    pwm.init(freq=50, duty_ns=20_000_000)
    assert rig.lit() == {0: 255}
    assert rig.models[0].frequency == before


def test_ten_bit_duty_and_invert():
    leds = Frame(1, 16)
    pwm = PWMChannel(leds, 0, duty=1023)
    assert leds.buffer[0] == 65535
    pwm.duty(256)
    assert (leds.buffer[0], pwm.duty()) == (16400, 256)
    pwm.init(invert=True)
    assert (leds.buffer[0], pwm.duty_cycle) == (65535 - 16400, 16400)
    pwm.deinit()
    assert leds.buffer[0] == 0


def test_bad_arguments_change_nothing():
    leds = Frame(6)
    for index, error in ((6, ValueError), (-1, ValueError), (1.0, TypeError)):
        with pytest.raises(error, match="0 to 5"):
            PWMChannel(leds, index)
    pwm = PWMChannel(leds, 0, freq=500, duty_u16=257)
    for settings, error, message in (
        ({"duty_u16": 65536}, ValueError, "65535"),
        ({"duty_u16": -1, "freq": 9, "invert": True}, ValueError, "65535"),
        ({"duty_u16": 0.5}, TypeError, "65535"),
        ({"duty": 1024}, ValueError, "1023"),
        ({"duty_ns": 2_000_001}, ValueError, "duty_ns"),
        ({"freq": 0, "duty_u16": 0}, ValueError, "freq"),
    ):
        with pytest.raises(error, match=message):
            pwm.init(**settings)
    with pytest.raises(ValueError, match="65535"):
        pwm.duty_cycle = 65536
    assert (pwm.freq(), pwm.duty_u16(), leds.buffer[0], leds.shows) == (500, 257, 1, 1)
