"""The list of jobs for a target, and the results that they fill in."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from issi_tools.benchmark import chips
from issi_tools.benchmark.board.drivers import PEER_ADDRESS
from issi_tools.benchmark.chips import Chip
from issi_tools.benchmark.session import Session, source_holder
from issi_tools.benchmark.timing import Timing

PEER = "IS31FL3741-8"
BACKLIGHT = "IS31BL3228"
SMALL_HEAP = 32 * 1024
_PEER_MUST_BUFFER = 2
_SETTINGS = {"gamma": 2.2, "brightness": 0.8, "limit_ma": 100}


@dataclass
class Results:
    """Chips go by their labels, and drivers are "ours", "twin", "plain", "peer" or "bitbang".

    In `heap`, "keywords" and "properties" are ours with settings given in that way.
    """

    #: By chip, driver and workload.
    frames: dict[tuple[str, str, str], Timing] = field(default_factory=dict)
    #: By chip and driver: what the first object keeps with its imports, and what a second adds.
    heap: dict[tuple[str, str], tuple[int, int | None]] = field(default_factory=dict)
    #: By chip and driver: what `leds[i] = v` and `fill()` allocate.
    setters: dict[tuple[str, str], tuple[int, int]] = field(default_factory=dict)
    #: The other timed cases, by job and name.
    cases: dict[tuple[str, str], Timing] = field(default_factory=dict)
    #: The heap kept, by the number of chips.
    sixteen_heap: dict[int, int] = field(default_factory=dict)
    #: By check ("compile" or "import") and module: whether it passed.
    modules: dict[str, dict[str, bool]] = field(default_factory=dict)
    pusher: str | None = None
    errors: dict[str, str] = field(default_factory=dict)


Job = Callable[[Results], None]


def jobs_for(session: Session) -> dict[str, Job]:
    """Every job that this target can run, by the name that `--only` looks at."""
    drivers = ["ours", *(["twin"] if session.has_viper else []), "plain"]
    jobs: dict[str, Job] = {
        f"{chip.label}/{driver}": partial(_frames, session, chip, driver)
        for chip in chips.CHIPS
        for driver in drivers
    }
    if session.has_viper:
        jobs["pack"] = partial(_pack, session)
    if session.has_peer:
        jobs["peer"] = partial(_peer, session)
    jobs["keyboard"] = partial(_keyboard, session)
    jobs["sixteen"] = partial(_sixteen, session)
    if session.has_heap:
        jobs["settings"] = partial(_settings, session)
    if session.is_rp2040:
        jobs[BACKLIGHT] = partial(_backlight, session)
        jobs["compile"] = partial(_compile, session)
        if session.compiled:
            jobs["import"] = partial(_import, session)
    return jobs


def _kept(session: Session, driver: str, chip: Chip) -> tuple[int, int]:
    one, two = _growth(session, driver, chip, 2)
    return one, two - one


def _growth(session: Session, driver: str, chip: Chip, count: int) -> list[int]:
    depth = {"pwm_bits": chip.pwm_bits, "frame_bits": chip.frame_bits} if chip.pwm_bits > 8 else {}
    ours = f"issi_led.{chip.name.lower()}", chip.name, ()
    maker = {
        "ours": (*ours, depth, {}),
        "keywords": (*ours, _SETTINGS, {}),
        "properties": (*ours, {}, _SETTINGS),
        "plain": ("issi_bench.plain", "create", (chip._asdict(),), {}, {}),
        "peer": ("adafruit_is31fl3741", "IS31FL3741", (PEER_ADDRESS, _PEER_MUST_BUFFER), {}, {}),
    }[driver]
    return session.call("heap.chips", session.emulated, chip.hz, count, maker, chips=[chip])


def _frames(session: Session, chip: Chip, driver: str, results: Results) -> None:
    if driver == "plain":
        timings, notes = session.time("plain", chip)
    else:
        timings, notes = session.time("frames", chip, driver)
    for workload, timing in timings.items():
        results.frames[chip.label, driver, workload] = timing
    if driver == "ours":
        results.pusher = notes["pusher"]
    if driver == "ours" and session.has_heap:
        results.setters[chip.label, driver] = notes["setters"]
    # Where there is viper it is loaded beside the twin, so the twin's heap would mean nothing.
    if driver != "twin" and session.has_heap:
        results.heap[chip.label, driver] = _kept(session, driver, chip)


def _note(results: Results, job: str, timings: dict[str, Timing]) -> None:
    results.cases.update(((job, name), timing) for name, timing in timings.items())


def _pack(session: Session, results: Results) -> None:
    _note(results, "pack", session.time("pack", chips.IS31FL3766_12)[0])


def _peer(session: Session, results: Results) -> None:
    timings, _ = session.time("peer", chips.IS31FL3766)
    _note(results, "peer", timings)
    for name, timing in timings.items():
        driver, _, workload = name.partition(" ")
        if driver == "peer" and workload != "write and show":
            results.frames[PEER, driver, workload] = timing
    results.heap[PEER, "peer"] = _kept(session, "peer", chips.IS31FL3766)


def _keyboard(session: Session, results: Results) -> None:
    pair = [chips.IS31FL3766, chips.IS31FL3766._replace(address=0x65)]
    addresses = [chip.address for chip in pair]
    _note(results, "keyboard", session.time("keyboard", pair[0], addresses, chips=pair)[0])


def _sixteen(session: Session, results: Results) -> None:
    _note(results, "sixteen", session.time("sixteen", chips.IS31FL3766)[0])
    if session.has_heap:
        sizes = _growth(session, "ours", chips.IS31FL3766, 16)
        results.sixteen_heap = dict(enumerate(sizes, 1))


def _settings(session: Session, results: Results) -> None:
    """Settings load more code, and more of it stays if they are changed after the constructor."""
    for chip in (chips.IS31FL3236A, chips.IS31FL3766):
        for how in ("keywords", "properties"):
            results.heap[chip.label, how] = _kept(session, how, chip)


def _backlight(session: Session, results: Results) -> None:
    results.heap[BACKLIGHT, "bitbang"] = session.call("heap.backlight"), None


def _compile(session: Session, results: Results) -> None:
    results.modules["compile"] = {
        module: session.call("fits.compiles", source_holder(module)) for module in session.modules
    }


def _import(session: Session, results: Results) -> None:
    tried = {
        module: session.call("fits.imports_within", module, SMALL_HEAP)
        for module in session.modules
    }
    results.modules["import"] = {name: fits for name, fits in tried.items() if fits is not None}
