"""Scales for a chip that has only a switch for each LED: bit i % 8 of byte i // 8."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence


def switches(count: int, scales: "Sequence[float]") -> bytearray:
    """The bytes for `count` LEDs, repeating `scales`. An LED is on from a scale of a half."""
    on = [scale >= 0.5 for scale in scales]
    if all(on):
        return bytearray(b"\xff" * (count // 8))
    data = bytearray(count // 8)
    for led in range(count):
        data[led >> 3] |= on[led % len(on)] << (led & 7)
    return data


def weights(data: bytearray) -> bytes:
    """255 for each LED that is on, and 0 for the rest."""
    on = b"\xff" * 8
    return b"".join(
        [
            on if byte == 0xFF else bytes([255 * (byte >> at & 1) for at in range(8)])
            for byte in data
        ]
    )
