"""Puts each viper module, or its twin, through its paces. No pin is touched."""

import gc
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# These pack their frames in ways of their own: two codes in three bytes, and one in two.
_PACKINGS = {"is31fl3766": 12, "is32fl3240": 16}
_UNLATCHED = ("is31fl3733", "is31fl3741")


class _Tape:
    """A bus that acknowledges everything, and keeps it."""

    def __init__(self) -> None:
        self.writes: "list[bytes]" = []

    def writeto(self, address: int, data: "Any", stop: bool = True) -> int:
        self.writes.append(bytes(data))
        return len(data)


def _load(module: str) -> "Any":
    """A module of the library, or None if it is not installed."""
    try:
        return __import__("issi_led." + module, None, None, ("_",))
    except ImportError:
        return None


def _forget() -> None:
    for name in list(sys.modules):
        if name.split(".")[0] == "issi_led":
            del sys.modules[name]
    gc.collect()


def _paint(leds: "Any", seed: int, step: int = 1) -> None:
    buffer, top = leds.buffer, (1 << leds.frame_bits) - 1
    for led in range(0, len(buffer), step):
        buffer[led] = led % 7 and (led + seed) * 40503 & top


def _driver(module: str, **keywords: "Any") -> "list[bytes]":
    tape = _Tape()
    leds = getattr(_load(module), module.upper())(tape, gamma=(0, 20, 110, 255), **keywords)
    _paint(leds, 1)
    leds.show()
    _paint(leds, 2, 5)  # scattered changes
    leds.show()
    leds.gamma, leds.brightness, leds.limit_ma = 1, 0.7, 30
    leds.show()
    return tape.writes


def _unlatched(module: str) -> "list[bytes]":
    """Light moves up, which is safe, and then down, which must wait for the old light to go."""
    tape = _Tape()
    leds = getattr(_load(module), module.upper())(tape)
    for led in (0, 40, 20):
        leds.fill(0)
        leds[led] = 200
        leds.show()
        leds.limit_ma = leds.draw_ma * 1.5
        leds.show()
    return tape.writes


def _pixels(module: "Any", leds: "Any") -> "Any":
    for order in ("GRB", "RGBW", "W"):
        size = len(order)
        wiring = [tuple(range(size))] if size > 1 else [0]
        pixels = module.Pixels(leds, order, wiring=wiring, brightness=0.6)
        for color in (0x95C801, (9, 9, 9), (200, 0, 77, 31)[: max(3, size)]):
            pixels[0] = color
            yield pixels[0], list(leds.buffer[:4])


def _matrix(module: "Any", leds: "Any") -> "Any":
    matrix = module.Matrix(leds, 3, 2, serpentine=True)
    for at in range(6):
        matrix.pixel(at % 3, at // 3, 251 - 47 * at)
    matrix.show()
    yield list(leds.buffer[:6])


def _fade(module: "Any", leds: "Any") -> "Any":
    for only in (None, (1, 4)):
        _paint(leds, 3)
        fade = module.Fade(leds, 149, 1000, only=only)
        fade._ticks_ms = [370, 0].pop  # so that both runs see the same times
        fade.step()
        fade.step()
        yield list(leds.buffer[:6])


def _dither(module: "Any", leds: "Any") -> "Any":
    dither = module.Dither(leds, 2, gamma=(0, 60, 255))
    _paint(dither, 4)
    dither.show()
    for _ in range(3):
        dither.step()
        yield list(leds.buffer[:6])


def _color(module: "Any", leds: "Any") -> "Any":
    for hue in range(5, 256, 41):
        yield module.hsv(hue, 200, 149), module.blend(0x95C801, 0x10FF80, hue)


#: The trial of each public module that has a viper module, which is named after it.
VIEWS = {"pixels": _pixels, "matrix": _matrix, "fade": _fade, "dither": _dither, "color": _color}


def run(chips: "list[str]", viper: bool) -> "dict[str, Any]":
    """What came of each trial, by viper module. With `viper`, only those that can be imported."""
    _forget()
    try:
        if not viper:
            for name in ["_viper"] + ["_%s_viper" % view for view in VIEWS]:
                sys.modules["issi_led." + name] = sys  # which has no loops, so the import fails
        found = _run(chips)
        return {name: found[name] for name in found if not viper or _has_loaded(name)}
    finally:
        _forget()


def _has_loaded(name: str) -> bool:
    return "issi_led." + name in sys.modules


def _run(chips: "list[str]") -> "dict[str, Any]":
    first = next(filter(_load, chips), None)
    if first is None:
        return {}
    frames = [_driver(first), _driver(first, frame_bits=16)]
    frames += [_driver(chip, pwm_bits=bits) for chip, bits in _PACKINGS.items() if _load(chip)]
    found: "dict[str, Any]" = {"_viper": frames}
    if unlatched := next(filter(_load, _UNLATCHED), None):
        found["_unlatched_viper"] = _unlatched(unlatched)
    driver = getattr(_load(first), first.upper())
    pair = [driver(_Tape(), frame_bits=bits, pwm_bits=8) for bits in (8, 16)]
    for name, trial in VIEWS.items():
        if module := _load(name):
            found["_%s_viper" % name] = [list(trial(module, leds)) for leds in pair]
    return found
