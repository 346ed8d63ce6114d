"""Setting one pixel in viper. `_pixels_python` is its twin, and has the comments.

It holds no pointer: each store is an ordinary subscript, which the interpreter checks.
"""

import micropython

# Globals are found faster than builtins. Within viper `int` is a cast, and a literal is no object.
_int, _len, _type = int, len, type
_color_bits = 24


@micropython.viper
def set_pixel(pixels, index, color):  # type: ignore[no-untyped-def]
    frame, reds, greens, blues, whites, colors, boxed_gain = pixels._state
    gain = int(boxed_gain)
    red = green = blue = white = first = 0
    may_whiten = True
    try:
        if _type(color) is _int:
            bits = color
            blue = int(color)
            red = blue >> 16
            green = blue >> 8 & 255
            blue &= 255
        else:
            if int(_len(color)) == 3:
                r, g, b = color
                bits = r | g | b
            else:
                r, g, b, w = color
                bits = r | g | b | w
                white = int(w)
                may_whiten = False
            red = int(r)
            green = int(g)
            blue = int(b)
        if bits >> _color_bits:  # the casts above drop whatever does not fit a machine word
            red = -1
        table = reds if reds else whites
        first = int(table[index])
    except Exception:
        red = -1
    if (red | green | blue | white) >> 8:
        pixels._set_other(index, color)
        return
    if whites:
        if not reds:
            white = int(max(red, green, blue, white))
        elif may_whiten and red == green and red == blue:
            white = red
            red = green = blue = 0
        frame[whites[index]] = (white * gain + 4095) >> 12
    if reds:
        frame[first] = (red * gain + 4095) >> 12
        frame[greens[index]] = (green * gain + 4095) >> 12
        frame[blues[index]] = (blue * gain + 4095) >> 12
    if colors:
        at = int(index) * 4
        colors[at] = red
        colors[at + 1] = green
        colors[at + 2] = blue
        colors[at + 3] = white
    if pixels.auto_write:
        pixels.show()
