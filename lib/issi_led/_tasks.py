"""Every coroutine, loaded by the first `run()`: small CircuitPython builds have no `async def`."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_TICKS = const(0x1FFFFFFF)  # every tick counter wraps at a multiple of this


async def play(stepper: "Any", frame_ms: int) -> None:
    """Call `stepper.step()` until it returns false, sleeping `frame_ms` between calls.

    Cancelling the task calls `stepper.cancel()`, if it has one.
    """
    import asyncio

    sleep_ms = getattr(asyncio, "sleep_ms", None)
    try:
        while stepper.step():
            await (sleep_ms(frame_ms) if sleep_ms else asyncio.sleep(frame_ms / 1000))
    except asyncio.CancelledError:
        if hasattr(stepper, "cancel"):
            stepper.cancel()
        raise


async def serve(sliced: "Any", idle_ms: int) -> None:
    """Call `sliced.step()` for ever: between other tasks while it is true, else every `idle_ms`."""
    import asyncio

    sleep_ms = getattr(asyncio, "sleep_ms", None)
    while True:
        pause = 0 if sliced.step() else idle_ms
        await (sleep_ms(pause) if sleep_ms else asyncio.sleep(pause / 1000))


async def pace(dither: "Any", frame_ms: int, ticks_ms: "Callable[[], int]") -> None:
    """Call `dither.step()` for ever, starting a call every `frame_ms` however long each takes."""
    import asyncio

    sleep_ms = getattr(asyncio, "sleep_ms", None)
    last = ticks_ms()
    spare = 0  # until the next call is due. A late call is made up for, but a long stall is not.
    while True:
        dither.step()
        now = ticks_ms()
        spare = max(spare + frame_ms - (now - last & _TICKS), -frame_ms)
        last = now
        pause = spare if spare > 0 else 0
        await (sleep_ms(pause) if sleep_ms else asyncio.sleep(pause / 1000))
