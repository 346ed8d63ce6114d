"""The results as plain data, which is what `--json` prints, and that data as Markdown."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from issi_tools.benchmark.goals import GOALS, Goal
from issi_tools.benchmark.results import Results
from issi_tools.benchmark.timing import Timing

_NOTHING = "-"
_HEAP_FIGURES = ("kept", "further", "set_allocated", "fill_allocated")


@dataclass(frozen=True)
class Setting:
    """Where the figures were taken."""

    description: str
    firmware: str
    emulated: bool
    compiled: bool
    only: Sequence[str] = ()
    frozen: bool = False


def build(setting: Setting, results: Results) -> dict[str, Any]:
    """Everything that was measured, ready for `json.dumps`."""
    names = {"ours": results.pusher or "ours", "twin": "python", "peer": "Adafruit"}
    return {
        "target": setting.description,
        "firmware": setting.firmware,
        "emulated": setting.emulated,
        "compiled": setting.compiled,
        "frozen": setting.frozen,
        "only": list(setting.only),
        "goals": [_judge(goal, setting, results) for goal in GOALS],
        "frames": [
            {"chip": chip, "driver": names.get(driver, driver), "frame": frame, **_figures(timing)}
            for (chip, driver, frame), timing in results.frames.items()
        ],
        "cases": [
            {"job": job, "case": case, **_figures(timing)}
            for (job, case), timing in results.cases.items()
        ],
        "heap": [
            {"chip": chip, "driver": names.get(driver, driver), **_heap(results, chip, driver)}
            for chip, driver in {**results.heap, **results.setters}
        ],
        "figures": [
            {"job": job, "figure": name, "value": round(value, 3)}
            for (job, name), value in results.figures.items()
        ],
        "modules": results.modules,
        "errors": results.errors,
    }


def _figures(timing: Timing) -> dict[str, float | None]:
    figures = {**asdict(timing), "total_over_wire": timing.total_over_wire}
    return {name: value and round(value, 3) for name, value in figures.items()}


def _heap(results: Results, chip: str, driver: str) -> dict[str, int | None]:
    setters = results.setters.get((chip, driver), (None, None))
    heap = results.heap.get((chip, driver), (None, None))
    return dict(zip(_HEAP_FIGURES, (*heap, *setters)))


def _judge(goal: Goal, setting: Setting, results: Results) -> dict[str, Any]:
    value = goal.measure(results)
    if goal.firmware not in (None, setting.firmware):
        value, verdict = None, f"{goal.firmware} only"
    elif value is None:
        verdict = "not run"
    elif not setting.emulated:
        verdict = "judged on the emulator"
    elif goal.needs_mpy and (setting.frozen or not setting.compiled):
        verdict = "not from .mpy"
    else:
        verdict = goal.verdict(value)
    return {
        "name": goal.name,
        "title": goal.title,
        "unit": goal.unit,
        "value": value and round(value, 5),
        "must": goal.must,
        "aim": goal.aim,
        "verdict": verdict,
    }


def markdown(report: dict[str, Any]) -> str:
    """Tables that read in a terminal and paste into a document."""
    how = (
        "Emulated time at 125 MHz, not hardware."
        if report["emulated"]
        else "CPU time is measured on a null bus, and the wire's time is calculated."
    )
    source = "Modules are `.mpy`." if report["compiled"] else "Modules are source."
    if report["frozen"]:
        source = "The library is the one frozen into the firmware."
    parts = [f"{report['target']}. {how} {source}"]
    if report["only"]:
        parts[0] += f" The verdicts rest on some jobs only: {', '.join(report['only'])}."
    parts += _table(
        ["Figure", "Measured", "Must", "Aim", "Verdict"],
        (
            [goal["title"], *(_quantity(goal, key) for key in ("value", "must", "aim"))]
            + [goal["verdict"]]
            for goal in report["goals"]
        ),
        numeric=range(1, 4),
    )
    parts += _timings(report["frames"], "chip", "driver", "frame")
    if any(row["driver"] == "Adafruit" for row in report["frames"]):
        parts.append(
            "Adafruit's driver is for another chip, the IS31FL3741, here with 108 of its 351 LEDs "
            "in use: compare CPU time and heap, not bytes."
        )
    parts += _timings(report["cases"], "job", "case")
    parts += _table(
        ["Chip", "Driver", "Heap kept, B", "Each further, B", "`leds[i] = v`, B", "`fill()`, B"],
        (
            [row["chip"], row["driver"], *(_number(row[key]) for key in _HEAP_FIGURES)]
            for row in report["heap"]
        ),
        numeric=range(2, 6),
    )
    parts += _table(
        ["Job", "Figure", "Measured"],
        ([row["job"], row["figure"], _any_number(row["value"])] for row in report["figures"]),
        numeric=range(2, 3),
    )
    for check, modules in report["modules"].items():
        failed = ", ".join(name for name, passed in modules.items() if not passed)
        summary = f"{check.capitalize()}: {sum(modules.values())} of {len(modules)} modules pass."
        parts.append(f"{summary} Out of memory: {failed}." if failed else summary)
    return "\n\n".join(parts)


def _timings(rows: Sequence[dict[str, Any]], *keys: str) -> list[str]:
    columns = {
        "Wire bytes": ("wire_bytes", 0),
        "Wire, us": ("wire_us", 0),
        "CPU, us": ("cpu_us", 1),
        "Total, us": ("total_us", 0),
        "Total / wire": ("total_over_wire", 2),
        "Allocated, B": ("allocated", 0),
    }
    return _table(
        [*(key.capitalize() for key in keys), *columns],
        (
            [row[key] for key in keys]
            + [_number(row[key], places) for key, places in columns.values()]
            for row in rows
        ),
        numeric=range(len(keys), len(keys) + len(columns)),
    )


def _number(value: float | None, places: int = 0) -> str:
    return _NOTHING if value is None else f"{value:,.{places}f}"


def _any_number(value: float) -> str:
    return _number(value, 0 if value >= 100 or value == int(value) else 2)


def _quantity(goal: dict[str, Any], key: str) -> str:
    value, unit = goal[key], goal["unit"]
    if value is None:
        return _NOTHING
    if unit == "1/n":
        return f"1/{1 / value:.0f}" if value else "0"
    if unit:
        return f"{_any_number(value)} {unit}"
    return _number(value, 2) if key == "value" else f"{value:g}"


def _table(headings: list[str], rows: Iterable[list[str]], numeric: range) -> list[str]:
    """One table, or none if there are no rows."""
    lines = [headings, *rows]
    if len(lines) == 1:
        return []
    widths = [max(3, *map(len, column)) for column in zip(*lines)]
    rule = ["-" * (width - 1) + (":" if at in numeric else "-") for at, width in enumerate(widths)]
    lines.insert(1, rule)

    def line(cells: list[str]) -> str:
        padded = (
            cell.rjust(width) if at in numeric else cell.ljust(width)
            for at, (cell, width) in enumerate(zip(cells, widths))
        )
        return f"| {' | '.join(padded)} |"

    return ["\n".join(map(line, lines))]
