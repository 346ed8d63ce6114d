"""Random programs give the same light, results, errors and bytes as they do on the first release.

ISSI_PROGRAMS=5000 makes a long run. A failure prints its seed and a short program that shows it.
"""

import functools
import importlib
import importlib.util
import io
import math
import os
import re
import subprocess
import sys
import zipfile
from array import array
from pathlib import Path
from typing import NamedTuple

import pytest

from drivers.programs import BENCH, FAMILIES, FRAME, OTHER, REWRITE, SETTING, SHOW, program
from drivers.rig import SDB, is_free, within
from issi_sim import Bench, DatasheetError
from issi_sim.clock import Clock

pytestmark = pytest.mark.host

RELEASE = "3ba0c83"
RELEASED = "released_issi_led"
PROGRAMS = int(os.environ.get("ISSI_PROGRAMS", 160))
BATCHES = 8
LINE_NS = 200_000_000  # each line starts on a multiple of this, so that breaths and fades agree

CLASSES = {name: name.lower() for family in FAMILIES for name in family.names}
CLASSES.update(Chain="chain", Pixels="pixels", Matrix="matrix", Fade="fade", PWMChannel="pwm")
FEATURES = (
    "duty ma crest_ma pwm_bits frequency blank breathing hold audio_gain_db agc follower "
    "breathing_mark rows gang dither deghost phase_shift phase_invert spread_spectrum half_current "
    "low_power detecting glowing dc_groups thermal_rolloff"
).split()
# Texts of the release that the tree words differently, each with what the tree says in its place.
REWORDED = (
    (r"^pixel (-?\d+) is not in ", r"pixel index \1 is not in "),
    (r"^a colour is 0xRRGGBB, ", "a colour is 0xRRGGBB up to 0xFFFFFF, "),
)


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """The released library, importable beside the tree's under another name."""
    command = ["git", "archive", "--format=zip", RELEASE, "lib/issi_led"]
    try:
        done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True)
    except FileNotFoundError:
        pytest.skip(f"git is needed to read the released commit {RELEASE}")
    if done.returncode:
        pytest.skip(f"the released commit {RELEASE} is not in this copy of the repository")
    folder = tmp_path_factory.mktemp("released")
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)
    spec = importlib.util.spec_from_file_location(RELEASED, folder / "lib/issi_led/__init__.py")
    sys.modules[RELEASED] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[RELEASED])
    yield
    for name in [name for name in sys.modules if name.startswith(RELEASED)]:
        del sys.modules[name]


class WirelessClock(Clock):
    """Stands still during a transaction, so that the order of writes does not shift a breath."""

    still = False

    def advance(self, ns):
        super().advance(0 if self.still else ns)

    def stand_still_in(self, transfer):
        def timeless(*arguments):
            self.still = True
            try:
                return transfer(*arguments)
            finally:
                self.still = False

        return timeless


class Seen(NamedTuple):
    """What one line did."""

    result: object
    error: "tuple | None"
    wire: list
    struck: bool  # by an injected failure
    light: dict
    peaks: dict  # the most mA during the line, for each chip and for "leds"
    limits: dict


def plain(value):
    """Data in which only the public side of a result is left."""
    if hasattr(value, "short"):
        return {"open": value.open, "short": value.short, "true": bool(value)}
    if hasattr(value, "_asdict"):
        return {name: plain(each) for name, each in value._asdict().items()}
    if isinstance(value, (tuple, list)):
        return (tuple if isinstance(value, tuple) else list)(map(plain, value))
    if isinstance(value, float):
        return float(f"{value:.9g}")
    if isinstance(value, (bytearray, array)):
        return value[:]
    return value if isinstance(value, (int, str, bytes, type(None))) else type(value).__name__


def plain_error(error):
    """The text counts for a bad argument. That of a bus error or of Python's own may change."""
    if isinstance(error, OSError):
        return "OSError", error.errno
    worded = isinstance(error, (ValueError, TypeError, IndexError, DatasheetError))
    return type(error).__name__, str(error) if worded else ""


def reworded(error):
    """An error of the release as the tree should give it."""
    if error and error[0] != "OSError":
        for old, new in REWORDED:
            error = error[0], re.sub(old, new, error[1])
    return error


def light_of(bench):
    light = {"SDB": bench.level(SDB)}
    for at, model in enumerate(bench.chips):
        light[f"m{at}.running"] = model.running
        for name in FEATURES if model.running else ():
            light[f"m{at}.{name}"] = getattr(model, name, None)
    return light


def limit_of(leds):
    try:
        return math.inf if leds is None or leds.limit_ma is None else leds.limit_ma
    except ValueError:  # after deinit()
        return math.inf


@functools.lru_cache(1000)
def compiled(code):
    try:
        return compile(code, "<program>", "eval")
    except SyntaxError:
        return compile(code, "<program>", "exec")


