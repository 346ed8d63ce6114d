"""A knob on an analogue pin."""

import pytest

pytestmark = pytest.mark.needs("shims")


def test_machine_adc_reads_what_the_test_set(bench):
    from machine import ADC, Pin

    assert ADC(26).read_u16() == 32768
    bench.set_analog(27, 65535)
    assert [ADC(source).read_u16() for source in (1, 27, Pin(27), "GP27")] == [65535] * 4
    assert ADC(0).read_u16() == 32768
    volts = ADC(ADC.CORE_TEMP).read_u16() * 3.3 / 65535
    assert round(27 - (volts - 0.706) / 0.001721) == 27  # the RP2040 datasheet's formula
    with pytest.raises(ValueError, match="ADC capabilities"):
        ADC(Pin(9))


def test_analog_in_owns_its_pin(bench):
    import analogio
    import board

    bench.set_analog(26, 1234)
    with analogio.AnalogIn(board.A0) as knob:
        assert (knob.value, knob.reference_voltage) == (1234, 3.3)
        with pytest.raises(ValueError, match="in use"):
            analogio.AnalogIn(board.GP26)
    with pytest.raises(ValueError, match="deinitialized"):
        print(knob.value)
    with pytest.raises(ValueError, match="Invalid pin"):
        analogio.AnalogIn(board.GP9)


def test_a_reading_follows_time_through_a_reset(bench):
    from machine import ADC

    bench.set_analog(28, lambda seconds: 1000 * seconds)
    bench.sleep(2000)
    bench.reboot()
    assert ADC(28).read_u16() == 2000

    def wait_for_the_knob():
        while ADC(28).read_u16() < 5000:
            pass

    bench.run(wait_for_the_knob, seconds=10)
    assert 4.99 < bench.seconds < 5.01


def test_a_bad_reading_is_named(bench):
    from machine import ADC

    with pytest.raises(ValueError, match="26 to 29, not 0"):
        bench.set_analog(0, 5)
    for reading in (-1, 65536, float("nan")):
        with pytest.raises(ValueError, match="GP26 must be 0 to 65535"):
            bench.set_analog(26, reading)
    with pytest.raises(TypeError, match="must be a number"):
        bench.set_analog(26, "high")
    bench.set_analog(26, lambda seconds: 70_000)
    with pytest.raises(ValueError, match="not 70000"):
        ADC(26).read_u16()
