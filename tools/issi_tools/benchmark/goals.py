"""The figures that the library must reach on the emulated Pico, and those that it aims for."""

from collections.abc import Callable
from dataclasses import dataclass

from issi_tools.benchmark import chips, dma, keyboards
from issi_tools.benchmark.chips import Chip
from issi_tools.benchmark.jobs import FIRST_BRIGHTNESS, LEAST_HEAP, SLICED_CALLS, START
from issi_tools.benchmark.results import Results

_FULL = "full, dimmed"
_PROGRAM = f"program/{chips.IS31FL3766_12.label}"


@dataclass(frozen=True)
class Goal:
    """`figure` raises KeyError or ValueError when the jobs behind it have not run."""

    name: str
    title: str
    figure: Callable[[Results], float]
    must: float | None
    aim: float | None = None
    #: "" for a ratio, "1/n" for one best read as a fraction, else "B", "us", "ms" or "modules".
    unit: str = ""
    #: The firmware that it is for; None is both.
    firmware: str | None = None
    #: Whether it is set for a library in `.mpy` files, and not for source or a frozen one.
    needs_mpy: bool = False

    def measure(self, results: Results) -> float | None:
        try:
            return self.figure(results)
        except (KeyError, ValueError, ZeroDivisionError):
            return None

    def verdict(self, value: float) -> str:
        """The best goal reached, "aim" or "must"; else "MISSED", or "reported" if it has none."""
        if self.must is None:
            return "reported"
        if value > self.must:
            return "MISSED"
        return "aim" if self.aim is not None and value <= self.aim else "must"


def _wire(chip: Chip) -> Goal:
    def figure(results: Results) -> float:
        timing = results.frames[chip.label, "ours", _FULL]
        return timing.total_us / timing.wire_us

    title = f"{chip.name}, {chip.pwm_bits} bits, full frame: total time / wire time"
    return Goal(f"wire/{chip.label}", title, figure, 1.40, 1.25, firmware="micropython")


def _unchanged(results: Results) -> float:
    label = chips.IS31FL3766_12.label
    unchanged = results.frames[label, "ours", "unchanged, dimmed"]
    return unchanged.total_us / results.frames[label, "ours", _FULL].total_us


def _all_steps(results: Results) -> float:
    steps = results.cases["sliced", "calls"].total_us * results.figures["sliced", SLICED_CALLS]
    return steps / results.cases["sliced", "show"].total_us


def _cpu_ratio(job: str, over: str, under: str) -> Callable[[Results], float]:
    return lambda results: results.cases[job, over].cpu_us / results.cases[job, under].cpu_us


def _race(chip: Chip, workload: str, must: float, aim: float) -> Goal:
    def figure(results: Results) -> float:
        ours, peer = (
            results.cases[f"race/{chip.name}", f"{driver} {workload}"]
            for driver in ("ours", "peer")
        )
        return ours.total_us / peer.total_us

    title = f"{chip.name}, draw {workload} and show: our time / Adafruit's"
    return Goal(f"race/{chip.name}/{workload}", title, figure, must, aim, firmware="circuitpython")


def _allocated(results: Results) -> float:
    shows = [
        timing.allocated
        for (_, driver, _), timing in results.frames.items()
        if driver in ("ours", "twin") and timing.allocated is not None
    ]
    return max([*shows, *map(max, results.setters.values())])


def _of_program(
    name: str, title: str, figure: Callable[[Results], float], must: int, aim: int | None, unit: str
) -> Goal:
    return Goal(name, title, figure, must, aim, unit, firmware="micropython", needs_mpy=True)


def _heap(label: str, title: str, must: int, aim: int) -> Goal:
    def figure(results: Results) -> float:
        return results.heap[label, "ours"][0]

    return _of_program(f"heap/{label}", f"Heap kept, {title}", figure, must, aim, "B")


def _figure(job: str, name: str) -> Callable[[Results], float]:
    return lambda results: results.figures[job, name]


def _failures(check: str) -> Callable[[Results], float]:
    return lambda results: sum(not passed for passed in results.modules[check].values())


