"""CircuitPython's `microcontroller`, as on a Raspberry Pi Pico."""

from issi_sim.errors import Reboot
from issi_sim.mcu import PIN_COUNT as _PIN_COUNT
from issi_sim.shims import active as _active


class Pin:
    """The name of a pad. `digitalio`, `busio` and `pwmio` open one."""

    number: int

    def __init__(self) -> None:
        raise TypeError("cannot create 'Pin' instances")

    def __repr__(self) -> str:
        return "board.GP%d" % self.number


class _Pins:
    pass


class _Processor:
    temperature = 27.0
    uid = b"issi-sim"

    @property
    def frequency(self) -> int:
        return _active.mcu().freq


PINS = [object.__new__(Pin) for _ in range(_PIN_COUNT)]
pin = _Pins()
cpu = _Processor()
for _number, _pin in enumerate(PINS):
    _pin.number = _number
    setattr(pin, "GPIO%d" % _number, _pin)


def _number_of(pin: object, name: str = "pin") -> int:
    if not isinstance(pin, Pin):
        raise TypeError("%s must be of type Pin, not %s" % (name, type(pin).__name__))
    return pin.number


def _deinited() -> ValueError:
    return ValueError(
        "Object has been deinitialized and can no longer be used. Create a new object."
    )


def delay_us(_delay: int) -> None:
    _active.mcu().sleep(_active.integer(_delay) * 1000)


def disable_interrupts() -> None:
    mcu = _active.mcu()
    mcu.mask(mcu.masked + 1)


def enable_interrupts() -> None:
    mcu = _active.mcu()
    if not mcu.masked:
        raise RuntimeError("interrupts are not disabled: a board would go into safe mode")
    mcu.mask(mcu.masked - 1)


def reset() -> None:
    _active.mcu().stop(Reboot("reset"))
