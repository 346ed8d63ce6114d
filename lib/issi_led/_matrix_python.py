"""Copying a picture to its LEDs where there is no viper."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def scatter(frame: "Any", cells: "Any", table: "Any", wide: bool) -> None:
    """Copy each cell's grey to the LED that `table` names, if the frame has such an LED."""
    limit = len(frame)
    if len(cells) != len(table):
        raise ValueError("the buffer has changed its length")
    unit = 257 if wide else 1
    for at in range(len(table)):
        led = table[at]
        if led < limit:
            frame[led] = cells[at] * unit
