"""The sums of `color` in viper. `_color_python` is its twin, and has the comments."""

import micropython

# Within viper a literal is no object.
_byte_bits, _color_bits = 8, 24


@micropython.viper
def from_hsv(hue, saturation, value) -> int:  # type: ignore[no-untyped-def]
    try:
        # The range is tested on the objects, since a cast drops what does not fit a machine word.
        if (saturation | value) >> _byte_bits:
            return -1
        turn = (int(hue) & 255) * 6
    except TypeError:
        return -1
    high = int(value)
    chroma = (high * int(saturation) * 257 + 32896) >> 16
    low = high - chroma
    sector = turn >> 8
    moved = (chroma * (turn & 255) + 128) >> 8
    if sector < 3:
        if sector == 0:
            return high << 16 | (low + moved) << 8 | low
        if sector == 1:
            return (high - moved) << 16 | high << 8 | low
        return low << 16 | high << 8 | (low + moved)
    if sector == 3:
        return low << 16 | (high - moved) << 8 | high
    if sector == 4:
        return (low + moved) << 16 | low << 8 | high
    return high << 16 | low << 8 | (high - moved)


@micropython.viper
def mix(a, b, amount) -> int:  # type: ignore[no-untyped-def]
    try:
        if (a | b) >> _color_bits or amount >> _byte_bits:
            return -1
    except TypeError:
        return -1
    of_b = int(amount) * 257
    of_a = 65535 - of_b
    color = 0
    for shift in range(0, 24, 8):
        part = (int(a) >> shift & 255) * of_a + (int(b) >> shift & 255) * of_b
        color |= (part + 32896) >> 16 << shift
    return color
