"""A script's life under the runner: its chips, its output, its reboots and its end."""

import io
import sys

import pytest

from issi_tools.errors import CommandError, UsageError
from issi_tools.runner import stopper
from issi_tools.runner.job import Fault
from issi_tools.targets import ChipSpec
from support.running import EMULATED, SHIMMED, on

pytestmark = pytest.mark.host

ONE_LED = """\
import time, wiring
from issi_led.is31fl3236a import IS31FL3236A
leds = IS31FL3236A(wiring.i2c())
leds[2] = 255
leds.show()
"""


@on()
def test_attaches_what_each_driver_asks_for(play):
    played = play("""
        import machine, wiring
        from issi_led.is31bl3228 import IS31BL3228
        from issi_led.is31fl3236 import IS31FL3236
        from issi_led.is31fl3236a import IS31FL3236A
        for leds in (
            IS31FL3236A(wiring.i2c(), r_ext=7605),
            IS31FL3236A(machine.I2C(1, sda=machine.Pin(2), scl=machine.Pin(3))),
            IS31FL3236(wiring.i2c(), address=0x3F),
        ):
            leds[0] = 255
            leds.show()
        IS31BL3228(machine.Pin(11), level=14)
    """)
    assert played.chips == [
        "IS31FL3236A 0x3C",
        "IS31FL3236A 0x3C on bus 1",
        "IS31FL3236 0x3F",
        "IS31BL3228A GP11",
    ]
    assert played.frames[-1].ma == pytest.approx([10, 23, 23, 80], rel=0.01)


@on()
def test_a_circuitpython_script_gets_circuitpython_wiring_and_its_sdb_is_wired(play):
    played = play("""
        import time, digitalio, wiring
        from issi_led.is31fl3236a import IS31FL3236A
        sdb = digitalio.DigitalInOut(wiring.SDB)
        leds = IS31FL3236A(wiring.i2c(), sdb=sdb)
        leds.fill(255)
        leds.show()
        time.sleep(0.1)
        sdb.value = False
    """)
    assert played.code == 0 and all(played.ma()[-2]) and not any(played.ma()[-1])


def test_chips_behind_a_multiplexer(play):
    played = play("""
        import board, busio
        from adafruit_tca9548a import TCA9548A
        from issi_led.is31fl3236a import IS31FL3236A
        mux = TCA9548A(busio.I2C(board.GP5, board.GP4))
        for channel in (0, 5):
            leds = IS31FL3236A(mux[channel])
            leds[channel] = 255
            leds.show()
    """)
    assert played.chips == ["IS31FL3236A 0x3C on channel 0", "IS31FL3236A 0x3C on channel 5"]
    assert [[bool(ma) for ma in played.ma(n)[-1]].index(True) for n in (0, 1)] == [0, 5]


@on()
def test_listed_chips_are_there_from_the_start_and_are_the_only_ones(play):
    script = "import wiring\nprint(wiring.i2c().scan())\n" + ONE_LED
    played = play(script, chips=[ChipSpec("IS32FL3240", 0x35)])
    assert played.out.startswith("[53]\n") and played.chips == ["IS32FL3240 0x35"]
    assert played.code == 1 and "OSError" in played.err


@on()
def test_a_bad_address_is_the_drivers_to_explain(play):
    played = play(ONE_LED.replace("i2c()", "i2c(), 0x78"))
    assert played.code == 1 and "ValueError" in played.err and not played.chips
    assert "issi_led" in played.err and "issi_sim" not in played.err


@on()
def test_imports_from_beside_the_script(play, tmp_path):
    (tmp_path / "wiring.py").write_text("NAME = 'mine'")
    (tmp_path / "helper.py").write_text("from shapes.round import SIDES")
    (tmp_path / "lib" / "shapes").mkdir(parents=True)
    (tmp_path / "lib" / "shapes" / "round.py").write_text("SIDES = 1")
    script = (
        "import sys, helper, wiring\nprint(wiring.NAME, helper.SIDES, __name__, sys.argv[1:], '°')"
    )
    assert play(script, arguments=["-x", "a b"]).out.startswith("mine 1 __main__ ['-x', 'a b'] °\n")