GOALS = (
    _heap(chips.IS31FL3236A.label, "IS31FL3236A", 21_000, 19_000),
    _heap(chips.IS31FL3766_12.label, "IS31FL3766 at 12 bits", 24_500, 22_000),
    _heap("chain", "two of those in a limited `Chain`, with 70 wired `Pixels`", 40_000, 35_000),
    _of_program(
        "least-heap",
        "Free heap that the IS31FL3766 program needs to run",
        _figure("least-heap", LEAST_HEAP),
        36_000,
        28_000,
        "B",
    ),
    _of_program(
        "start", "Import and construct, IS31FL3766", _figure(_PROGRAM, START), 170, 120, "ms"
    ),
    _of_program(
        "brightness", "First `brightness =`", _figure(_PROGRAM, FIRST_BRIGHTNESS), 1, None, "ms"
    ),
    _wire(chips.IS31FL3766_12),
    _wire(chips.IS31FL3236A),
    _wire(chips.IS32FL3240_16),
    *map(_wire, chips.MATRICES),
    Goal("unchanged", "Unchanged frame / full frame", _unchanged, 1 / 20, 1 / 40, "1/n"),
    Goal(
        "pack",
        "CPU for a dimmed `show()`: Python twin / viper",
        _cpu_ratio("pack", "twin", "ours"),
        None,
        firmware="micropython",
    ),
    Goal(
        "peer/full",
        "CPU to write 108 levels and `show()`: ours / Adafruit's",
        _cpu_ratio("peer", "ours write and show", "peer write and show"),
        1.0,
        0.6,
        firmware="circuitpython",
    ),
    Goal(
        "peer/one",
        "CPU for `show()` with one LED changed: ours / Adafruit's",
        _cpu_ratio("peer", "ours one LED", "peer one LED"),
        0.8,
        0.4,
        firmware="circuitpython",
    ),
    _race(chips.IS31FL3731, "every pixel", 0.25, 0.12),
    _race(chips.IS31FL3741, "every pixel", 0.7, 0.5),
    _race(chips.IS31FL3741, "one pixel", 0.3, 0.15),
    Goal("allocated", "Allocated by `show()`, `fill()` and `leds[i] = v`", _allocated, 0, unit="B"),
    Goal(
        "keyboard",
        "Keyboard, 70 keys: CPU through `Pixels` and `Chain` / writing the buffers",
        _cpu_ratio("keyboard", "pixels", "buffers"),
        2.5,
    ),
    Goal(
        "keyboard/show",
        "Keyboard: the longest `show()`",
        lambda results: results.cases["keyboard", "show"].longest_us,
        None,
        unit="us",
    ),
    Goal(
        "rainbow",
        "A rainbow over 70 `Pixels`, by `hsv()`",
        lambda results: results.cases["colour", "rainbow"].cpu_us,
        6000,
        unit="us",
        firmware="micropython",
    ),
    Goal("dma/held", f"DMA: {dma.HELD}", _figure("dma", dma.HELD), 0.40, 0.25, "", "micropython"),
    Goal("dma/rate", f"DMA: {dma.RATE}", _figure("dma", dma.RATE), 1.15, 1.05, "", "micropython"),
    Goal(
        "kmk",
        "KMK in SWIRL: longest gap between scans / the same with a bare `PixelBuf`",
        lambda results: (
            results.figures["kmk", keyboards.GAP] / results.figures["kmk", keyboards.BARE_GAP]
        ),
        1.25,
        1.1,
        firmware="circuitpython",
    ),
    Goal(
        "native",
        "CPU to set 36 colours: `NativePixels` / a bare `PixelBuf`",
        _cpu_ratio("native", "set", "set, bare"),
        1.1,
        firmware="circuitpython",
    ),
    *(
        Goal(
            f"sliced/longest/{firmware}",
            f"Keyboard: the longest call into `Sliced` ({firmware})",
            lambda results: results.cases["sliced", "calls"].longest_us,
            must,
            must / 2,
            "us",
            firmware,
        )
        for firmware, must in (("micropython", 1000), ("circuitpython", 2000))
    ),
    Goal("sliced/all", "Keyboard: all of a frame's steps / one `show()`", _all_steps, 1.6, 1.2),
    Goal("sixteen/time", "Sixteen chips / one: CPU", _cpu_ratio("sixteen", "16", "1"), 16),
    Goal("compile", "Do not compile from source", _failures("compile"), 0, unit="modules"),
    Goal("import", "Do not import within a 32 KB heap", _failures("import"), 0, unit="modules"),
)
