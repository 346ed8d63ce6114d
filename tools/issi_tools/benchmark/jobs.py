"""The list of jobs for a target.

A job is a function of the Session and the Results, named in `jobs_for`. To time frames, write a
function in `board/timed.py` and pass its name to `session.time`. For a heap figure, add a Program
to `programs.ON_A_BUS`. The report prints all that is in the Results, and `goals.GOALS` judges it.
"""

from functools import partial

from issi_tools import targets
from issi_tools.benchmark import chips, dma, keyboards, programs, race
from issi_tools.benchmark.chips import Chip
from issi_tools.benchmark.programs import Program
from issi_tools.benchmark.results import Job, Results
from issi_tools.benchmark.session import Session, source_holder
from issi_tools.benchmark.timing import Timing

PEER = "IS31FL3741, 108 LEDs"
SMALL_HEAP = 32 * 1024
START = "import and construct, ms"
FIRST_BRIGHTNESS = "first `brightness =`, ms"
SLICED_CALLS = "calls a frame"
LEAST_HEAP = "free heap needed, B"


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
        jobs["race"] = partial(_race, session)
    jobs["keyboard"] = partial(_keyboard, session)
    jobs["colour"] = partial(_colour, session)
    jobs.update(keyboards.jobs_for(session))
    jobs["sliced"] = partial(_sliced, session)
    jobs["sixteen"] = partial(_sixteen, session)
    for chip in (chips.IS31FL3236A, chips.IS31FL3766):
        jobs[f"dither/{chip.label}"] = partial(_dither, session, chip)
    if session.has_heap:
        runnable = {**programs.ON_A_BUS, **(programs.ON_A_PIN if session.is_rp2040 else {})}
        for label, program in runnable.items():
            jobs[f"program/{label}"] = partial(_program, session, label, program)
    if session.emulated:
        jobs["least-heap"] = partial(_least_heap, session)
        jobs["from-source"] = partial(_from_source, session)
    if session.emulated and session.has_viper:
        jobs["dma"] = lambda results: results.figures.update(dma.figures(session))
        for label, program in dma.PROGRAMS.items():
            jobs[f"program/{label}"] = partial(_program, session, label, program)
    if session.is_rp2040:
        jobs["compile"] = partial(_compile, session)
        if session.compiled:
            jobs["import"] = partial(_import, session)
    return jobs


def _program(session: Session, label: str, program: Program, results: Results) -> None:
    cost = programs.measure(session, program)
    results.heap[label, "ours"] = cost.kept, cost.further
    for name, value in ((START, cost.start_ms), (FIRST_BRIGHTNESS, cost.dim_ms)):
        if value is not None:
            results.figures[f"program/{label}", name] = value


def _least_heap(session: Session, results: Results) -> None:
    program = programs.ordinary(chips.IS31FL3766_12)
    results.figures["least-heap", LEAST_HEAP] = programs.least_heap(session, program)


def _from_source(session: Session, results: Results) -> None:
    program = programs.ordinary(chips.IS31FL3766_12)
    with session.from_source():
        results.figures["from-source", START] = programs.start_ms(session, program)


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


def _note(results: Results, job: str, timings: dict[str, Timing]) -> None:
    results.cases.update(((job, name), timing) for name, timing in timings.items())


def _pack(session: Session, results: Results) -> None:
    for driver in ("ours", "twin"):
        _note(results, "pack", session.time("dimmed", chips.IS31FL3766_12, driver)[0])


def _peer(session: Session, results: Results) -> None:
    timings, _ = session.time("peer", chips.IS31FL3766, chips=[chips.IS31FL3766, chips.IS31FL3741])
    _note(results, "peer", timings)
    for name, timing in timings.items():
        driver, _, workload = name.partition(" ")
        if driver == "peer" and workload != "write and show":
            results.frames[PEER, driver, workload] = timing
    cost = programs.measure(session, programs.PEER)
    results.heap[PEER, "peer"] = cost.kept, cost.further


def _race(session: Session, results: Results) -> None:
    for board in race.BOARDS:
        _note(results, f"race/{board.chip.name}", session.time("race", board.chip)[0])
        for driver, program in (("ours", board.ours), ("peer", board.peer)):
            cost = programs.measure(session, program)
            results.heap[board.name, driver] = cost.kept, cost.further


def _keyboard(session: Session, results: Results) -> None:
    pair = [chips.IS31FL3766, chips.IS31FL3766._replace(address=0x65)]
    addresses = [chip.address for chip in pair]
    _note(results, "keyboard", session.time("keyboard", pair[0], addresses, chips=pair)[0])


def _colour(session: Session, results: Results) -> None:
    _note(results, "colour", session.time("colour", chips.IS31FL3766)[0])


def _dither(session: Session, chip: Chip, results: Results) -> None:
    _note(results, f"dither/{chip.label}", session.time("dither", chip)[0])


def _sliced(session: Session, results: Results) -> None:
    pair = [chips.IS31FL3766, chips.IS31FL3766._replace(address=0x65)]
    addresses = [chip.address for chip in pair]
    timings, notes = session.time("sliced", pair[0], addresses, chips=pair)
    _note(results, "sliced", timings)
    results.figures["sliced", SLICED_CALLS] = notes["calls"]
    results.figures["sliced", "longest call of a refresh, us"] = timings[
        "calls of a refresh"
    ].longest_us


def _sixteen(session: Session, results: Results) -> None:
    _note(results, "sixteen", session.time("sixteen", chips.IS31FL3766)[0])


def _compile(session: Session, results: Results) -> None:
    results.modules["compile"] = {
        module: session.call("fits.compiles", source_holder(module)) for module in session.modules
    }


def _import(session: Session, results: Results) -> None:
    fits = {}
    for module in session.modules:
        program = Program([], f"import {module}", draw="", dim="", rest="", bus_error=False)
        try:
            fits[module] = programs.runs_within(session, program, SMALL_HEAP)
        except targets.RemoteError as error:
            if error.type_name != "ImportError" or "issi_led" in error.message:
                raise  # Any other ImportError means that the module is another port's.
    results.modules["import"] = fits
