"""The IS31BL3228's wire on MicroPython: by PIO, or else by bit-bang with interrupts off."""
# ruff: noqa: E702

from time import sleep_us as wait  # type: ignore[attr-defined]

import machine
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def connect(
    pin: "Any", method: "str | None", state_machine: "int | None"
) -> "tuple[str, Any, Any, bool]":
    if isinstance(pin, bool) or callable(pin) and not hasattr(pin, "init"):
        raise TypeError("pin must be a machine.Pin or its id")
    if not callable(pin):
        pin = machine.Pin(pin)
    rp2 = None
    if method != "bitbang":
        try:
            import rp2  # type: ignore[no-redef]
        except ImportError:
            if method:
                raise ValueError("no PIO here: method must be 'bitbang' or None")
    if rp2:
        from . import _pcc_rp2

        wire = _pcc_rp2.claim(pin, state_machine, method)
        if wire:
            return "pio", _pcc_rp2.send, wire, True
    elif state_machine is not None:
        raise ValueError("state_machine must be None without PIO")
    sender: Any = send
    if not hasattr(machine, "disable_irq"):  # Zephyr
        from ._pcc_timed import Sender

        sender = Sender(method, wait).send
    # Keep the wire as it is, so that a chip left lit by an earlier run does not blink.
    pin.init(machine.Pin.OUT, value=pin())
    return "bitbang", sender, pin, False


def send(pin: "machine.Pin", count: int) -> None:
    if not count:
        pin(0)
        return
    # No loop and no branch: at each jump the interpreter runs scheduled callbacks and raises a
    # pending Ctrl-C, even with interrupts off. Rows past the count leave the pin high.
    state = machine.disable_irq()
    # fmt: off
    try:
        pin(count < 1);  wait(2); pin(1); wait(2)
        pin(count < 2);  wait(2); pin(1); wait(2)
        pin(count < 3);  wait(2); pin(1); wait(2)
        pin(count < 4);  wait(2); pin(1); wait(2)
        pin(count < 5);  wait(2); pin(1); wait(2)
        pin(count < 6);  wait(2); pin(1); wait(2)
        pin(count < 7);  wait(2); pin(1); wait(2)
        pin(count < 8);  wait(2); pin(1); wait(2)
        pin(count < 9);  wait(2); pin(1); wait(2)
        pin(count < 10); wait(2); pin(1); wait(2)
        pin(count < 11); wait(2); pin(1); wait(2)
        pin(count < 12); wait(2); pin(1); wait(2)
        pin(count < 13); wait(2); pin(1); wait(2)
        pin(count < 14); wait(2); pin(1); wait(2)
    finally:
        machine.enable_irq(state)
    # fmt: on
