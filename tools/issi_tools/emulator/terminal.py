"""Serves the Pico's console on a pseudo-terminal, so that it passes for a board on a port."""

import os
import select
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from issi_tools.emulator.errors import EmulatorError

if TYPE_CHECKING:
    from issi_tools.emulator.pico import Pico

_SLICE_SECONDS = 0.002


@contextmanager
def serve(pico: "Pico", received: bytearray) -> Iterator[str]:
    """Run the Pico in a thread, and give the name of its port."""
    if not hasattr(os, "openpty"):
        raise EmulatorError("this system has no pseudo-terminals")
    import tty

    # Holding the far end open too keeps the port alive between one client and the next.
    near, far = os.openpty()
    tty.setraw(far)
    os.set_blocking(near, False)
    stop = threading.Event()
    failures: list[Exception] = []

    def work() -> None:
        try:
            while not stop.is_set():
                _exchange(pico, received, near)
        except Exception as error:
            failures.append(error)
        finally:
            os.close(near)

    thread = threading.Thread(target=work, name="emulated Pico", daemon=True)
    name = os.ttyname(far)
    thread.start()
    try:
        yield name
    finally:
        stop.set()
        thread.join()
        os.close(far)
    if failures:
        raise failures[0]


def _exchange(pico: "Pico", received: bytearray, port: int) -> None:
    started = time.monotonic()
    pico.run(_SLICE_SECONDS)
    # A sleeping Pico would race ahead of real time, and take a whole core to do it.
    spare = max(0.0, started + _SLICE_SECONDS - time.monotonic())
    readable, writable, _ = select.select([port], [port] if received else [], [], spare)
    if writable:
        del received[: os.write(port, received)]
    if readable:
        pico.console.write(os.read(port, 4096))
