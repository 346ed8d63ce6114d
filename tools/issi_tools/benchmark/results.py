"""What the jobs fill in, and the report prints."""

from collections.abc import Callable
from dataclasses import dataclass, field

from issi_tools.benchmark.timing import Timing


@dataclass
class Results:
    """Chips and programs go by their labels. Drivers are "ours", "twin", "plain" or "peer"."""

    #: By chip, driver and workload.
    frames: dict[tuple[str, str, str], Timing] = field(default_factory=dict)
    #: By program and driver: what it keeps with its imports, and what a further chip adds.
    heap: dict[tuple[str, str], tuple[int, int | None]] = field(default_factory=dict)
    #: By chip and driver: what `leds[i] = v` and `fill()` allocate.
    setters: dict[tuple[str, str], tuple[int, int]] = field(default_factory=dict)
    #: The other timed cases, by job and name.
    cases: dict[tuple[str, str], Timing] = field(default_factory=dict)
    #: Any other figure, by job and name. The name ends in the unit: "start, ms".
    figures: dict[tuple[str, str], float] = field(default_factory=dict)
    #: By check ("compile" or "import") and module: whether it passed.
    modules: dict[str, dict[str, bool]] = field(default_factory=dict)
    pusher: str | None = None
    errors: dict[str, str] = field(default_factory=dict)


Job = Callable[[Results], None]
