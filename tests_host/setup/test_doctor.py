"""Each of the doctor's diagnoses, on a simulated fault."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from issi_sim import Bench
from issi_tools import paths
from issi_tools.doctor import main, options
from issi_tools.doctor.board import faulty_bench
from issi_tools.doctor.patient import Patient
from issi_tools.doctor.report import Report

pytestmark = pytest.mark.host

DIAGNOSES = {
    "--chip IS31FL3236A --chip IS31FL3196A --chip IS31BL3228 --leds 0": [],
    "--chip IS31FL3236A --leds 0 --fault sda-held": [],
    "--fault sda-low": ["SDA is stuck low"],
    "--fault scl-low": ["SCL is stuck low"],
    "--fault sda-high": ["SDA is stuck high"],
    "--fault scl-high": ["SCL is stuck high"],
    "--fault joined": ["shorted together"],
    "--bench IS31FL3766 --fault no-pull-ups": ["SDA has no pull-up", "SCL has no pull-up"],
    "--chip IS31FL3766 --fault unplugged": ["nothing answers"],
    "--bench 0x48": ["no LED chip answers"],
    "--chip IS31FL3766 --bench 0x48": ["IS31FL3766 does not answer at 0x60: check"],
    "--chip IS31FL3766 --bench IS31FL3766@0x6F": ["tied to VCC, use address=0x6F"],
    "--chip IS31FL3766@0x65 --bench IS31FL3196A@0x65 --leds 0": ["DatasheetError"],
    "--chip IS31FL3733@0x5F --bench 0x54": ["is tied to SCL, use address=0x54 and --chip"],
    "--chip IS31FL3236A --fault sdb-low": ["SDB is stuck low"],
    "--chip IS31FL3766 --leds 5,107 --fault open:5,6 --fault short:107": [
        "leds[5] (SW1/CS6) is open",
        "leds[107] (SW6/CS18) is shorted",
    ],
    "--chip IS31FL3731 --chip IS31FL3731@0x77 --leds 0": [],
    "--chip IS31FL3741 --chip IS31FL3733 --leds 48,191 --fault short:48 --fault open:191@0x50": [
        "leds[48] (SW2/CS10) is shorted",
        "leds[191] (SW12/CS16) is open",
    ],
    "--chip IS32FL3240 --leds 0,29 --fault open:0,29": ["every LED is open"],
    "--chip IS32FL3240 --leds 0 --fault hot": ["over 140 C"],
    "--chip IS31BL3228 --fault backlight-low": ["BACKLIGHT is stuck low"],
    "--chip IS31BL3228 --fault backlight-high": ["BACKLIGHT is stuck high"],
}


# An image takes seconds to boot, so the images get one case for each thing that the probe does.
ON_IMAGES = ("sda-held", "no-pull-ups", "sdb-low", "short:107", "backlight-low")
IMAGES = ["micropython image", "circuitpython image"]
CASES = [(name, case) for name in ("host", "micropython") for case in DIAGNOSES]
CASES += [(name, case) for name in IMAGES for case in DIAGNOSES if case.endswith(ON_IMAGES)]


@pytest.fixture
def target(request, image):
    if request.param in IMAGES:
        return ["--target", "emulator", "--firmware", image(request.param.split()[0])]
    if request.param == "micropython":
        request.getfixturevalue("micropython_exe")
    return ["--target", request.param]


@pytest.mark.parametrize("target, arguments", CASES, indirect=["target"])
def test_diagnosis(target, arguments, command):
    done = command("doctor", *target, *arguments.split())
    expected, found = DIAGNOSES[arguments], done.faults
    if expected == ["DatasheetError"]:  # the wrong chip may object to more than one write
        found = [fault for fault in found if "DatasheetError" in fault][:1]
    assert len(found) == len(expected), done
    assert all(text in fault for text, fault in zip(expected, found)), done
    assert (done.code, done.err) == (int(bool(expected)), "")


@pytest.mark.parametrize("target", ["host", "micropython", *IMAGES], indirect=True)
def test_it_says_whether_viper_and_pio_are_in_use(target, command):
    out = command("doctor", *target, "--chip", "IS31BL3228", "--dwell", "0").out
    assert ("viper is in use" in out) == ("MicroPython 1." in out)
    assert ("PIO is in use" in out) == ("unix port" not in out)
    assert "level 1    1.8 mA" in out


@pytest.mark.parametrize(
    "address, text",
    [
        ("0x3C", "IS31FL3236A / IS31FL3236 / IS31FL3235A with AD to GND (often an OLED display)"),
        ("0x65", "IS31FL3766 with AD to SCL; or IS31FL3196A / IS31FL3199 with AD to SCL"),
        ("0x6A", "IS31FL3766 with AD to SDA"),
        ("0x37", "IS32FL3240 with AD to VCC"),
        ("0x70", "none of our chips (perhaps a TCA9548A, whose channels are not scanned)"),
        ("0x74", "IS31FL3731 with AD to GND (perhaps a TCA9548A, whose channels are not scanned)"),
        ("0x32", "IS31FL3741 / IS31FL3741A with ADDR to SDA"),
        ("0x5D", "IS31FL3733 / IS31FL3733B with ADDR1 to SCL and ADDR2 to VCC"),
        (
            "0x50",
            "IS31FL3733 / IS31FL3733B with ADDR1 to GND and ADDR2 to GND "
            "(often an EEPROM, which --chip would write over)",
        ),
    ],
)
def test_candidates(address, text, command):
    out = command("doctor", "--target", "host", "--bench", address).out
    assert f"{address} answers: {text}\n" in out


# What the doctor does to the chips, seen from a bench of the test's own.


@pytest.fixture(params=["micropython", "circuitpython", "blinka"])
def examine(request, bench, capsys):
    bench.install(request.param)
    wiring = paths.BOARDS / f"pico_{request.param.replace('blinka', 'circuitpython')}.py"

    def run(*chips):
        asked = options.Options("host", chips=[options.parse_chip(chip) for chip in chips])
        report = Report()
        main.examine(Patient.local(request.param, wiring), asked, report)
        return report.faults, capsys.readouterr().out

    return run


def test_unnamed_chips_are_not_written_read_or_woken(bench, examine):
    chips = [bench.add(name, sdb=6, dirty=1) for name in ("IS31FL3236A", "IS31FL3196A")]
    faults, out = examine()
    assert faults == 0 and "0x3C answers" in out and "0x64 answers" in out
    assert len(bench.log) == 112
    assert not any(entry["data"] or entry["read"] for entry in bench.log)
    assert [chip.most_ma for chip in chips] == [0, 0]


def test_an_is31fl3731_is_told_from_a_multiplexer_by_its_sdb_alone(bench, examine):
    bench.add("IS31FL3731", sdb=6)
    faults, out = examine()
    assert faults == 0 and "IS31FL3731 with AD to GND (only while SDB is high)" in out
    assert not any(entry["data"] or entry["read"] for entry in bench.log)


def test_a_multiplexer_is_left_alone_and_a_silent_is31fl3731_is_hinted_at(bench, examine):
    bench.add_mux(0x74)
    bench.add("IS31FL3731", 0x75, sdb=6)
    faults, out = examine()
    assert faults == 0 and "perhaps a TCA9548A" in out and "0x75" not in out
    assert "does not answer while its SDB is low: name it with --chip" in out
    assert not any(entry["data"] or entry["read"] for entry in bench.log)


@pytest.mark.parametrize(
    "name, last",
    [
        ("IS31FL3236A", "leds[35]   OUT36"),
        ("IS31FL3235A", "leds[27]   OUT28"),
        ("IS31FL3199", "leds[8]    OUT9"),
        ("IS32FL3240", "leds[29]   OUT30"),
        ("IS31FL3766", "leds[107]  SW6/CS18"),
        ("IS31FL3731", "leds[143]  C9-16"),
        ("IS31FL3741A", "leds[350]  SW9/CS39"),
        ("IS31FL3733B", "leds[191]  SW12/CS16"),
    ],
)
def test_the_walk_lights_each_led_alone_dimly_and_ends_dark(name, last, bench, examine):
    # Nothing can darken a running IS31FL3731 before SDB rises. It has its power-on noise instead.
    chip = bench.add(name, sdb=6, dirty=None if name == "IS31FL3731" else 3)
    bench.add("IS31FL3196A", 0x67)
    faults, out = examine(name)
    assert faults == 0 and last in out
    history = chip.history
    seen = [ma for (at, _, ma), (until, _, _) in zip(history, history[1:]) if until - at > 0.2]
    lit = [[led for led, each in enumerate(ma) if each] for ma in seen if any(ma)]
    assert lit == [[led] for led in range(len(chip.duty))]
    assert all(0.5 < sum(ma) <= 2 for ma in seen if any(ma))
    assert chip.total_ma == 0 and chip.most_ma < 50
    assert not [entry for entry in bench.log if entry["data"] and entry["address"] == 0x67]


def test_the_backlight_never_passes_5_ma(bench, examine):
    chip = bench.add("IS31BL3228A", pin=7)
    assert examine("IS31BL3228")[0] == 0
    assert chip.levels == [0, 1, 0, 1, 2, 3, 4, 5, 6, 0]


def test_a_chip_that_is_deaf_until_sdb_rises_is_found(bench, examine):
    chip = bench.add("IS31FL3236A", sdb=6)
    bench.remove(0x3C)
    bench.net(6).listen(lambda up: bench.add_device(0x3C, chip) if up else bench.remove(0x3C))
    faults, out = examine("IS31FL3236A")
    assert faults == 0 and "OUT36" in out


def test_a_failure_in_the_walk_is_reported_and_the_next_chip_is_tried(bench, examine):
    chips = [bench.add("IS31FL3236A", sdb=6), bench.add("IS31FL3196A", sdb=6)]
    bench.clock.call_at(2_000_000_000, lambda: bench.fail(0, "address_nack"))
    faults, out = examine("IS31FL3236A", "IS31FL3196A")
    assert faults == 1 and "IS31FL3236A@0x3C answered the scan and then failed (OSError" in out
    assert chips[1].most_ma > 0 and [chip.total_ma for chip in chips] == [0, 0]


def test_ctrl_c_leaves_the_chip_dark(bench, examine):
    chip = bench.add("IS31FL3236A")
    bench.clock.call_at(2_000_000_000, lambda: bench.fail(0, "interrupt"))
    with pytest.raises(KeyboardInterrupt):
        examine("IS31FL3236A")
    assert chip.most_ma > 0 and chip.total_ma == 0


def test_a_chip_that_answers_only_slowly(command, monkeypatch):
    bench = Bench()
    bench.add("IS31FL3196A", sdb=6)
    monkeypatch.setattr(bench.bus(0), "line_fault", lambda hz: "weak" if hz > 100_000 else None)
    monkeypatch.setattr(faulty_bench, "build", lambda *_: bench)
    done = command("doctor", "--target", "host", "--chip", "IS31FL3196A")
    assert "answers at 100 kHz but not at 400 kHz" in done.faults[0] and len(done.faults) == 1
    assert bench.most_ma > 0


# `--target blinka`, with the shims standing in for Blinka so that no real pin can move.


def test_blinka_takes_the_pis_pins_and_leaves_sda_and_scl_alone(bench, command):
    bench.install("blinka")
    bench.add("IS32FL3240", sdb=17).short_led(2)
    done = command("doctor", "--target", "blinka", "--chip", "IS32FL3240", "--leds", "2")
    assert done.faults == ["IS32FL3240@0x34: leds[2] (OUT3) is shorted"]
    assert "SDA and SCL were not tested" in done.out and not bench.edges(4)


@pytest.mark.skipif(sys.platform == "win32", reason="Blinka's Linux backend needs fcntl")
def test_on_blinkas_own_busio():
    file = Path(__file__).with_name("on_real_blinka.py")
    command = [sys.executable, "-m", "pytest", "-q", "-pno:cacheprovider", file]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert "1 passed" in done.stdout, done.stdout + done.stderr


def test_blinka_infers_a_stuck_line_from_the_scan(bench, command):
    bench.install("blinka")
    bench.stick("sda")
    assert "every address answers" in command("doctor", "--target", "blinka").faults[0]


@pytest.mark.parametrize(
    "ending, chip, text",
    [
        ("raise NotImplementedError('no board\\nmore')", "", "(NotImplementedError: no board)"),
        ("del i2c", "", "has no i2c() function"),
        ("def i2c(_): raise ValueError('I2C is off')", "", "do not work (ValueError: I2C is off)"),
        ("BACKLIGHT = None", "--chip=IS31BL3228", "has no BACKLIGHT pin"),
    ],
)
def test_a_fault_in_the_users_wiring_file(ending, chip, text, bench, command, tmp_path):
    bench.install("blinka")
    shutil.copy(paths.BOARDS / "raspberry_pi_blinka.py", tmp_path / "wiring.py")
    with open(tmp_path / "wiring.py", "a") as file:
        file.write(ending)
    [fault] = command("doctor", "--target", "blinka", *chip.split()).faults
    assert text in fault
