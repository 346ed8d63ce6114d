"""examples/hardware_report.py on the models, with an owner who answers from their light."""

import importlib
import os
import signal
import sys

import pytest

from chips.scripted_owner import Owner
from issi_sim import Bench
from issi_sim.chips import NAMES, model_class
from issi_tools import default_wiring, paths
from issi_tools.targets.emulated import EmulatorTarget
from kits import rig as kits

pytestmark = pytest.mark.host

I2C_CHIPS = [name for name in NAMES if model_class(name).ADDRESSES]
LEFT_OPEN = {
    "continuous_detection",
    "gang_slot",
    "no_scan_slot",
    "pull_fields_swapped",
    "timeout_us",
}
# A lenient model reads the same under both settings of this one, so it has a test of its own.
READ_RUNNING = "frames_read_while_running"
DOUBTS = [
    (name, switch, setting)
    for name in ("IS31FL3196A", "IS31FL3235A", "IS31FL3236A", "IS31FL3731", "IS31FL3733B")
    + ("IS31FL3741", "IS31FL3766", "IS32FL3240")
    for switch, settings in model_class(name).DOUBTS.items()
    for setting in settings
    if switch not in LEFT_OPEN | {READ_RUNNING}
]


class Printed:
    def __init__(self, code, out):
        self.code = code
        self.text = out.partition("Copy from the next line to the end.")[2].strip()
        lines = [line.strip() for line in self.text.splitlines()]
        table = [line[2:-2].split(" | ") for line in lines if line.startswith("| ")]
        self.rows = {row[0]: row[1:] for row in table[1:]}
        self.failures = [name for name, row in self.rows.items() if "FAIL" in row[2]]
        self.passes = [name for name, row in self.rows.items() if row[2] == "pass"]

    def outcome(self, switch):
        (row,) = [row for name, row in self.rows.items() if f"`{switch}`" in name]
        return row[2]


@pytest.fixture
def load(monkeypatch):
    """Imports a part of the script. They hold on to `wiring`, so each test gets its own."""
    monkeypatch.syspath_prepend(paths.EXAMPLES)
    yield lambda name: importlib.import_module("chip_checks." + name)
    for name in list(sys.modules):
        if name.startswith(("chip_checks", "hardware_checks")):
            del sys.modules[name]


@pytest.fixture
def check(bench, load, capsys):
    def check(part, owner, platform="micropython"):
        def look_and_answer(prompt):
            bench.sleep(20)
            return owner(prompt)

        bench.install(platform)
        with default_wiring.fallback():
            code = load("run").run(part, look_and_answer)
        assert not any(chip.running for chip in bench.chips)
        return Printed(code, capsys.readouterr().out)

    return check


@pytest.mark.parametrize("name", I2C_CHIPS)
def test_every_chip_passes_dimly_and_each_of_its_doubts_has_a_row(bench, check, name):
    address = model_class(name).ADDRESSES[-1]
    chip = bench.add(name, address, sdb=6, strict=False)
    report = check(f"{name.lower()}@0x{address:02X}", Owner(chip))
    assert (report.code, report.failures) == (0, []) and len(report.passes) >= 8
    assert f"- Chip: {name} at 0x{address:02X}\n" in report.text
    assert all(map(report.outcome, chip.DOUBTS))
    assert 0 < chip.most_ma <= 20


@pytest.mark.parametrize("name, switch, setting", DOUBTS)
def test_the_report_tells_the_settings_of_a_doubt_apart(bench, check, name, switch, setting):
    chip = bench.add(name, sdb=6, dirty=3, strict=False, **{switch: setting})
    if switch == "detection_needs_light":
        chip.open_led(17)
    report = check(name, Owner(chip), "circuitpython")
    assert report.outcome(switch) == f"the model has `{switch}={setting!r}`"
    assert report.failures == ["Every LED lights"] * (switch == "detection_needs_light")


def test_a_frame_that_reads_back_while_running_is_told_from_one_that_does_not(bench, check):
    chip = bench.add("IS31FL3731", frames_read_while_running=True)
    assert check("IS31FL3731", Owner(chip)).outcome(READ_RUNNING).endswith("=True`")
    chip.doubts[READ_RUNNING] = False
    assert "the model forbids" in check("IS31FL3731", Owner(chip)).outcome(READ_RUNNING)
    read = chip.read
    chip.read = lambda count: bytes(count) if chip.running and chip.page < 8 else read(count)
    assert check("IS31FL3731", Owner(chip)).outcome(READ_RUNNING).endswith("=False`")


