"""The heap that a driver keeps. Each measurement needs a fresh interpreter.

This module is kept small and imports little. Every name that it brought would go into the
interpreter's string pools, which double as they fill, and so would shift the result.
"""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _used() -> int:
    gc.collect()
    return gc.mem_alloc()  # type: ignore[attr-defined]


def chips(emulated: bool, hz: int, count: int, maker: "Any") -> "list[int]":
    """The heap kept after each of `count` drivers is made and has shown a frame.

    `maker` is the module, the class, and the arguments and keywords that follow the bus, and the
    properties to set afterwards.
    """
    if emulated:
        import wiring

        bus = wiring.i2c(hz)
    else:
        from .buses import null_bus

        bus = null_bus()
    module, name, args, kwargs, later = maker
    kept: "list[Any]" = [None] * count
    sizes = [0] * count
    start = _used()
    for index in range(count):
        kept[index] = getattr(__import__(module, None, None, (name,)), name)(bus, *args, **kwargs)
        for key in later:
            setattr(kept[index], key, later[key])
        kept[index][0] = 1
        kept[index].show()  # Code that loads on first use counts too.
        sizes[index] = _used() - start
    return sizes


def backlight() -> int:
    import wiring

    start = _used()
    from issi_led.is31bl3228 import IS31BL3228

    with IS31BL3228(wiring.BACKLIGHT, method="bitbang"):
        return _used() - start
