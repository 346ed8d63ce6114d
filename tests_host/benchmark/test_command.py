"""`issi-led bench` as a user runs it. Only exact figures are checked, never a time."""

import json

import pytest

from issi_tools import cli
from issi_tools.benchmark import session
from issi_tools.benchmark.board import timed

pytestmark = pytest.mark.host


@pytest.fixture
def bench_json(capsys, monkeypatch):
    monkeypatch.setattr(session, "ROUNDS", {**session.ROUNDS, "host": 1, "micropython": 1})

    def run(*arguments):
        assert cli.main(["bench", "--json", *map(str, arguments)]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def column(report, driver, key):
    return {row["frame"]: row[key] for row in report["frames"] if row["driver"] == driver}


@pytest.mark.parametrize(
    ("job", "full"),
    [("3236A-8/ours", 41), ("3196A-8/ours", 21), ("3766-12/ours", 213), ("3240-16/ours", 71)],
)
def test_a_full_frame_is_really_full(bench_json, job, full):
    sent = column(bench_json("--only", job), "python", "wire_bytes")
    assert sent["full"] == sent["full, dimmed"] == full
    assert sent["unchanged"] == sent["unchanged, dimmed"] == 0
    assert 0 < sent["one LED"] < full


@pytest.mark.parametrize(("chip", "full"), [("3731", 155), ("3741", 367), ("3733", 194)])
def test_a_matrix_chips_full_frame_goes_whole_and_in_one_pass(bench_json, chip, full):
    sent = column(bench_json("--only", f"{chip}-8/ours"), "python", "wire_bytes")
    assert sent["full"] == sent["full, dimmed"] == full
    assert chip == "3731" or sent["two passes, dimmed"] > full


def test_the_shape_of_the_json(bench_json):
    report = bench_json("--only", "3236a-8/plain", "--only", "keyboard", "--only", "sixteen")
    assert list(report) == [
        *("target", "firmware", "emulated", "compiled", "frozen", "only"),
        *("goals", "frames", "cases", "heap", "figures", "modules", "errors"),
    ]
    assert list(report["goals"][0]) == ["name", "title", "unit", "value", "must", "aim", "verdict"]
    assert list(report["frames"][0]) == [
        *("chip", "driver", "frame", "wire_bytes", "wire_us", "cpu_us", "total_us"),
        *("longest_us", "allocated", "total_over_wire"),
    ]
    # Three bytes for each LED that changed, and three for the latch.
    sent = column(report, "plain", "wire_bytes")
    assert (sent["full"], sent["one LED"], sent["unchanged"]) == (111, 6, 3)
    assert {(row["job"], row["case"]) for row in report["cases"]} == {
        *(("keyboard", case) for case in ("buffers", "pixels", "show")),
        *(("sixteen", case) for case in ("1", "16")),
    }


def test_the_tables_are_markdown(capsys):
    assert cli.main(["bench", "--only", "3199-8/plain"]) == 0
    heading, *tables = capsys.readouterr().out.strip().split("\n\n")
    assert "null bus" in heading
    assert len(tables) == 2
    for table in tables:
        lines = table.splitlines()
        assert set(lines[1]) == set("|-: ")
        assert len({line.count("|") for line in lines}) == 1


def test_an_unknown_job_is_a_mistake(capsys):
    assert cli.main(["bench", "--only", "9999"]) == 2
    assert "--only 9999: this target has no such job" in capsys.readouterr().err


def test_a_failed_job_is_named_and_the_rest_are_reported(capsys, monkeypatch):
    monkeypatch.setattr(timed, "keyboard", lambda *_: 1 / 0)
    assert cli.main(["bench", "--only", "keyboard", "--only", "3199-8/plain"]) == 1
    printed = capsys.readouterr()
    assert "1 of 2 jobs failed. keyboard: ZeroDivisionError" in printed.err
    assert "IS31FL3199-8" in printed.out


@pytest.mark.usefixtures("micropython_exe")
def test_on_the_unix_port_both_pushers_run(bench_json):
    report = bench_json("--target", "micropython", "--only", "3236A")
    assert column(report, "viper", "wire_bytes") == column(report, "python", "wire_bytes")
    assert set(column(report, "viper", "allocated").values()) == {0}
    assert column(report, "plain", "allocated")["full"] > 0


@pytest.mark.parametrize("image", ["micropython_uf2", "circuitpython_uf2"])
def test_the_emulated_wire_carries_what_the_null_bus_counts(bench_json, request, image):
    pytest.importorskip("rp2040py", reason="the emulator extra is not installed")
    firmware = request.getfixturevalue(image)
    report = bench_json("--target", "emulator", "--firmware", firmware, "--only", "3196A-8/plain")
    on_host = bench_json("--only", "3196A-8/plain")
    assert report["emulated"]
    assert column(report, "plain", "wire_bytes") == column(on_host, "plain", "wire_bytes")
    assert column(report, "plain", "wire_bytes")["full"] == 21
