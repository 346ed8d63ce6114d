"""The first show() after reset=False, when the chip may be showing anything."""

from micropython import const

from ._pipeline import GATE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EVERY_KIND = const(0xFF)


def prepare(chip: "Any") -> int:
    """Adjust the staged settings, and return the kinds of run to send before the latch."""
    pusher = chip._pusher
    if pusher.pins:
        # A matrix has its mode and its frequency in two registers, and not every pair is legal.
        # Code 0 suits every mode, so it goes first and the real one after the latch.
        pusher.image[chip._FREQUENCY_FIELD[0]] &= ~7
    if hasattr(chip, "faults") and (chip._chain or chip._limit_ma is not None):
        _read_currents(chip)
        chip._lower(pusher.image, pusher.held)
        return _EVERY_KIND
    # The gate is left alone: a lit chip must not blink, and a sleeping one must stay dark.
    return _EVERY_KIND ^ GATE


def _read_currents(chip: "Any") -> None:
    """Learn the currents, so that neither frame is ever shown at the other's, over the limit."""
    from ._readback import read

    pusher = chip._pusher
    held = pusher.held
    pusher.select(pusher.runs[-5])
    single = {(first, 1) for first, count, _, _ in chip._CURRENTS if count == 1}
    for first, count in sorted(single) + list(chip._SCALING_RUNS):
        memoryview(held)[first : first + count] = read(chip, first, count)
    if not read(chip, chip._RUN_REGISTER, 1)[0] & 1:
        held[chip._GATE[0]] = chip._GATE[1]
