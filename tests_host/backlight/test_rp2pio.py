"""State machines and instruction memory on CircuitPython."""

from array import array

import pytest

from backlight.rig import with_pio
from issi_led.is31bl3228 import IS31BL3228

pytestmark = with_pio("busio")

PULL = 0x80A0


@pytest.fixture
def held(bench, pio_from):
    """A list of things to deinit after the test."""
    things = []
    yield things
    release(things)


def release(things):
    while things:
        things.pop().deinit()


def gpio(number):
    import microcontroller

    return getattr(microcontroller.pin, "GPIO%d" % number)


def take_all(held, length, shared):
    """Start programs of `length` instructions until no more will start, and count them."""
    import rp2pio

    programs = [array("H", [PULL] * length) for _ in range(13)]
    for count in range(13):
        try:
            held.append(rp2pio.StateMachine(programs[0 if shared else count], frequency=100_000))
        except RuntimeError:
            return count
    pytest.fail("no chip has 13 state machines")


def test_with_none_free_it_falls_back_unless_pio_was_asked_for(held):
    take_all(held, 1, shared=True)
    with pytest.raises(RuntimeError, match="no PIO state machine is free"):
        IS31BL3228(gpio(7), method="pio")
    with IS31BL3228(gpio(7), level=3) as light:
        assert light.method == "bitbang"


def test_with_memory_full_it_falls_back(held):
    for length in (16, 8, 2, 1):  # a board's own drivers may have left an odd gap
        take_all(held, length, shared=False)
    with IS31BL3228(gpio(7), level=3) as light:
        assert light.method == "bitbang"


def test_two_backlights_share_one_instruction(held):
    held.append(IS31BL3228(gpio(7), method="pio"))
    held.append(IS31BL3228(gpio(8), method="pio"))
    blocks = take_all(held, 31, shared=False)  # one fits beside ours, and one in each other block
    release(held)
    assert take_all(held, 31, shared=False) == blocks


def test_a_hundred_rounds_give_everything_back(held):
    before = take_all(held, 8, shared=False)  # on a Pico, every machine and every instruction
    release(held)
    for _ in range(100):
        IS31BL3228(gpio(7), method="pio").deinit()
    assert take_all(held, 8, shared=False) == before


def test_a_pin_in_use_is_refused(held):
    held.append(IS31BL3228(gpio(7)))
    for method in ("pio", "bitbang", None):
        with pytest.raises(ValueError, match="in use"):
            IS31BL3228(gpio(7), method=method)


def test_state_machine_is_for_micropython(held):
    with pytest.raises(ValueError, match="state_machine must be None"):
        IS31BL3228(gpio(7), state_machine=0)