def test_the_host_is_left_as_it_was(play):
    from issi_led.pixels import Pixels

    before = sys.argv[:], sys.path[:], sys.meta_path[:], Pixels.__init__
    play(ONE_LED)
    assert before == (sys.argv, sys.path, sys.meta_path, Pixels.__init__)
    assert sys.modules["issi_led.pixels"].Pixels is Pixels and "wiring" not in sys.modules


@on(*SHIMMED, *EMULATED)
def test_a_traceback_starts_in_the_script(play, tmp_path):
    played = play(ONE_LED + "print('before')\n1 / 0")
    lines = played.err.splitlines()
    assert played.code == 1 and played.out.startswith("before\n") and "failed" in played.out
    assert lines[1].startswith(f'  File "{tmp_path / "script.py"}", line 7')
    assert lines[-1].startswith("ZeroDivisionError") and "runner" not in played.err
    assert played.ma()[-1][2] > 22


@on()
def test_a_syntax_error_names_its_line(play, tmp_path):
    played = play("x = 1\ndef (:\n")
    assert played.code == 1 and 'script.py", line 2' in played.err and "SyntaxError" in played.err
    assert "runner" not in played.err and played.out == ""


@on()
@pytest.mark.parametrize(("status", "code", "err"), [("", 0, ""), (3, 3, ""), ("'no'", 1, "no\n")])
def test_sys_exit_is_the_exit_code(play, status, code, err):
    played = play(f"import sys\nsys.exit({status})")
    assert (played.code, played.err) == (code, err)


@on()
def test_a_broken_datasheet_rule_fails_the_run(play):
    played = play(ONE_LED.replace("i2c()", "i2c(1_000_000)"))
    assert played.code == 1 and "DatasheetError: IS31FL3236A" in played.err


@on(*EMULATED)
def test_a_broken_datasheet_rule_fails_an_emulated_run(play):
    with pytest.raises(CommandError, match="DatasheetError: IS31FL3236A"):
        play(ONE_LED.replace("i2c()", "i2c(1_000_000)"))


@on(*SHIMMED, *EMULATED)
def test_seconds_freezes_the_light_before_any_clean_up(play):
    played = play(ONE_LED + "with leds:\n  while True:\n    time.sleep(5)", seconds=1.23)
    assert played.code == 0 and "was stopped after 1.23 s" in played.out and not played.err
    assert played.ma()[-1][2] > 22


@on()
@pytest.mark.parametrize("body", ["pass", "try:\n    time.sleep(1)\n  except:\n    pass"])
def test_seconds_ends_a_script_that_will_not_listen(play, body, monkeypatch):
    monkeypatch.setattr(stopper, "_STALL_SECONDS", 1.0)
    played = play(ONE_LED + "while True:\n  " + body, seconds=0.1)
    assert played.code == 0 and "was stopped" in played.out and played.ma()[-1][2] > 22


@on()
@pytest.mark.parametrize("how", ["reset()", "deepsleep(300)"])
def test_a_reboot_restarts_the_script_and_leaves_the_chip(play, how, tmp_path):
    (tmp_path / "counter.py").write_text("runs = []")
    played = play(f"""
        import machine, time, wiring, counter
        from issi_led.is31fl3236a import IS31FL3236A
        counter.runs.append(1)
        print(len(counter.runs))
        first = machine.reset_cause() == machine.PWRON_RESET
        leds = IS31FL3236A(wiring.i2c(), reset=first)
        if first:
            leds[2] = 255
            leds.show()
            time.sleep(0.1)
            machine.{how}
    """)
    assert played.code == 0 and played.out.startswith("1\n1\n")
    assert played.chips == ["IS31FL3236A 0x3C"] and played.ma()[-1][2] > 22


