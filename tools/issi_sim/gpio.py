"""One pad of the simulated microcontroller."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from issi_sim.pins import Net

IN, OUT, OPEN_DRAIN = "in", "out", "open_drain"


class Gpio:
    """A pad is an input, an output, an open drain, or lent to a peripheral named by `mode`."""

    def __init__(self, net: "Net") -> None:
        self.net = net
        self.mode: "str | None" = None  # None: untouched since reset
        self.out = 0
        self.pull: "int | None" = None
        self.pwm: "tuple[int, int] | None" = None
        self.on_edge: "Callable[[int], object] | None" = None
        net.listen(self._edge)

    def select(self, mode: "str | None") -> None:
        """Change the mode. A peripheral takes the pad at its present level."""
        self.mode = mode
        self.pwm = None
        if mode in (None, IN):
            self.net.drive(None, by=self)
        else:
            self.put(self.out)

    def put(self, level: int) -> None:
        """Set the output latch, which reaches the wire only in an output mode."""
        self.out = 1 if level else 0
        if self.mode == OUT:
            self.net.drive(self.out, by=self)
        elif self.mode == OPEN_DRAIN:
            self.net.drive(None if level else 0, by=self)

    def drive_as(self, peripheral: str, level: "int | None") -> None:
        """Drive the wire for a peripheral, if the pad is still its own."""
        if self.mode == peripheral:
            self.net.drive(level, by=self)

    def set_pwm(self, setting: "tuple[int, int] | None") -> None:
        """Note a frequency and a 16-bit duty. The edges themselves are too many to simulate."""
        if self.mode == "pwm":
            self.pwm = setting
            self.net.drive(1 if setting and setting[1] > 0x7FFF else 0, by=self)

    def set_pull(self, level: "int | None") -> None:
        self.pull = level
        self.net.pull(level, by=self, weak=True)

    def copy(self, other: "Gpio") -> None:
        """Take on the set-up of the same pad on another bench."""
        self.set_pull(other.pull)
        self.out = other.out
        self.select(other.mode)
        self.set_pwm(other.pwm)
        self.on_edge = other.on_edge

    def reset(self) -> None:
        self.on_edge = None
        self.select(None)
        self.set_pull(None)
        self.out = 0

    def _edge(self, level: int) -> None:
        if self.on_edge:
            self.on_edge(level)
