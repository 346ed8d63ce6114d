"""Setting a slice of a `Pixels`. Loaded on first use."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def write(pixels: "Any", indices: range, colors: "list[Any]") -> None:
    size = pixels.bpp
    if indices and len(colors) == size * len(indices):
        # CircuitPython also takes the components of all the colours in one flat sequence.
        colors = [colors[at : at + size] for at in range(0, len(colors), size)]
    if len(colors) != len(indices):
        raise ValueError("the slice has %d pixels, not %d" % (len(indices), len(colors)))
    frame, unscaled = pixels._state[0], pixels._state[5]
    before = frame[:], unscaled and unscaled[:]
    try:
        for index, color in zip(indices, colors):
            pixels._set_quietly(index, color)
    except (TypeError, ValueError):  # a bad colour must change nothing
        frame[:] = before[0]
        if unscaled:
            unscaled[:] = before[1]
        raise
    if pixels.auto_write:
        pixels.show()
