"""pytest runs the project in sample/ on each kind of target, and reports as usual."""

import re
from pathlib import Path

import pytest

pytestmark = pytest.mark.host

CHECKS = Path(__file__).parent / "sample" / "checks"


def place(file, text):
    """Where `text` first stands, as a traceback gives it."""
    lines = (CHECKS / file).read_text(encoding="utf-8").splitlines()
    return f"{file}:{next(n for n, line in enumerate(lines, 1) if text in line)}"


@pytest.fixture(scope="module")
def session(way, run_pytest):
    return run_pytest(*way.options, "-k", "passing or failing")


def test_every_shape_of_test_passes(session):
    passed = {name for name, result in session.tests.items() if result.outcome == "passed"}
    written = re.findall(r"def (test_\w+)", (CHECKS / "check_passing.py").read_text("utf-8"))
    expected = set(written) - {"test_host_method", "test_needs_a_wired_chip"}
    assert {name.partition("[")[0] for name in passed} == expected, session.output
    assert len(passed) == 22, session.output


def test_header_and_summary_say_what_ran_where(session):
    where = re.search(r"^target: ((?:Micro|Circuit)Python \d.* on the .*)$", session.output, re.M)
    assert f"33 tests ran on {where[1]}; deselected for want of: host 1, chip 1" in session.output
    assert "9 failed, 22 passed, 1 skipped, 6 deselected, 1 xfailed, 1 error" in session.output
    assert session.code == 1


def test_fixtures_are_set_up_and_torn_down_on_the_target(session):
    assert "set up 2\nbody 2\ntorn down 2\n" in session.tests["test_fixture[2]"].printed


def test_a_failed_assert_shows_its_source_values_message_and_prints(session):
    result = session.tests["test_comparison"]
    assert result.message.startswith("AssertionError: the message\nassert [1, 2, 3] == [1, 5, 3]")
    assert "At index 1 diff: 2 != 5" in result.message
    assert "levels = [1, 2, 3]" in result.report
    assert "said on the target" in result.printed


def test_the_condition_that_failed_is_the_one_shown(session):
    result = session.tests["test_second_condition"]
    assert result.message == "assert 0 <= 300 < 256"
    assert place("check_failing.py", "assert level > 0") in result.report


def test_a_traceback_runs_through_the_helper(session):
    report = session.tests["test_in_a_helper"].report
    assert place("check_failing.py", "divide(1, 0)") in report
    assert report.endswith(place("helpers.py", "a // b") + ": ZeroDivisionError")
    assert "issi_runner" not in report and "remote_tests" not in report


@pytest.mark.parametrize(
    "test, outcome, text",
    [
        ("test_call", "failure", "assert divide(1, 2)"),
        ("test_does_not_raise", "failure", "DID NOT RAISE"),
        ("test_wrong_message", "failure", "'level' does not match 'gamma'"),
        ("test_breaks_a_datasheet_rule", "failure", "undocumented register 4Ch"),
        ("test_keyboard_interrupt", "failure", "KeyboardInterrupt"),
        ("test_exits", "failure", "SystemExit"),
        ("test_host_fixture", "error", "tmp_path is the host's; mark the test with"),
        ("test_skips", "skipped", "for a reason"),
    ],
)
def test_outcomes(session, test, outcome, text):
    assert session.tests[test].outcome == outcome
    assert text in session.tests[test].message


def test_a_hung_test_and_a_reset_fail_clearly(way, run_pytest):
    session = run_pytest(*way.options, "--target-timeout=2", "checks/check_trouble.py")
    hung, reset = session.tests["test_hangs"], session.tests["test_resets"]
    assert re.search("the test hung: .* was still busy after 2 s", hung.message)
    assert "while True:" in hung.report
    assert session.tests["test_after_the_hang"].outcome == "passed"
    # The emulator's pty outlives a reset, as the port of a board with a UART bridge does.
    assert re.search(r"crashed \(SIGABRT\)|was reset", reset.message)
    assert session.tests["test_after_the_reset"].outcome == "passed"
