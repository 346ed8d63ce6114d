"""Every coroutine, loaded by the first `run()`: small CircuitPython builds have no `async def`."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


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
