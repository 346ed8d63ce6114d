"""The IS31BL3228's wire by bit-bang on a machine.Pin, with interrupts off."""
# ruff: noqa: E702

from time import sleep_us as wait  # type: ignore[attr-defined]

import machine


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
