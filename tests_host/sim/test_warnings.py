"""What runs here and fails on the board keeps running, with one warning that names the cure."""

import runpy
import warnings

import pytest

from issi_sim import firmwares
from issi_sim.errors import BoardWarning
from issi_tools import paths
from issi_tools.runner.advice import Advice
from issi_tools.runner.sources import Sources
from support.running import EMULATED, on

pytestmark = pytest.mark.host

MISTAKES = [
    ("import board", "board.I2C()", "board.STEMMA_I2C()"),
    ("import board", "board.SDA", "board.GP4"),
    ("import board", "from board import SCL", "board.GP5"),
    ("import machine, time", "time.monotonic()", "time.ticks_ms()"),
    ("import time as t; from machine import Pin", "t.monotonic_ns()", "time.ticks_us()"),
    ("import machine, time", "time.localtime().tm_hour", "time.localtime()[3]"),
    ("import machine, time", "time.strftime('%H', time.localtime())", "format the items"),
    ("import board, time", "time.sleep_ms(1)", "time.sleep(ms / 1000)"),
    ("import digitalio, time", "time.ticks_ms()", "supervisor.ticks_ms()"),
    ("import board, time", "time.time_ns()", "time.monotonic_ns()"),
    ("import board, gc", "gc.threshold(4096)", "gc.collect()"),
    ("import board, sys", "sys.print_exception(OSError())", "traceback.print_exception"),
]
SOUND = [
    "import board, time, gc; board.STEMMA_I2C(); time.monotonic(); gc.mem_free()",
    "from board import *; GP4",
    "import machine, time; time.sleep_ms(1); time.localtime()[3]",
    "import time, wiring; wiring.i2c(); time.monotonic(); time.ticks_ms()",
    "import board\ntry:\n from time import ticks_ms as t\nexcept ImportError:\n t = int\nt()",
    "import board, time\nif hasattr(time, 'sleep_ms'):\n time.sleep_ms(1)",
    "import machine, time; getattr(time, 'monotonic', time.ticks_ms)()",
    "import board\ntry:\n board.I2C()\nexcept AttributeError:\n pass",
    """import board
from issi_led.fade import Fade
from issi_led.is31fl3236a import IS31FL3236A
Fade(IS31FL3236A(board.STEMMA_I2C()), 255, 10).step()""",
]


def heard(bench, tmp_path, source):
    script = tmp_path / "program.py"
    script.write_text(source)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        bench.run(lambda: runpy.run_path(str(script)))
    return caught


@pytest.mark.parametrize("imports, call, cure", MISTAKES)
def test_the_bench_warns_once_at_the_line(bench, tmp_path, imports, call, cure):
    (warning,) = heard(bench, tmp_path, f"{imports}\n{call}\ndef again(): {call}\nagain()")
    assert warning.category is BoardWarning and cure in str(warning.message)
    assert (warning.filename, warning.lineno) == (str(tmp_path / "program.py"), 2)


@pytest.mark.parametrize("source", SOUND)
def test_a_sound_program_gets_no_warning(bench, tmp_path, source):
    bench.add("IS31FL3236A")
    assert heard(bench, tmp_path, source) == []
    script = tmp_path / "program.py"
    assert Advice(script, Sources(script)).warnings == {}


def test_a_function_is_judged_by_what_its_caller_imported(bench):
    import time

    def effect():
        return time.monotonic()

    def main():
        import machine  # noqa: F401

        effect()

    with pytest.warns(BoardWarning, match="MicroPython has no time.monotonic"):
        bench.run(main)


@pytest.mark.parametrize("platform, count", [("micropython", 1), ("blinka", 0)])
def test_an_installed_platform_decides(bench, tmp_path, platform, count):
    bench.install(platform)
    source = "import time; time.monotonic()"
    if platform == "blinka":
        source += "; import board; board.I2C(); board.SDA"
    assert len(heard(bench, tmp_path, source)) == count


def test_a_negative_sleep_beside_board_raises(bench, tmp_path):
    with pytest.raises(ValueError, match="seconds must be >= 0"):
        heard(bench, tmp_path, "import board, time; time.sleep(-1)")


@pytest.mark.parametrize(
    "imports, call, cure",
    [
        *MISTAKES,
        ("from board import *", "SCL", "board.GP5"),
        ("import board", "import machine", "board, busio and digitalio"),
        ("import board", "import utime", "CircuitPython has no utime"),
        ("import board", "import framebuf", "adafruit_framebuf"),
        ("import machine, time", "time.process_time()", "has only gmtime, localtime"),
    ],
)
def test_the_command_warns_once_at_the_line(play, recwarn, imports, call, cure):
    played = play(
        f"{imports}\ntry: {call}; int()\nexcept KeyboardInterrupt: pass\n{call}\nprint(7)"
    )
    (line,) = played.err.splitlines()
    assert "script.py:2: warning: " in line and cure in line
    assert played.code == 0 and "7\n" in played.out and not recwarn


@on()
def test_the_command_reads_the_scripts_own_modules(play, tmp_path):
    (tmp_path / "effects.py").write_text("import time\ndef wait():\n    time.sleep_ms(5)")
    (tmp_path / "other_port.py").write_text("import machine")
    played = play("""
        import board, effects, time
        try:
            import other_port
        except ImportError:
            pass
        effects.wait()
        print(time.localtime().tm_year)
        time.sleep(-1)
    """)
    assert played.err.count("warning") == 1
    assert "effects.py:3: warning: CircuitPython has no time.sleep_ms" in played.err
    assert played.out.startswith("2021") and "seconds must be >= 0" in played.err


@on()
def test_an_ordinary_micropython_program_runs(play):
    played = play("""
        import framebuf, gc, machine, sys, time
        year, month, day, hour, minute, second, weekday, yearday = time.localtime()
        time.sleep(-1)
        sys.print_exception(OSError("no chip"))
        print(gc.mem_free() > 0, machine.ADC(26).read_u16(), framebuf.GS8)
    """)
    assert played.out.startswith("OSError: no chip\nTrue 32768 6\n")
    assert (played.code, played.err) == (0, "")


def test_no_example_gets_a_warning():
    scripts = sorted(paths.EXAMPLES.glob("*.py"))
    assert len(scripts) > 10
    for script in scripts:
        assert Advice(script, Sources(script)).warnings == {}


@on(*EMULATED)
def test_the_lists_of_members_are_the_firmwares(play):
    played = play("""
        import gc, sys, time
        for module in (gc, sys, time):
            print(*sorted(name for name in dir(module) if name[0] != "_"))
    """)
    members = firmwares.MEMBERS[play.where.removesuffix("_uf2")]
    expected = [" ".join(sorted(names.split())) for names in members.values()]
    assert played.out.splitlines()[:3] == expected
