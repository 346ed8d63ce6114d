"""Reading a `Pixels` back, and scaling it by its brightness. Loaded on first use."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def read(pixels: "Any", index: "Any") -> "Any":
    if isinstance(index, slice):
        return tuple(read(pixels, at) for at in range(pixels.n)[index])
    index = pixels._check(index)
    color = (_part(pixels, index, 0), _part(pixels, index, 1), _part(pixels, index, 2))
    if len(pixels.order) == 3:
        return color
    white = _part(pixels, index, 3)
    if pixels.bpp == 4:
        return color + (white,)
    return color if white == max(color) else (white, white, white)


def set_brightness(pixels: "Any", value: float) -> None:
    if not isinstance(value, (int, float)):
        raise TypeError("brightness must be a number, 0.0-1.0, not %r" % (value,))
    if value != value:
        raise ValueError("brightness must be 0.0-1.0, not nan")
    value = float(min(max(value, 0), 1))  # NeoPixel clamps, and programs count on it
    gain = int(value * pixels._full) or int(value > 0)
    state = pixels._state
    if gain != state[6]:
        frame = state[0]
        colors = state[5] or bytearray(4 * pixels.n)
        for part, table in enumerate(state[1:5]):
            for index in range(len(table)):
                colors[4 * index + part] = unscaled = _part(pixels, index, part)
                frame[table[index]] = (unscaled * gain + 4095) >> 12
        pixels._state = state[:5] + (None if value == 1 and pixels.order != "W" else colors, gain)
    pixels._brightness = value


def _part(pixels: "Any", index: int, part: int) -> int:
    """Return one component of a pixel, unscaled."""
    state = pixels._state
    table, colors, gain = state[1 + part], state[5], state[6]
    value = colors[4 * index + part] if colors else 0
    if table:
        # The frame is the truth: a Fade, the chip or another view may have written it.
        level = state[0][table[index]]
        if level != (value * gain + 4095) >> 12:
            gain = gain or pixels._full
            value = ((level << 12) + gain // 2) // gain
    return value if value < 255 else 255
