"""Which bench the shims act on, and the checks that they share."""

from issi_sim._runtime import ON_HOST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.mcu import Mcu

_ERRNO_NAMES = {
    5: "EIO",
    12: "ENOMEM",
    19: "ENODEV",
    22: "EINVAL",
    95: "EOPNOTSUPP",
    110: "ETIMEDOUT",
    116: "ETIMEDOUT",
}

current: "Mcu | None" = None


def mcu() -> "Mcu":
    if current is None:
        raise RuntimeError("no bench is installed: use the `bench` fixture, or Bench.install()")
    return current


class Peripheral:
    """An object made on one bench moves to the next, as one made at import time must."""

    _home: "Mcu"

    def _mcu(self) -> "Mcu":
        home = self._home
        if home is not current and home.shimmed and current is not None:
            self._home = current
            self._moved(home)
        return self._home

    def _moved(self, old: "Mcu") -> None:
        """Set the new bench up as the `old` one was."""

    def _bring_pin(self, old: "Mcu", number: int) -> None:
        gpio = self._home.gpio(number)
        if gpio.mode is None:
            gpio.copy(old.gpio(number))


def os_error(errno: int) -> OSError:
    # CPython sets `errno` only when there are two arguments.
    return OSError(errno, _ERRNO_NAMES.get(errno, "")) if ON_HOST else OSError(errno)


def integer(value: "Any") -> int:
    """The firmwares take no float where they want an int."""
    if not isinstance(value, int):
        raise TypeError("can't convert %s to int" % type(value).__name__)
    return value


def pin_number(pin: "Any") -> int:
    """The GPIO of a `machine.Pin`, a number or a name."""
    if isinstance(pin, str):
        if pin == "LED":
            return 25
        for prefix in ("GP", "GPIO"):
            if pin.startswith(prefix) and pin[len(prefix) :].isdigit():
                return pin_number(int(pin[len(prefix) :]))
        raise ValueError('unknown named pin "%s"' % pin)
    number = getattr(pin, "_id", pin)
    if not isinstance(number, int) or not 0 <= number < 30:
        raise ValueError("invalid pin")
    return number
