"""What the simulator raises."""

import sys

if sys.implementation.name == "cpython":  # the firmwares have no warnings

    class BoardWarning(UserWarning):
        """The program did something that works in the simulator and fails on its board."""


class DatasheetError(Exception):
    """Traffic that the datasheet does not allow. The text names the rule.

    It is no OSError, so code that rides out bus errors cannot swallow it.
    """


class TimeUp(BaseException):
    """Unwinds a program whose virtual seconds are over. `except Exception` does not stop it."""


class Reboot(BaseException):
    """Unwinds a program that called `machine.reset()` or `machine.deepsleep()`."""

    def __init__(self, cause: str, sleep_ms: "int | None" = 0) -> None:
        super().__init__(cause, sleep_ms)
        self.cause = cause  # "reset", "deepsleep" or "watchdog"; a soft reset repeats the last
        self.sleep_ms = sleep_ms  # None: asleep until an interrupt