@pytest.mark.parametrize("name", kits.NAMES)
def test_every_kit_passes_dimly(bench, check, name):
    chip = kits.add(bench, name, strict=False)
    owner = Owner(chip, kits.kit_class(name))
    most = []
    chip.listen(lambda: most.append(chip.total_ma))
    report = check(kits.BOARD[name].module, owner)
    assert report.failures == [] and "The columns light in order" in report.passes
    assert ("A fill of blue" in report.passes) == hasattr(owner.board, "pixels")
    assert max(most) <= 25


def test_another_kits_map_fails(bench, check):
    owner = Owner(bench.add("IS31FL3731"), kits.kit_class("CharliePlex"))
    report = check("scroll_phat_hd", owner)
    assert report.code == 1 and "The columns light in order" in report.failures


def test_another_colour_order_is_named(bench, check):
    owner = Owner(bench.add("IS31FL3741"), kits.kit_class("RGBMatrix13x9"), "RBG")
    report = check("rgb_matrix_13x9", owner)
    assert report.rows["A fill of red"] == ["red", "green", "**FAIL**"]


def test_a_driver_with_a_wrong_map_fails_by_eye_and_by_reading(bench, check, monkeypatch):
    from issi_led.is31fl3741 import IS31FL3741

    in_order = [(first, 27, first, 1, 0) for first in range(0, 351, 27)]
    monkeypatch.setattr(IS31FL3741, "_strips", lambda self: in_order)
    report = check("IS31FL3741A", Owner(bench.add("IS31FL3741A")))
    assert {"A frame reads back", "LED 30 is SW1/CS31"} <= set(report.failures)


def test_an_sdb_pin_that_is_not_wired_settles_nothing(bench, check):
    report = check("IS31FL3731", Owner(bench.add("IS31FL3731")))
    assert report.outcome("acks_with_sdb_low") == "skipped: SDB was not seen to work"
    assert report.failures == []


@pytest.mark.parametrize(
    "platform, passes, timeout_us",
    [("micropython", 6, 76), ("circuitpython", 6, 500), ("blinka", 3, 76)],
)
def test_the_backlight_passes_by_each_method_that_the_board_has(
    bench, check, platform, passes, timeout_us
):
    chip = bench.add("IS31BL3228B", pin=7, timeout_us=timeout_us)
    report = check("IS31BL3228B", Owner(chip), platform)
    assert (report.code, len(report.passes)) == (0, passes)
    assert passes == 6 or report.rows["PIO"][2].startswith("skipped: no PIO")
    assert bench.most_ma <= 30


def test_a_burst_that_is_split_is_reported_as_a_flash(bench, check):
    chip = bench.add("IS31BL3228A", pin=7, strict=False)
    owner = Owner(chip)

    def stalling(prompt):
        if "Press Enter" in prompt and len(owner.questions) > 6:
            bench.stall(20, 600, maskable=False)
        return owner(prompt)

    assert check("IS31BL3228A", stalling).failures == ["Bit-bang: 100 changes"]


@pytest.mark.parametrize(
    "platform, name",
    [("micropython", "IS31BL3228A"), ("circuitpython", "IS31FL3733"), ("blinka", "IS31FL3731")],
)
@pytest.mark.parametrize("stop", [KeyboardInterrupt, "q"])
def test_a_stop_while_lit_ends_dark_with_the_report_so_far(bench, check, platform, name, stop):
    chip = bench.add(name, **({"pin": 7} if "BL" in name else {}))
    owner = Owner(chip)

    def stopping(prompt):
        if len(owner.questions) < 2 or not chip.total_ma:
            return owner(prompt)
        if stop is KeyboardInterrupt:
            raise stop
        return stop

    report = check(name, stopping, platform)
    assert report.code == 130 and report.passes and "The owner stopped" in report.text


@pytest.mark.parametrize("at", range(10, 120, 20))
def test_a_bus_error_anywhere_is_reported_and_ends_dark(bench, check, at):
    chip = bench.add("IS31FL3741A")
    bench.fail(at, "data_nack")
    report = check("IS31FL3741A", Owner(chip))
    assert "The chip answers" in report.passes
    assert report.code == 1 and "OSError" in report.text


