"""The rp2 and rp2pio shims themselves, and the boards that only they can stand in for."""

from array import array

import adafruit_pioasm
import pytest

from backlight.rig import PIN
from issi_led.is31bl3228 import IS31BL3228
from issi_sim import Bench
from issi_sim.shims import pio

pytestmark = pytest.mark.host

KINDS = pytest.mark.parametrize("kind", ["machine", "busio"])


@KINDS
def test_backlights_leave_wifi_its_state_machine_and_program(bench, kind):
    hardware = pio.of(bench)
    hardware.start_wifi()
    chips = [bench.add("IS31BL3228A", pin=10 + n) for n in range(8)]
    lights = [IS31BL3228(bench.pin(10 + n, kind), level=n + 1) for n in range(8)]
    assert [light.method for light in lights] == ["pio"] * 7 + ["bitbang"]
    assert [chip.level for chip in chips] == [1, 2, 3, 4, 5, 6, 7, 8]
    assert hardware.running == [0, 1, 2, 3, 5, 6, 7]
    assert hardware.free_words == [31, 25]
    for light in lights:
        light.deinit()
    assert hardware.wifi_works and hardware.free_words == [32, 26]


def test_wifi_can_start_after_a_backlight_has_looked_round(bench):
    import rp2

    filler = [array("H", [0x80A0] * 32), -1, -1, -1, 0, 0, None, None, None]
    rp2.PIO(1).add_program(filler)
    IS31BL3228(PIN, method="pio")
    assert [machine.owner for machine in pio.of(bench).machines].count("rp2") == 1
    pio.of(bench).start_wifi()
    assert pio.of(bench).wifi_works


def test_wifi_is_as_fragile_as_on_a_pico_w(bench):
    import rp2

    pio.of(bench).start_wifi()
    with pytest.raises(ValueError, match="claimed by external resource"):
        rp2.StateMachine(4)
    with pytest.raises(RuntimeError, match="state machine 4 is in use"):
        IS31BL3228(PIN, state_machine=4)
    rp2.PIO(1).remove_program()
    assert not pio.of(bench).wifi_works


@KINDS
def test_the_third_block_of_an_rp2350_is_used(bench, kind):
    pio.of(bench).add_third_block()
    chips = [bench.add("IS31BL3228A", pin=10 + n) for n in range(12)]
    for n in range(12):
        IS31BL3228(bench.pin(10 + n, kind), level=n + 1, method="pio")
    assert [chip.level for chip in chips] == list(range(1, 13))
    assert pio.of(bench).free_words == [31, 31, 31]


@pytest.mark.parametrize("hz", [18_000_000, 48_000_000, 300_000_000])
def test_pio_stays_in_time_when_the_cpu_clock_changes(bench, hz):
    import machine

    chip = bench.add("IS31BL3228A", pin=PIN)
    light = IS31BL3228(PIN, method="pio")
    machine.freq(hz)
    for level in (1, 2, 0, 3):
        light.level = level
    bench.sleep(1)
    assert chip.levels == [0, 1, 2, 0, 3]
    assert all(1000 <= ns <= 30_000 for _, ns in chip.phases)


@KINDS
def test_both_firmwares_load_the_same_instruction(bench, kind):
    IS31BL3228(bench.pin(PIN, kind), method="pio")
    assert pio.of(bench).blocks[1].memory[31:] == list(adafruit_pioasm.assemble("out pins, 1"))


@KINDS
def test_backlights_left_running_do_not_crowd_later_benches(kind):
    for _ in range(10):
        with Bench() as bench:
            chip = bench.add("IS31BL3228A", pin=PIN)
            IS31BL3228(bench.pin(PIN, kind), level=4, method="pio")
            assert chip.level == 4 and pio.of(bench).free_words == [32, 31]


@KINDS
def test_a_backlight_made_at_import_time_moves_to_the_next_bench(kind):
    with Bench() as first:
        light = IS31BL3228(first.pin(PIN, kind), method="pio")
    with Bench() as second:
        chip = second.add("IS31BL3228A", pin=PIN)
        light.level = 4
        assert chip.levels == [0, 4]


@KINDS
def test_a_reset_stops_pio_and_the_light(bench, kind):
    chip = bench.add("IS31BL3228A", pin=PIN)
    for _ in range(10):
        IS31BL3228(bench.pin(PIN, kind), level=4, method="pio")
        bench.reboot()
        bench.sleep(1)
    assert chip.levels == [0] + [4, 0] * 10


def test_a_users_own_program_runs_with_its_delays_and_side_set(bench):
    import rp2

    @rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW)
    def pulses():
        pull().side(0)  # noqa: F821
        mov(x, osr).side(0)  # noqa: F821
        label("again")  # noqa: F821
        nop().side(1)[2]  # noqa: F821
        jmp(x_dec, "again").side(0)[6]  # noqa: F821

    machine = rp2.StateMachine(0, pulses, freq=1_000_000, sideset_base=bench.pin(9))
    machine.put(2)
    bench.sleep(1)
    assert bench.edges(9) == []
    machine.active(1)
    bench.sleep(1)
    times = [ns for ns, _ in bench.edges(9)]
    assert [ns - times[0] for ns in times] == [0, 3000, 10_000, 13_000, 20_000, 23_000]


def test_what_the_emulator_cannot_run_is_refused_and_never_run_wrongly(bench):
    import rp2

    @rp2.asm_pio()
    def reads():
        wait(1, pin, 0)  # noqa: F821

    rp2.StateMachine(0, reads, freq=1_000_000, in_base=bench.pin(9)).active(1)
    with pytest.raises(NotImplementedError, match="reading pins"):
        bench.sleep(1)


def test_a_put_that_could_never_end_says_so(bench):
    import rp2

    machine = rp2.StateMachine(0, rp2.asm_pio()(lambda: pull()))  # noqa: F821
    with pytest.raises(RuntimeError, match="waits for ever"):
        machine.put(bytes(5))
