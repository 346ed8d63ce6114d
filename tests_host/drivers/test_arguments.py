"""A bad argument names the legal values, and changes nothing."""

import pytest

from drivers.rig import CHIPS, MATRIX_CHIPS, SCANNERS, SETUPS, Chip, build, cases, traffic

NAN, INFINITY = float("nan"), float("inf")
NOT_NUMBERS = (NAN, INFINITY, -INFINITY, "1", True, 1j)

# The values to refuse, and a word that the error must have.
SETTINGS = {
    "brightness": ((-0.01, 1.01, 255, None, (1,)) + NOT_NUMBERS, "0 to 1"),
    "limit_ma": ((-1, (1,)) + NOT_NUMBERS, "limit_ma"),
    "current_ma": ((-1, 41, None) + NOT_NUMBERS, "current_ma"),
    "frequency": ((0, -1, 1234, (3000,)) + NOT_NUMBERS, "frequency"),
    "gamma": (
        (0, -1, 11, None, (), (0,), (1, 255), (0, 254), (0, 9, 8, 255), (0, 256), (0, 1.5, 255))
        + NOT_NUMBERS,
        "gamma",
    ),
    "scales": (
        (1, None, (), (1, 1.01), (-0.1,), (1, NAN), (1, None), "1", (1,) * 37, (True,)),
        "scale",
    ),
}


@pytest.mark.parametrize("setup", cases(CHIPS, 1))
@pytest.mark.parametrize("name", SETTINGS)
def test_bad_settings(bench, setup, name):
    chip = Chip(bench, bench.i2c(), setup, gamma=2, brightness=0.5, scales=(0, 1), limit_ma=40)
    leds = chip.leds
    chip.draw(1)
    leds.show()
    before = getattr(leds, name)
    values, word = SETTINGS[name]
    sent = bench.transactions
    for value in values:
        with pytest.raises((ValueError, TypeError), match=word):
            setattr(leds, name, value)
    with pytest.raises((ValueError, TypeError), match=word):
        build(setup, chip.i2c, **{name: values[0]})
    leds.show()
    assert getattr(leds, name) == before and bench.transactions == sent
    leds.restore()
    chip.check()


@pytest.mark.parametrize("setup", cases(CHIPS + MATRIX_CHIPS, 1))
def test_bad_keywords_leave_a_lit_chip_alone(bench, i2c, setup):
    model = bench.add(SETUPS[setup][0], dirty=1)
    for keywords, word in (
        ({"frame_bits": 12}, "16"),
        ({"frame_bits": "8"}, "16"),
        ({"pwm_bits": 9}, "8"),
        ({"max_transfer": 1}, "2"),
        ({"max_transfer": 8.0}, "2"),
        ({"reset": "no"}, "False"),
        ({"sdb": 6}, "Pin"),
        ({"brightnes": 0.5}, "brightnes"),
        ({"draw_ma": 5}, "draw_ma"),
        ({"asleep": True}, "asleep"),
    ):
        with pytest.raises((ValueError, TypeError), match=word):
            build(setup, i2c, **keywords)
    for address in (model.address << 1, 0, -1, "0x3C", None, float(model.address)):
        with pytest.raises((ValueError, TypeError), match="0x%02X" % model.address):
            build(setup, i2c, address)
    for bus in (None, 0):
        with pytest.raises(TypeError, match="I2C"):
            build(setup, bus)
    assert bench.transactions == 0


def test_an_8_bit_address_is_recognised(i2c):
    with pytest.raises(ValueError, match="8-bit"):
        build("3236A", i2c, 0x78)


@pytest.mark.parametrize("setup", ["3236A", "3240"])
def test_a_resistor_under_2_kilohms_is_refused(bench, i2c, setup):
    for r_ext in (1999, 3.3, 0, NAN, "3k3", None):
        with pytest.raises((ValueError, TypeError), match="2000"):
            build(setup, i2c, r_ext=r_ext)
    assert bench.transactions == 0


@pytest.mark.parametrize("setup", cases(CHIPS, 1))
def test_what_is_fixed_cannot_be_set(bench, setup):
    leds = Chip(bench, bench.i2c(), setup).leds
    for name in (
        "address",
        "frame_bits",
        "pwm_bits",
        "max_transfer",
        "pusher",
        "draw_ma",
        "asleep",
    ):
        before = getattr(leds, name)
        with pytest.raises(AttributeError):
            setattr(leds, name, 16)
        assert getattr(leds, name) == before


@pytest.mark.parametrize("setup", SCANNERS)
def test_a_bad_list_of_fitted_leds(bench, setup):
    chip = Chip(bench, bench.i2c(), setup)
    for only in (3, (chip.count,), (-1,), (1.0,), "12"):
        with pytest.raises((ValueError, TypeError, IndexError), match="only"):
            chip.leds.faults(only)
    sent = bench.transactions
    assert not chip.leds.faults(()) and traffic(bench, chip.leds.show) == (0, 0)
    assert bench.transactions == sent
