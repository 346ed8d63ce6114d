"""Frames on a `dma.I2C`. Each timed stretch is a pulse on the mark pin."""

from . import drivers, patterns
from .rig import MARK_PIN
from .timed import _KEYS, _dim, _limit, _loader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Chip = dict[str, Any]

FRAMES = 4


def _setup(hz: int) -> "tuple[Any, Any]":
    from machine import Pin

    from issi_led import dma

    i2c = dma.I2C(0, sda=4, scl=5, freq=hz)
    if not i2c.dma:
        raise RuntimeError("this firmware gives dma.I2C no DMA")
    return i2c, Pin(MARK_PIN, Pin.OUT, value=0).value


def _apart(i2c: "Any", mark: "Any", prepare: "Any", show: "Any") -> None:
    """Two pulses for each frame, which starts on an idle bus: `show()`, and the wait after it."""
    for frame in range(FRAMES):
        prepare(frame)
        i2c.wait()
        for act in (show, i2c.wait):
            mark(1)
            act()
            mark(0)


def one_chip(chip: "Chip") -> None:
    """The dimmed full frames apart, and then one pulse for as many in a steady stream."""
    i2c, mark = _setup(chip["hz"])
    leds = drivers.ours(i2c, chip)
    prepare = _dim(leds)
    prepare(1)
    leds.show()
    _apart(i2c, mark, prepare, leds.show)
    for level in (0, 1):
        mark(level)
        for frame in range(FRAMES):
            prepare(frame)
            leds.show()
    mark(0)


def keyboard(chip: "Chip", addresses: "list[int]") -> None:
    """Every key changes colour, on two chips in a limited Chain."""
    from issi_led.chain import Chain

    i2c, mark = _setup(chip["hz"])
    chain = Chain(*[drivers.ours(i2c, chip, address=address) for address in addresses])
    chain.gamma = 2.2
    frames = patterns.full(3 * _KEYS)
    prepare = _loader(memoryview(chain.buffer)[: 3 * _KEYS], frames)
    _limit(chain, prepare)
    chain.show()
    _apart(i2c, mark, prepare, chain.show)
