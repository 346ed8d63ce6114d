"""The measurements of whole programs, tried on programs whose costs are known."""

from dataclasses import replace

import pytest

from issi_tools import targets
from issi_tools.benchmark import chips, programs
from issi_tools.benchmark.session import JobFailed, Session

pytestmark = pytest.mark.host


def bare(source):
    return programs.Program([], source, draw="", dim="", rest="", bus_error=False)


@pytest.fixture
def unix(micropython_exe):
    with targets.open_target("micropython") as target:
        yield Session(target)


@pytest.fixture(params=["micropython_uf2", "circuitpython_uf2"])
def pico(request):
    pytest.importorskip("rp2040py", reason="the emulator extra is not installed")
    with targets.open_target("emulator", request.getfixturevalue(request.param)) as target:
        yield Session(target)


@pytest.mark.parametrize("label", programs.ON_A_BUS)
def test_each_program_runs_to_its_end(unix, label):
    cost = programs.measure(unix, programs.ON_A_BUS[label])
    assert cost.kept > 5000
    assert cost.further is None if label == "chain" else 0 < cost.further < cost.kept


def test_a_program_that_misses_the_bus_error_fails(unix, monkeypatch):
    monkeypatch.setattr(unix, "refuse_next_write", lambda: None)
    with pytest.raises(targets.RemoteError, match="did not report the bus error"):
        programs.measure(unix, programs.ordinary(chips.IS31FL3196A))


def test_only_what_a_program_keeps_is_counted_and_only_its_own_time(pico):
    program = bare("import time\ntime.sleep(0.02)\nleds = bytearray(4000)")
    cost = programs.measure(pico, replace(program, rest="bytearray(9000)\n" * 5))
    assert cost.kept == pytest.approx(4000, abs=150)
    assert cost.further == pytest.approx(4000, abs=150)
    assert 19 < cost.start_ms < 30  # emulated time, which repeats itself
    assert cost.dim_ms < 0.1
    assert not pico.is_frozen()


def test_no_more_heap_is_left_free_than_was_asked_for(pico):
    assert programs.runs_within(pico, bare("leds = bytearray(18_000)"), 20_000)
    assert not programs.runs_within(pico, bare("leds = bytearray(20_000)"), 20_000)


def test_the_least_heap_is_the_first_step_that_is_enough(monkeypatch):
    monkeypatch.setattr(programs, "runs_within", lambda session, needs, free: free >= needs)
    assert programs.least_heap(None, 30_000) == 30_208
    with pytest.raises(JobFailed, match="ran out of memory"):
        programs.least_heap(None, 500_000)
