"""On real interpreters, a program that can load no more code still recovers, dims and goes dark."""

import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from drivers import starved
from drivers.plain import DEFAULTS, Light, dim
from drivers.rig import CHIPS, MATRIX_CHIPS, SDB, SETUPS, within
from issi_sim import Bench
from issi_tools import paths, targets

pytestmark = pytest.mark.host

LIMIT_MA = 40
TROUBLES = ("1 KB free", "chdir", "no files")


class Step(NamedTuple):
    code: str
    error: "str | None" = None
    level: "int | None" = None  # what every LED shows afterwards; None: the chips are shut down
    brightness: float = 1.0


STEPS = (
    # The second write of a frame fails, or the first on a 3733, whose frame has only one.
    Step("leds.fill(255); leds.show()", level=255),
    Step("leds.fill(90); leds[0] = 0; bus.fail_in = len(leds) != 192; leds.show()", "OSError"),
    Step("leds[0] = 90; leds.show()", level=90),
    Step("leds.brightness = 0.25; leds.show()", level=90, brightness=0.25),
    Step("leds.sleep()"),
    Step("leds.fill(200); leds.wake()", level=200, brightness=0.25),
    Step("bus.short = type(bus) is Tape; bus.fail_in = 0; leds.sleep()", "OSError"),
    Step("leds.show()"),
    Step("leds.brightness = 1; leds.wake()", level=200),
    Step("bus.fail_in = 2; leds.restore()", "OSError"),
    Step("leds.show()", level=200),
    Step("leds.deinit()"),
)


class Rig(NamedTuple):
    """One chip, or a Chain of several. The limit and the pin go to whichever it is."""

    setups: tuple
    limit: bool = False
    sdb: bool = False

    def __str__(self):
        return "+".join(self.setups) + " limit" * self.limit + " sdb" * self.sdb

    @property
    def gamma(self):
        return 2.2 if self.limit else 1.0

    def source(self, kind):
        bus, pin = ("Tape", "Pin") if kind == "machine" else ("LockingTape", "DigitalInOut")
        lines = [f"bus = {bus}()"]
        shared = f"limit_ma={LIMIT_MA}, " * self.limit + f"sdb={pin}(bus)" * self.sdb
        chips = []
        for setup in self.setups:
            name, fixed = SETUPS[setup][:2]
            lines.append(f"from issi_led.{name.lower()} import {name}")
            keywords = "".join(f"{key}={value}, " for key, value in fixed.items())
            keywords += f"gamma={self.gamma}, " * self.limit + shared * (len(self.setups) == 1)
            chips.append(f"{name}(bus, {keywords})")
        if len(chips) > 1:
            lines.append("from issi_led.chain import Chain")
            chips = [f"Chain({', '.join(chips)}, {shared})"]
        return "\n".join([*lines, f"leds = {chips[0]}"])


RIGS = [Rig((setup,)) for setup in CHIPS]
RIGS += [Rig((setup,), True, True) for setup in ("3236A", "3196A", "3766-12", "3240-12")]
RIGS += [Rig((setup,), True, True) for setup in MATRIX_CHIPS]
RIGS += [Rig(CHIPS, limit, sdb) for limit in (False, True) for sdb in (False, True)]


def suffer(target, rig, kind, troubles, folder, remove_files):
    """Run the steps on a target whose library is in `folder`, and judge what they sent."""
    functions = "".join(f"def step{n}(leds, bus): {step.code}\n" for n, step in enumerate(STEPS))
    target.exec(
        "import os, sys\n"
        "from starved import DigitalInOut, Hog, LockingTape, Pin, Tape, run\n"
        f"os.chdir({folder!r})\n"
        "sys.path.insert(0, '')\n"
        f"{functions}steps = [{', '.join(f'step{n}' for n in range(len(STEPS)))}]\n"
        f"hog = {'Hog()' if '1 KB free' in troubles else None}\n"
        f"{rig.source(kind)}\n",
        timeout=120,
    )
    if "chdir" in troubles:
        target.exec("os.chdir('..')")
    if "no files" in troubles:
        remove_files()
    if {"chdir", "no files"} & set(troubles):
        with pytest.raises(targets.RemoteError, match="ImportError"):
            target.exec("import issi_led.pwm")
    target.exec("errors = run(leds, bus, steps, hog)", timeout=300)
    if "1 KB free" in troubles:
        assert target.eval("hog.free") == pytest.approx(starved.FREE_BYTES, abs=128)
    raised = dict(enumerate(target.eval("errors")))
    assert raised == {n: step.error for n, step in enumerate(STEPS)}
    assert not target.eval("getattr(bus, 'locked', False)")
    judge(rig, target.eval("bytes(bus.tape[: bus.length])"))