def run(package, lines):
    clock, events, seen = WirelessClock(), [], []
    with Bench(clock) as bench:
        bench.bus().transfer = clock.stand_still_in(bench.bus().transfer)
        bench.listen(events.append)
        names = {"bench": bench}
        for name, module in CLASSES.items():
            names[name] = getattr(importlib.import_module(f"{package}.{module}"), name)
        for line in lines:
            clock.advance(-clock.ns % LINE_NS or LINE_NS)
            bench.clear_history()
            events.clear()
            result = error = None
            try:
                result = plain(eval(compiled(line.code), names))
            except (Exception, KeyboardInterrupt) as raised:
                if isinstance(raised, KeyboardInterrupt) and "interrupt" not in line.code:
                    raise
                error = plain_error(raised)
            bench.clear_failures()
            traffic = [event for event in events if event["kind"] == "i2c"]
            wire = [
                f"{e['address']:02X}{'<' if e['read'] else ':'}{e['data'].hex()}" for e in traffic
            ]
            struck = any(event["outcome"] != "ok" for event in traffic)
            peaks = {f"c{at}": model.most_ma for at, model in enumerate(bench.chips)}
            peaks["leds"] = bench.most_ma
            limits = {name: limit_of(names.get(name)) for name in peaks}
            light = dict(light_of(bench), unlocked=is_free(names.get("i2c")))
            seen.append(Seen(result, error, wire, struck, light, peaks, limits))
    return seen


def differences(lines):
    """Yields (line number, what, released, tree) wherever the tree strays from the release."""
    settled = False  # nothing but levels and their shading has changed since a whole show()
    torn = False  # a failure left the chips part-way, and how far depends on the order of writes
    ceilings = {}  # a lowered limit binds from the end of the next show()
    pairs = zip(lines, run(RELEASED, lines), run("issi_led", lines))
    for number, (line, old, new) in enumerate(pairs):
        if old.struck != new.struck and "bench.fail(0" not in line.code:
            return  # the call took fewer writes on one side, so only the other met the failure
        shown = line.kind in (SHOW, REWRITE) and not old.error
        torn = old.struck or (torn and not shown)
        # The release gave no errno for a NACK of the data, so there any will do.
        known = 1 if old.error == ("OSError", None) else 2
        found = {"error": tuple(each and each[:known] for each in (reworded(old.error), new.error))}
        if not (torn and "draw_ma" in line.code):
            found["result"] = old.result, new.result
        if not torn:
            found.update({name: (old.light[name], new.light.get(name)) for name in old.light})
        found["unlocked"] = old.light["unlocked"], new.light["unlocked"]
        if line.kind == SETTING or (line.kind in (FRAME, SHOW) and (settled or not old.wire)):
            found["wire"] = old.wire, new.wire
        for what, (wanted, got) in found.items():
            if wanted != got:
                yield number, what, wanted, got
        for name, limit in old.limits.items():
            ceiling = max(limit, ceilings.get(name, math.inf))
            if within(old.peaks[name], ceiling) and not within(new.peaks[name], ceiling):
                yield number, f"the peak mA of {name}", old.peaks[name], new.peaks[name]
            ceilings[name] = limit if shown else ceiling
        settled = shown or (settled and line.kind == FRAME and not old.struck)


def shortened(lines, number, what):
    """Drop every line that the difference at line `number` does not need."""
    lines = lines[: number + 1]
    for at in reversed(range(number)):
        fewer = lines[:at] + lines[at + 1 :]
        if lines[at].kind != BENCH and next(differences(fewer), ())[:2] == (len(fewer) - 1, what):
            lines = fewer
    return lines


def report(seed):
    """Says how the program with this seed differs; None if it does not."""
    lines = program(seed)
    first = next(differences(lines), None)
    if first is None:
        return None
    lines = shortened(lines, *first[:2])
    _, what, old, new = next(differences(lines))
    listing = "".join(f"    {line.code}\n" for line in lines)
    return f"Seed {seed}:\n{listing}differs in {what}\n  released: {old}\n  tree:     {new}"


@pytest.mark.parametrize("batch", range(BATCHES))
def test_random_programs_run_as_on_the_release(released, batch):
    for seed in range(batch, PROGRAMS, BATCHES):
        if text := report(seed):
            pytest.fail(text, pytrace=False)


def test_the_programs_mostly_work_and_light_the_chips(released):
    """Two libraries that refused every line would agree too."""
    ran = [pair for seed in range(10) for pair in zip(program(seed), run(RELEASED, program(seed)))]
    shows = [seen for line, seen in ran if line.kind == SHOW]
    assert not [seen.error for seen in shows if seen.error]
    assert sum(seen.peaks["leds"] > 0 for seen in shows) > len(shows) / 2
    assert 0.02 < sum(seen.error is not None for _, seen in ran) / len(ran) < 0.25
    assert any(seen.struck for line, seen in ran if line.kind == OTHER)


def test_a_difference_is_found_and_shortened(released, monkeypatch):
    from issi_led.is31fl3236a import IS31FL3236A

    monkeypatch.setattr(IS31FL3236A, "sleep", lambda self: None)
    text = next(filter(None, map(report, range(0, 400, 40))))
    assert ".sleep()\n" in text and len(text.splitlines()) < 12
