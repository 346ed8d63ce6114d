"""The frames of each workload, made before anything is timed. Each list is one whole cycle."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# "Hi" as columns of six dots, the top one in bit 0.
_TEXT = b"\x3f\x04\x3f\x00\x3d\x00"
_ROWS = 6


def _frame(levels: "list[int]", frame_bits: int) -> "Any":
    if frame_bits == 8:
        return bytearray(levels)
    return array("H", [level << 8 | level * 7 & 0xFF for level in levels])


def _chequer(count: int, phase: int) -> "list[int]":
    return [(200 if (i + phase) & 1 else 90) + (i * 37 + phase * 11) % 50 for i in range(count)]


def full(count: int, frame_bits: int = 8, phases: int = 2) -> "list[Any]":
    """Bright and dim LEDs change places, so every LED changes however the frame is dimmed."""
    return [_frame(_chequer(count, phase), frame_bits) for phase in range(phases)]


def one_led(count: int, frame_bits: int = 8, phases: int = 2) -> "list[Any]":
    """One LED of a lit frame changes: on a matrix, the slowest, in the last column of page 0."""
    frames = full(count, frame_bits, phases)
    for frame in frames[1:]:
        level = frame[count * 5 // 8]
        frame[:] = frames[0]
        frame[count * 5 // 8] = level
    return frames


def rising_first(count: int) -> "list[Any]":
    """The light moves from the last half of the LEDs to the first, which is sent first."""
    levels = [250] * (count // 2) + [90] * (count - count // 2)
    return [bytearray(levels[::-1]), bytearray(levels)]


def unchanged(count: int, frame_bits: int = 8, phases: int = 2) -> "list[Any]":
    return full(count, frame_bits)[:1]


def text(count: int, frame_bits: int = 8, phases: int = 2) -> "list[Any]":
    """Text moves one column a frame, on the LEDs laid out as six rows."""
    width = -(-count // _ROWS)
    return [
        _frame(
            [
                255 * (_TEXT[(i % width + step) % len(_TEXT)] >> i // width & 1)
                for i in range(count)
            ],
            frame_bits,
        )
        for step in range(len(_TEXT))
    ]


WORKLOADS = (("full", full), ("one LED", one_led), ("text", text), ("unchanged", unchanged))
