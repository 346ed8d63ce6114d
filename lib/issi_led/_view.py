"""What the views share: the frame that they write to, wiring tables and colours."""

from array import array

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def frame_of(leds: "Any") -> "Any":
    """Return `leds.buffer`, having made sure that its items are as wide as `frame_bits` says.

    Viper trusts that width. It cannot change later, unlike the length, which viper checks itself.
    """
    frame: Any = getattr(leds, "buffer", None)
    bits = getattr(leds, "frame_bits", None)
    if (
        type(frame) not in (bytearray, array)
        or bits not in (8, 16)
        or 8 * len(bytes(frame[:1])) != bits
    ):
        raise TypeError("leds must be an I2C chip or a Chain, not %r" % (leds,))
    return frame


def claim(taken: bytearray, entry: int, index: int, what: str = "LED") -> int:
    """Mark `index` as used by a wiring table's `entry`, unless it is out of range or used."""
    if not isinstance(index, int) and not hasattr(index, "__index__"):
        raise TypeError("wiring[%d]: %r is not an int" % (entry, index))
    if not 0 <= index < len(taken):
        raise ValueError("wiring[%d]: %s %d is not in 0-%d" % (entry, what, index, len(taken) - 1))
    if taken[index]:
        raise ValueError("wiring[%d]: %s %d is named twice" % (entry, what, index))
    taken[index] = 1
    return index


# The builtins are bound as arguments because a board is slow to look them up.
def split_color(
    color: "Any", spares: "Any", int: "Any" = int, len: "Any" = len, isinstance: "Any" = isinstance
) -> "Any":
    """Return a colour's components, in whichever of `spares` (lists of three and four) fits.

    They are clamped to 0-255, because some animations overshoot.
    """
    try:
        if isinstance(color, int):
            if color >> 24:
                raise ValueError
            parts = spares[0]
            parts[0] = color >> 16
            parts[1] = color >> 8 & 255
            parts[2] = color & 255
            return parts
        size = len(color)
        if not 3 <= size <= 4:
            raise ValueError
        parts = spares[size - 3]
        for at in range(size):
            value = color[at]
            parts[at] = 255 if value > 255 else 0 if value < 0 else int(value)
        return parts
    except (TypeError, ValueError) as error:
        raise type(error)(
            "a colour is 0xRRGGBB up to 0xFFFFFF, (r, g, b) or (r, g, b, w), not %r" % (color,)
        )
