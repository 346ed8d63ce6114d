"""Serves the Pico's console on a pseudo-terminal, so that it passes for a board on a port."""

import os
import select
import threading
import time
from contextlib import contextmanager

import pytest

_SLICE_SECONDS = 0.002


@contextmanager
def port_of(pico):
    """Run the Pico in a thread, and give the name of its port."""
    if not hasattr(os, "openpty"):
        pytest.skip("this system has no pseudo-terminals")
    import tty

    # Holding the far end open too keeps the port alive between one client and the next.
    near, far = os.openpty()
    tty.setraw(far)
    os.set_blocking(near, False)
    stop = threading.Event()
    failures = []

    def work():
        try:
            while not stop.is_set():
                _exchange(pico, near)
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


def _exchange(pico, port):
    received = pico._mcu.usb.received  # the console would run the Pico to wait for more
    started = time.monotonic()
    pico.run(_SLICE_SECONDS)
    # A sleeping Pico would race ahead of real time, and take a whole core to do it.
    spare = max(0.0, started + _SLICE_SECONDS - time.monotonic())
    readable, writable, _ = select.select([port], [port] if received else [], [], spare)
    if writable:
        del received[: os.write(port, received)]
    if readable:
        pico.console.write(os.read(port, 4096))
