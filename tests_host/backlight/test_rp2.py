"""State machines and instruction memory on MicroPython."""

import pytest

from backlight.rig import PIN, with_pio
from issi_led.is31bl3228 import IS31BL3228

pytestmark = with_pio("machine")


class Others:
    """The rest of a program, which uses PIO too."""

    def __init__(self):
        import rp2

        self.rp2 = rp2
        self.count = 12 if self.has_block(2) else 8
        self.blocks = range(self.count // 4)
        self.loaded = []
        self.lights = []

    def has_block(self, block):
        try:
            self.rp2.PIO(block)
        except ValueError:
            return False
        return True

    def program(self, length=1):
        def waits():
            for _ in range(length):
                pull()  # noqa: F821

        return self.rp2.asm_pio()(waits)

    def load(self, block, length=1):
        program = self.program(length)
        self.rp2.PIO(block).add_program(program)
        self.loaded.append((block, program))
        return program

    def fill(self, block, leave=0):
        # In two, as the firmware's own mask overflows at 32 instructions.
        self.load(block, 16)
        self.load(block, 16 - leave)

    def set_up(self, number, active):
        machine = self.rp2.StateMachine(number, self.load(number // 4), freq=100_000)
        machine.active(active)
        return machine

    def running(self):
        return [n for n in range(self.count) if self.rp2.StateMachine(n).active()]

    def light(self, **options):
        self.lights.append(IS31BL3228(PIN, **options))
        return self.lights[-1]

    def clean_up(self):
        for light in self.lights:
            light.deinit()
        for number in range(self.count):
            self.rp2.StateMachine(number).active(0)
        for block, program in self.loaded:
            self.rp2.PIO(block).remove_program(program)
        # Registers outlive a soft reset. These now say that a backlight was the last user.
        for number in range(self.count):
            IS31BL3228(PIN, state_machine=number).deinit()


@pytest.fixture
def others(bench, pio_from):
    if pio_from == "firmware" and wifi_board():
        pytest.skip("these tests take every state machine, and Wi-Fi may have one")
    others = Others()
    yield others
    others.clean_up()


def wifi_board():
    import sys

    return " W " in sys.implementation._machine


def is_high():
    from machine import Pin

    return Pin(PIN)() == 1


def test_it_takes_the_highest_free_state_machine(others):
    top = others.count - 1
    others.set_up(top, active=True)
    assert others.light(level=3).method == "pio"
    assert others.running() == [top - 1, top]
    assert is_high()


def test_it_passes_over_one_that_is_set_up_but_not_yet_started(others):
    others.set_up(others.count - 1, active=False)
    others.light()
    assert others.running() == [others.count - 2]


def test_a_stopped_one_will_do_when_there_is_no_other(others):
    for number in range(others.count):
        others.set_up(number, active=number != 2)
    assert others.light().method == "pio"
    assert 2 in others.running()


def test_it_takes_the_one_named(others):
    light = others.light(state_machine=1, level=3)
    assert others.running() == [1] and is_high()
    with pytest.raises(RuntimeError, match="state machine 1 is in use"):
        others.light(state_machine=1)
    light.deinit()
    assert others.running() == [] and not is_high()


def test_a_bad_state_machine_names_the_legal_ones(others):
    legal = "0 to %d" % (others.count - 1)
    for error, named in ((ValueError, -1), (ValueError, others.count), (TypeError, "0")):
        with pytest.raises(error, match=legal):
            others.light(state_machine=named)


def test_with_none_free_it_falls_back_unless_pio_was_asked_for(others):
    for number in range(others.count):
        others.set_up(number, active=True)
    with pytest.raises(RuntimeError, match="no PIO state machine is free"):
        others.light(method="pio")
    assert others.light(level=3).method == "bitbang"
    assert is_high()
    for block in others.blocks:
        others.load(block, 28)  # looking for a place left no program behind


def test_with_memory_full_it_tries_another_block_then_falls_back(others):
    for block in others.blocks[1:]:
        others.fill(block)
    light = others.light()
    assert others.running() == [3]
    with pytest.raises(RuntimeError, match="block is full"):
        others.light(state_machine=4)
    light.deinit()
    others.fill(0)
    assert others.light().method == "bitbang"


def test_four_backlights_share_one_instruction_until_the_last_goes(others):
    others.fill(0, leave=1)
    lights = [others.light(state_machine=number) for number in range(4)]
    for light in lights[:3]:
        light.deinit()
    with pytest.raises(OSError):
        others.load(0)
    assert others.running() == [3]
    lights[3].deinit()
    others.load(0)


def test_a_hundred_rounds_give_all_memory_back(others):
    for _ in range(100):
        IS31BL3228(PIN, method="pio").deinit()
    assert others.running() == []
    for block in others.blocks:
        others.fill(block)


def test_a_state_machine_that_other_code_takes_over_is_reported_and_left_to_it(others):
    light = others.light(state_machine=0, level=5)
    thief = others.set_up(0, active=True)
    with pytest.raises(OSError, match="turned off: other code took state machine 0"):
        light.level = 3
    assert light.level == 0 and not is_high()
    light.deinit()
    assert thief.active() and thief.tx_fifo() == 0
    others.load(0, 30)
    others.load(0, 1)  # where ours was


@pytest.mark.parametrize("overwritten", [False, True])
def test_it_outlives_the_removal_of_every_program(bench, others, overwritten):
    chip = bench.add("IS31BL3228A", pin=PIN)
    light = others.light(state_machine=0, level=5)
    others.rp2.PIO(0).remove_program()
    if overwritten:
        others.load(0, 2)
    for level in (9, 0, 3):
        light.level = level
        assert chip.level == level
    light.deinit()
    others.load(0, 16)
    others.load(0, 14)
    if overwritten:
        with pytest.raises(OSError):  # the other program still has all its memory
            others.load(0)


def test_a_new_one_after_the_removal_of_every_program(bench, others):
    import machine

    chip = bench.add("IS31BL3228A", pin=PIN)
    with IS31BL3228(machine.Pin(PIN + 1), state_machine=1, level=5) as first:
        others.rp2.PIO(0).remove_program()
        others.load(0, 2)
        others.light(state_machine=0, level=9)
        assert chip.level == 9
        first.level = 0
        assert not machine.Pin(PIN + 1)()
        others.load(0, 16)
        others.load(0, 13)  # the two share one instruction again


def test_with_no_room_to_load_it_again_the_light_goes_off_and_says_so(others):
    light = others.light(state_machine=0, level=5)
    others.rp2.PIO(0).remove_program()
    others.fill(0)
    with pytest.raises(OSError, match="turned off: other code took"):
        light.level = 9
    assert light.level == 0 and not is_high() and others.running() == []


@pytest.mark.parametrize("number", [0, 1])
def test_deinit_does_not_free_the_program_that_took_its_place(others, number):
    light = others.light(state_machine=0, level=5)
    others.rp2.PIO(0).remove_program()
    others.set_up(number, active=True)
    light.deinit()
    assert others.running() == [number]
    others.load(0, 16)
    others.load(0, 15)
    with pytest.raises(OSError):
        others.load(0)


def test_a_restarted_state_machine_works_and_a_stopped_one_is_reported(bench, others):
    chip = bench.add("IS31BL3228A", pin=PIN)
    light = others.light(state_machine=0, level=5)
    others.rp2.StateMachine(0).restart()
    light.level = 9
    assert chip.level == 9
    others.rp2.StateMachine(0).active(0)
    with pytest.raises(OSError, match="turned off"):
        light.level = 3
    assert light.level == 0 and not is_high()