def test_a_chip_that_is_unplugged_while_lit_is_darkened_by_sdb(bench, check):
    chip = bench.add("IS31FL3236A", sdb=6)
    owner = Owner(chip)

    def unplugging(prompt):
        if "every LED" in prompt:
            bench.remove(chip.address)
        return owner(prompt)

    report = check("IS31FL3236A", unplugging)
    assert report.code == 1 and "An error stopped" in report.text and "unplug it" in report.text


def test_a_chip_that_is_not_there_is_the_only_row(check):
    report = check("IS31FL3731", None)
    assert report.code == 1 and list(report.rows) == report.failures == ["The chip answers"]


@pytest.mark.parametrize(
    "part, complaint",
    [
        ("IS31FL9999", "is not a chip or a kit"),
        ("IS31FL3731@0x50", "answers at 0x74, 0x75, 0x76, 0x77"),
        ("IS31FL3731@", "answers at"),
        ("IS31BL3228A@0x74", "has no address"),
    ],
)
def test_a_wrong_name_or_address_sends_nothing(bench, load, capsys, part, complaint):
    bench.install("micropython")
    with default_wiring.fallback():
        assert load("run").run("", lambda prompt: part) == 2
    assert complaint in capsys.readouterr().out and bench.transactions == 0


def test_answers_can_be_repeated_mistyped_or_skipped(load):
    lines, plays = iter(["", "", "maybe", "a", " Yes ", "s"]), []
    owner = load("owner").Owner(lambda prompt: next(lines))
    assert owner.choose("Lit?", play=lambda: plays.append(1)) == "yes" and len(plays) == 2
    with pytest.raises(load("report").Skip, match="could not tell"):
        owner.choose("Lit?")


@pytest.mark.parametrize(
    "models_found, answer, heading, verb",
    [
        (True, "y", "### SIMULATED checks: no hardware was tested", "the model has"),
        (False, "y", "### Checks on real hardware", "settles"),
        (False, "n", "### Checks that nobody confirmed", "fits"),
        (False, None, "### Checks that nobody confirmed", "fits"),
    ],
)
def test_only_an_owner_with_no_models_gets_a_report_of_real_hardware(
    bench, check, load, monkeypatch, models_found, answer, heading, verb
):
    if not models_found:
        monkeypatch.setattr(load("report"), "simulated", lambda: False)
    bench.add("IS32FL3240")
    report = check("IS32FL3240", lambda prompt: answer)
    assert report.text.startswith(heading)
    assert report.outcome("reset_needs_running") == f"{verb} `reset_needs_running=True`"


@pytest.fixture
def on_pico(request, load, monkeypatch, capsys):
    """Runs the checks on a Pico image, through the code that serves a board on USB."""
    pytest.importorskip("rp2040py", reason="the emulator extra is not installed")

    def on_pico(firmware, part, bench, owner):
        remote = load("remote")
        monkeypatch.setattr("builtins.input", owner)
        with EmulatorTarget(request.getfixturevalue(f"{firmware}_uf2"), bench) as pico:
            for name, source in remote.MODULES.items():
                pico.add_module(name, source)
            report = Printed(remote.run_on(pico, part), capsys.readouterr().out)
        assert report.text.startswith("### SIMULATED") and f"Firmware: {firmware}" in report.text
        assert not any(chip.running for chip in bench.chips)
        return report

    return on_pico


def test_on_micropython_frames_go_by_dma_and_survive_a_nack(on_pico):
    bench = Bench()
    chip = bench.add("IS32FL3240", sdb=6)
    report = on_pico("micropython", "IS32FL3240", bench, Owner(chip))
    assert (report.code, report.failures) == (0, []) and "packed by: viper" in report.text
    assert len([name for name in report.passes if name.startswith("DMA")]) == 3


def test_on_circuitpython_ctrl_c_between_questions_ends_dark(on_pico):
    bench = Bench()
    chip = bench.add("IS31BL3228A", pin=7)

    def interrupt():
        if chip.level == 1:
            os.kill(os.getpid(), signal.SIGINT)

    chip.listen(interrupt)
    report = on_pico("circuitpython", "IS31BL3228A", bench, Owner(chip))
    assert report.code == 130 and chip.levels == [0, 1, 0]
