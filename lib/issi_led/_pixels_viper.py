"""Setting one pixel in viper. `_pixels_python` is its twin, and has the comments.

Its only pointer is into the strip's own colours, at a place that `span` has checked. Each store
into the frame is an ordinary subscript, which the interpreter checks.
"""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    ptr32: Any = None

# Globals are found faster than builtins. Within viper `int` is a cast, and a literal is no object.
_int, _len, _type = int, len, type
_color_bits = 24


@micropython.viper
def set_pixel(pixels, index, color):  # type: ignore[no-untyped-def]
    frame, span, (reds, greens, blues, whites), colors, boxed_gain, boxed_rounding = pixels._state
    white = has_white = 0
    try:
        at = int(span[index])
        if _type(color) is _int:
            bits = color
            blue = int(color)
            red = blue >> 16
            green = blue >> 8 & 255
            blue &= 255
        else:
            has_white = int(_len(color)) - 3  # any other length fails to unpack
            if has_white:
                r, g, b, bits = color
                white = int(bits)
            else:
                r, g, b = color
                bits = r
            bits |= r | g | b
            red = int(r)
            green = int(g)
            blue = int(b)
        if bits >> _color_bits:  # the casts above drop whatever does not fit a machine word
            red = 256
    except Exception:
        red = 256
    if (red | green | blue | white) >> 8:
        pixels._set_other(index, color)
        return
    gain = int(boxed_gain)
    rounding = int(boxed_rounding)
    if whites:
        if not reds:
            white = int(max(red, green, blue, white))
        elif not has_white and red == green and red == blue:
            white = red
            red = green = blue = 0
        frame[whites[index]] = (white * gain + rounding) >> 12
    if reds:
        frame[reds[index]] = (red * gain + rounding) >> 12
        frame[greens[index]] = (green * gain + rounding) >> 12
        frame[blues[index]] = (blue * gain + rounding) >> 12
    # This is quicker than asking whether they must be kept. Viper's CPUs are all little-endian.
    ptr32(colors)[at] = red | green << 8 | blue << 16 | white << 24
    if pixels.auto_write:
        pixels.show()
