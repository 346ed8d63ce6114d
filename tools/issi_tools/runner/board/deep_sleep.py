"""Deep sleep for emulated CircuitPython, which leaves the REPL rather than sleep in it."""

import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class DeepSleepOver(BaseException):
    """The session answers this with a soft reset, and runs the script again."""


class _Alarm:
    """The `alarm` module, but that its deep sleep is time.sleep() followed by DeepSleepOver."""

    def __init__(self, real: "Any", woken: bool) -> None:
        self._real = real
        # The alarm that rang did not outlive the reset, so this is a new one.
        self.wake_alarm = (
            real.time.TimeAlarm(monotonic_time=time.monotonic() + 1) if woken else None
        )

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._real, name)

    def exit_and_deep_sleep_until_alarms(self, *alarms: "Any", **_: object) -> None:
        # Not a light sleep: that waits for an alarm from the RTC, which the emulator lacks.
        times = [alarm.monotonic_time for alarm in alarms if hasattr(alarm, "monotonic_time")]
        while not times:  # nothing here presses a button
            time.sleep(60)
        time.sleep(max(0, min(times) - time.monotonic()))
        raise DeepSleepOver


def install(woken: bool) -> None:
    import alarm

    sys.modules["alarm"] = _Alarm(alarm, woken)  # type: ignore[assignment]
