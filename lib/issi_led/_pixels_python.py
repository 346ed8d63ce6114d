"""Setting one pixel where there is no viper. `_pixels_viper` is its twin."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


# The builtins are bound as arguments because CircuitPython is slow to look them up.
def set_pixel(
    pixels: "Any",
    index: "Any",
    color: "Any",
    type: "Any" = type,
    int: "Any" = int,
    len: "Any" = len,
) -> None:
    """The part of `Pixels` that a key scan waits for, so it is one function and calls no other.

    It takes an index in range and a colour of whole components in 0-255. All else goes to
    `_set_other`, before anything is written.
    """
    frame, _, (reds, greens, blues, whites), colors, gain, rounding = pixels._state
    white = 0
    may_whiten = True
    try:
        if type(color) is int:
            red = color >> 16
            green = color >> 8 & 255
            blue = color & 255
        elif len(color) == 3:
            red, green, blue = color
        else:
            red, green, blue, white = color
            may_whiten = False
        first = (reds or whites)[index]
        plain = type(red | green | blue | white | index) is int
    except Exception:  # _set_other meets the same fault, and explains it
        plain = False
    if not plain or (red | green | blue | white) >> 8:
        pixels._set_other(index, color)
        return
    if whites:
        if not reds:
            white = max(red, green, blue, white)
        elif may_whiten and red == green == blue:  # as CircuitPython does
            white = red
            red = green = blue = 0
        frame[whites[index]] = (white * gain + rounding) >> 12
    if reds:
        frame[first] = (red * gain + rounding) >> 12
        frame[greens[index]] = (green * gain + rounding) >> 12
        frame[blues[index]] = (blue * gain + rounding) >> 12
    if rounding:
        index *= 4
        colors[index] = red
        colors[index + 1] = green
        colors[index + 2] = blue
        colors[index + 3] = white
    if pixels.auto_write:
        pixels.show()
