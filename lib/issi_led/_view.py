"""What the views share: the frame that they write to, wiring tables and colours."""

from array import array

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def refusal(error: "Any", topic: str, *values: "Any") -> "Any":
    """Return an `error` that says what is wrong with `topic`."""
    from ._view_errors import TEXTS

    return error(TEXTS[topic] % values)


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
        raise refusal(TypeError, "leds", leds)
    return frame


def chips_of(leds: "Any") -> "Any":
    """Return the chips under `leds`. Unlike a Chain, a chip reads a setting with no allocation."""
    while hasattr(leds, "flush") and hasattr(leds, "leds"):  # a Sliced or a Dither
        leds = leds.leds
    return getattr(leds, "chips", (leds,))


def claim(taken: bytearray, entry: int, index: int, what: str = "LED") -> int:
    """Mark `index` as used by a wiring table's `entry`, unless it is out of range or used."""
    if not isinstance(index, int) and not hasattr(index, "__index__"):
        raise refusal(TypeError, "index", entry, index)
    if not 0 <= index < len(taken):
        raise refusal(ValueError, "range", entry, what, index, len(taken) - 1)
    if taken[index]:
        raise refusal(ValueError, "taken", entry, what, index)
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
        if isinstance(color, int) or hasattr(color, "__len__") or not hasattr(color, "__index__"):
            raise refusal(type(error), "color", color)
    return split_color(int(color), spares)  # one of NumPy's integers
