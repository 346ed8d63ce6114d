"""Copying a picture to its LEDs in viper. `matrix._python_scatter` is its twin."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    ptr8: Any = None
    ptr16: Any = None


@micropython.viper
def scatter(frame, cells, table, wide: bool):  # type: ignore[no-untyped-def]
    # Viper checks no bounds, and a buffer can be resized at any time.
    limit = int(len(frame))
    count = int(len(table))
    if int(len(cells)) != count:
        raise ValueError("the buffer has changed its length")
    greys = ptr8(cells)
    places = ptr16(table)
    frame8 = ptr8(frame)
    frame16 = ptr16(frame)
    at = 0
    while at < count:
        led = int(places[at])
        if led < limit:
            if wide:
                frame16[led] = int(greys[at]) * 257
            else:
                frame8[led] = greys[at]
        at += 1