def play(bench, tape):
    """Send the tape to the models, and pause at the end of the constructor and of each step."""
    while tape:
        address, data, tape = tape[0], tape[2 : 2 + tape[1]], tape[2 + tape[1] :]
        if address == starved.END:
            yield
        elif address == starved.PIN:
            bench.drive(SDB, data[0])
        else:
            bench.bus().transfer(address, data, 400_000)


def judge(rig, tape):
    bench = Bench()
    models = [bench.add(SETUPS[setup][0], sdb=SDB if rig.sdb else None) for setup in rig.setups]
    limit_ma = LIMIT_MA if rig.limit else None
    for step, _ in zip((Step("the constructor", level=0), *STEPS), play(bench, tape), strict=True):
        assert not rig.limit or within(bench.most_ma, LIMIT_MA), step
        if step.error:
            continue
        if step.level is None:
            assert not any(model.running or model.crest_ma for model in models), step
            continue
        settings = dict(DEFAULTS, gamma=rig.gamma, brightness=step.brightness)
        lights = []
        for setup in rig.setups:
            name, _, count, pwm_bits = SETUPS[setup]
            lights.append(Light(name, [step.level] * count, 8, pwm_bits, settings))
        dim(lights, limit_ma)
        for model, light in zip(models, lights):
            assert bool(model.total_ma) == bool(step.level), step
            for low, code, high in zip(light.low, model.duty, light.high, strict=True):
                assert low <= code <= high, (step, model.name)
    assert not rig.sdb or not bench.level(SDB)


MODULES = {"starved": Path(starved.__file__)}


@pytest.fixture(scope="module")
def port(micropython_exe):
    with targets.open_target("micropython", modules=MODULES) as target:
        yield target


@pytest.mark.parametrize(
    "kind, troubles",
    [("machine", ["1 KB free"]), ("machine", ["chdir"]), ("busio", ["1 KB free", "no files"])],
    ids=["1 KB free", "chdir", "1 KB free and no files"],
)
@pytest.mark.parametrize("rig", RIGS, ids=str)
def test_on_the_unix_port(port, tmp_path, monkeypatch, rig, kind, troubles):
    monkeypatch.setattr("issi_tools.targets.unix._HEAP", "512K")  # each collection reads it all
    library = tmp_path / "lib" / "issi_led"
    shutil.copytree(paths.LIBRARY, library, ignore=shutil.ignore_patterns("__pycache__"))
    port.soft_reset()
    suffer(port, rig, kind, troubles, str(library.parent), lambda: shutil.rmtree(library))


@pytest.mark.parametrize("rig", [Rig(("3766-12",)), Rig(("3236A", "3240"), True, True)], ids=str)
@pytest.mark.parametrize(
    "image, kind, unmount",
    [
        ("micropython_uf2", "machine", "os.umount('/')"),
        ("circuitpython_uf2", "busio", "import storage; storage.umount('/')"),
    ],
    ids=["MicroPython", "CircuitPython"],
)
def test_on_a_pico_with_every_trouble_at_once(request, rig, image, kind, unmount):
    with targets.open_target("emulator", request.getfixturevalue(image), modules=MODULES) as pico:
        suffer(pico, rig, kind, TROUBLES, "/lib", lambda: pico.exec(unmount))
