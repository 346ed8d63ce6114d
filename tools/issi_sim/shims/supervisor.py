"""CircuitPython's `supervisor`."""

from issi_sim.shims import time as _time
from issi_sim.shims.machine import soft_reset as _soft_reset


def ticks_ms() -> int:
    """Wraps at 2**29, for the first time 65 seconds after a reset."""
    return _time.ticks(2, 1_000_000) & 0x1FFFFFFF


def reload() -> None:
    _soft_reset()
