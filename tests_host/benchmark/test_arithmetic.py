"""From laps to figures, and from figures to verdicts."""

import pytest

from issi_tools.benchmark import report
from issi_tools.benchmark.goals import GOALS
from issi_tools.benchmark.jobs import FIRST_BRIGHTNESS, LEAST_HEAP, START
from issi_tools.benchmark.results import Results
from issi_tools.benchmark.timing import Lap, Timing, summarise, wire_us

pytestmark = pytest.mark.host

PICO = report.Setting("a Pico", "micropython", emulated=True, compiled=True)
BY_NAME = {goal.name: goal for goal in GOALS}


def timing(cpu_us, wire_us=0, allocated=None):
    return Timing(0, wire_us, cpu_us, cpu_us + wire_us, cpu_us + wire_us, allocated)


def judged(results, setting=PICO):
    goals = report.build(setting, results)["goals"]
    return {goal["name"]: (goal["value"], goal["verdict"]) for goal in goals}


def test_the_wire_takes_nine_clocks_a_byte_and_two_a_write():
    assert wire_us(Lap(0, 213, 21), 1_000_000) == 1959
    assert wire_us(Lap(0, 41, 2), 400_000) == 932.5


def test_cpu_time_is_without_the_wire_and_total_time_with_it():
    without_wire = [Lap(41_000, 10, 5), Lap(81_000, 20, 10)]
    with_wire = [Lap(131_000, 10, 5), Lap(261_000, 20, 10)]
    assert summarise(1e6, [without_wire], with_wire, stopwatch_us=1) == Timing(
        15, 150, 60, 195, 260
    )


def test_on_a_null_bus_the_wire_is_added_and_a_stray_round_ignored():
    rounds = [[Lap(ns, 10, 5)] for ns in (21_000, 900_000, 20_000)]
    assert summarise(1e6, rounds, stopwatch_us=1) == Timing(10, 100, 20, 120, 120)


@pytest.mark.parametrize(
    ("name", "value", "verdict"),
    [
        ("wire/IS31FL3766-12", 1.25, "aim"),
        ("wire/IS31FL3766-12", 1.40, "must"),
        ("wire/IS31FL3766-12", 1.401, "MISSED"),
        ("allocated", 0, "must"),
        ("allocated", 16, "MISSED"),
        ("keyboard/show", 9000, "reported"),
    ],
)
def test_verdicts(name, value, verdict):
    assert BY_NAME[name].verdict(value) == verdict


def test_each_goal_is_worked_out_from_its_own_cases():
    results = Results(
        frames={
            ("IS31FL3766-12", "ours", "full, dimmed"): timing(500, 2000, allocated=0),
            ("IS31FL3766-12", "ours", "unchanged, dimmed"): timing(50, allocated=16),
            ("IS31FL3766-12", "plain", "full"): timing(9000, 7000, allocated=999),
        },
        cases={
            ("pack", "ours"): timing(100, 2000),
            ("pack", "twin"): timing(1400, 2000),
            ("keyboard", "pixels"): timing(2000, 4000),
            ("keyboard", "buffers"): timing(1000, 4000),
        },
        heap={("IS31FL3236A-8", "ours"): (20_000, 1400), ("chain", "ours"): (34_000, None)},
        figures={
            ("least-heap", LEAST_HEAP): 36_352,
            ("program/IS31FL3766-12", START): 130,
            ("program/IS31FL3766-12", FIRST_BRIGHTNESS): 0.2,
            ("from-source", START): 900,
        },
        modules={"compile": {"a": True, "b": False}},
    )
    expected = {
        "wire/IS31FL3766-12": (1.25, "aim"),
        "wire/IS31FL3236A-8": (None, "not run"),
        "unchanged": (0.02, "aim"),
        "pack": (14, "reported"),
        "peer/full": (None, "circuitpython only"),
        "allocated": (16, "MISSED"),
        "heap/IS31FL3236A-8": (20_000, "must"),
        "heap/IS31FL3766-12": (None, "not run"),
        "heap/chain": (34_000, "aim"),
        "least-heap": (36_352, "MISSED"),
        "start": (130, "must"),
        "brightness": (0.2, "must"),
        "keyboard": (2, "must"),
        "compile": (1, "MISSED"),
    }
    assert expected.items() <= judged(results).items()


def test_nothing_passes_without_being_measured():
    verdicts = {verdict for _, verdict in judged(Results()).values()}
    assert verdicts == {"not run", "circuitpython only"}


@pytest.mark.parametrize(
    ("emulated", "compiled", "frozen", "verdict"),
    [
        (False, True, False, "judged on the emulator"),
        (True, False, False, "not from .mpy"),
        (True, True, True, "not from .mpy"),
    ],
)
def test_a_goal_is_judged_only_where_it_was_set(emulated, compiled, frozen, verdict):
    results = Results(heap={("IS31FL3236A-8", "ours"): (5000, 100)})
    setting = report.Setting("a board", "micropython", emulated, compiled, frozen=frozen)
    assert judged(results, setting)["heap/IS31FL3236A-8"] == (5000, verdict)
