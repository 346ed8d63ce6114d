"""Learns what a script drives by wrapping the library's constructors, from the outside."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_PINS = 30


class Watch:
    """Reports each driver before it touches its chip, and each view once it is made.

    `ask("driver", facts)` returns the number of the chip that the driver will reach, or None.
    """

    def __init__(self, ask: "Callable[..., Any]", modules: "list[str]") -> None:
        self._ask = ask
        self._numbers: "dict[int, int | None]" = {}  # by id(), which keeps no driver alive
        self._constructing = False
        for name in modules:
            __import__("issi_led." + name)
            module = sys.modules["issi_led." + name]
            if name == "pixels":
                self._wrap_view(module.Pixels)
            elif name == "matrix":
                self._wrap_view(module.Matrix)
            elif name == "color_matrix":
                self._wrap_view(module.ColorMatrix)
            else:
                self._wrap_driver(getattr(module, name.upper()))

    def _wrap_driver(self, driver: "Any") -> None:
        construct = driver.__init__
        facts = _backlight_facts if "BL" in driver.__name__ else _chip_facts

        def __init__(chip: "Any", *args: "Any", **kwargs: "Any") -> None:
            if self._constructing:  # a sibling part, calling on the one that it extends
                construct(chip, *args, **kwargs)
                return
            self._numbers[id(chip)] = self._ask("driver", driver.__name__, facts(*args, **kwargs))
            self._constructing = True
            try:
                construct(chip, *args, **kwargs)
            finally:
                self._constructing = False
            if hasattr(chip, "pusher"):
                self._ask("pusher", chip.pusher)

        driver.__init__ = __init__

    def _wrap_view(self, kind: "Any") -> None:
        construct = kind.__init__

        def __init__(view: "Any", *args: "Any", **kwargs: "Any") -> None:
            construct(view, *args, **kwargs)
            if hasattr(view, "left_ring"):  # the LED Glasses
                self._report(view.left_ring, True)
                self._report(view.right_ring, True)
            self._report(view)

        kind.__init__ = __init__

    def _report(self, view: "Any", ring: bool = False) -> None:
        columns = None
        if hasattr(view, "indices"):
            pixels = view
            cells = range(len(view))
        else:
            pixels = view.leds if hasattr(view.leds, "indices") else None
            columns, rows = view.size
            cells = (view.index(x, y) for y in range(rows) for x in range(columns))  # type: ignore[assignment]
        leds = (view if pixels is None else pixels).leds
        chips = [(self._numbers.get(id(chip)), len(chip)) for chip in _chips_of(leds)]
        if pixels is None:
            self._ask("view", chips, "", columns, list(cells))
        else:
            wired = [None if cell is None else pixels.indices(cell) for cell in cells]
            self._ask("view", chips, pixels.order, columns, wired, ring)


def _chips_of(leds: "Any") -> "list[Any]":
    while hasattr(leds, "flush"):  # a Sliced or a Dither
        leds = leds.leds
    if not hasattr(leds, "chips"):
        return [leds]
    return [chip for part in leds.chips for chip in _chips_of(part)]


def _backlight_facts(pin: "Any" = None, *_: object, **__: object) -> "dict[str, Any]":
    return {"pin": _gpio(pin)}


def _chip_facts(i2c: "Any" = None, address: "Any" = None, *_: object, **kwargs: "Any") -> "Any":
    facts: "dict[str, Any]" = {"sdb": _gpio(kwargs.get("sdb"))}
    if hasattr(i2c, "channel_switch"):  # a channel of Adafruit's TCA9548A
        facts["mux"] = i2c.tca.address, len(bin(i2c.channel_switch[0])) - 3
        i2c = i2c.tca.i2c
    # A shim knows its bus, and machine.I2C prints it. CircuitPython's busio does not tell.
    facts["bus"] = i2c._bus if hasattr(i2c, "_bus") else _number_after("I2C(", repr(i2c))
    for name, value in (("address", address), ("r_ext", kwargs.get("r_ext"))):
        if isinstance(value, (int, float)):
            facts[name] = value
    return facts


def _gpio(pin: "Any") -> "int | None":
    """The GPIO number of any kind of pin, if it can be told."""
    if pin is None or isinstance(pin, int):
        return pin
    if hasattr(pin, "_number"):  # a shim's DigitalInOut
        return pin._number
    if repr(pin).startswith("Pin("):
        return _number_after("Pin(", repr(pin).replace("GPIO", ""))
    try:
        import microcontroller
    except ImportError:
        return None
    for number in range(_PINS):
        if getattr(microcontroller.pin, "GPIO%d" % number, None) is pin:
            return number
    return None


def _number_after(prefix: str, text: str) -> "int | None":
    digits = text[len(prefix) :].replace(")", ",").split(",")[0]
    return int(digits) if text.startswith(prefix) and digits.isdigit() else None