@on()
def test_a_breath_is_shown_after_the_script_has_ended(play):
    played = play(
        """
        import wiring
        from issi_led.is31fl3196a import IS31FL3196A
        leds = IS31FL3196A(wiring.i2c())
        leds.fill(255)
        leds.breathe(0, rise_ms=520)
        leds.show()
        """,
        seconds=1,
    )
    assert played.frames[-1].seconds == 1 and max(ma[0] for ma in played.ma()) > 17


@on()
def test_bus_load_is_the_share_of_time_on_the_wire(play):
    played = play(
        """
        import time, wiring
        i2c = wiring.i2c(100_000)
        while True:
            i2c.writeto(0x3C, b"\\x01" + bytes(9))  # 11 bytes of 9 clocks: 1 ms
            time.sleep(0.003)
        """,
        chips=[ChipSpec("IS31FL3236A")],
        seconds=0.6,
    )
    assert played.frames[-1].bus_load == pytest.approx(0.25, abs=0.01)


def test_the_light_is_shown_while_the_script_waits_for_input(play, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("7\n"))
    played = play(ONE_LED + "leds.fill(0)\nleds[int(input('LED? '))] = 255\nleds.show()")
    assert [ma.index(max(ma)) for ma in played.ma()] == [2, 7] and played.out.startswith("LED? ")


def test_a_fault_goes_to_the_chip_that_it_names(play):
    script = ONE_LED + "more = IS31FL3236A(wiring.i2c(), 0x3D)\nmore[2] = 255\nmore.show()"
    played = play(script, faults=[Fault("open", (2,), 0x3D)])
    assert played.ma(0)[-1][2] > 22 and played.ma(1)[-1][2] == 0


@on()
def test_a_fault_that_fits_nothing_is_an_error(play):
    with pytest.raises(UsageError, match="open:36: the IS31FL3236A has LEDs 0 to 35"):
        play(ONE_LED + "while True:\n  time.sleep(1)", faults=[Fault("open", (36,))])
    with pytest.raises(UsageError, match="no such chip; the script's chips: IS31FL3236A 0x3C"):
        play(ONE_LED, faults=[Fault("open", (1,), 0x60)])


@on(*SHIMMED, "circuitpython_uf2")
def test_trace_and_vcd(play, tmp_path):
    script = ONE_LED.replace("i2c()", "i2c(), sdb=wiring.SDB") + "print('done')"
    played = play(script, trace=True, vcd=tmp_path / "bus.vcd")
    *_, pwm, update = played.out.partition("done\n")[0].splitlines()
    assert pwm.endswith("PWM OUT3: 03 FF") and update.endswith("update: 25 00")
    recorded = (tmp_path / "bus.vcd").read_text()
    assert all(f" {wire} $end" in recorded for wire in ("SCL", "SDA", "GP6"))
    assert recorded.count("\n#") > 2 * 9 * played.session.wire_bytes


@on()
@pytest.mark.parametrize("chips", [(), [ChipSpec("IS31FL3196A", at) for at in (0x64, 0x65, 0x67)]])
def test_a_follower_is_wired_to_a_leader_and_other_chips_are_not(play, chips):
    script = """
        import time, wiring
        from issi_led.is31fl3196a import IS31FL3196A
        i2c = wiring.i2c()
        follower = IS31FL3196A(i2c, follower=True)
        leader, loner = IS31FL3196A(i2c, 0x65), IS31FL3196A(i2c, 0x67)
        for leds in (leader, follower, loner):
            leds[0] = 255
            leds.breathe(0, rise_ms=1040)
            leds.show()
        time.sleep(0.52)
        leader.sleep()
    """
    played = play(script, seconds=1.04, chips=chips)
    assert played.code == 0
    assert played.frames[-1].ma == pytest.approx([10, 0, 20], abs=0.5)
