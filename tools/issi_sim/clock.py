"""Virtual time, in whole nanoseconds."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Alarm = tuple[int, int, Callable[[], object]]


class Clock:
    """Time that passes only when told to, and alarms that ring as it does."""

    def __init__(self) -> None:
        self.ns = 0
        self._alarms: "list[Alarm]" = []  # soonest first; there are only ever a few
        self._serial = 0

    @property
    def next_ns(self) -> "int | None":
        """When the next alarm is due, or None."""
        return self._alarms[0][0] if self._alarms else None

    def advance(self, ns: int) -> None:
        """Let time pass. Each alarm on the way rings with `ns` at its own time."""
        if ns < 0:
            raise ValueError("time cannot go back: %d ns" % ns)
        end = self.ns + ns
        alarms = self._alarms
        while alarms and alarms[0][0] <= end:
            when, _, fn = alarms.pop(0)
            if when > self.ns:
                self.ns = when
            fn()
        if end > self.ns:  # an alarm may itself have taken time
            self.ns = end

    def call_at(self, ns: int, fn: "Callable[[], object]") -> "Alarm":
        """Call `fn()` at time `ns`. Alarms of one instant ring in the order they were set."""
        self._serial += 1
        alarm = (int(ns), self._serial, fn)
        at = len(self._alarms)
        while at and self._alarms[at - 1][0] > ns:
            at -= 1
        self._alarms.insert(at, alarm)
        return alarm

    def cancel(self, handle: "Alarm | None") -> None:
        """Drop an alarm. None, or one that has rung, is harmless."""
        for at, alarm in enumerate(self._alarms):
            if alarm is handle:
                del self._alarms[at]
                return
