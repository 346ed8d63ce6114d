"""The IS31BL3228's wire by bit-bang on a machine.Pin, with interrupts off."""
# ruff: noqa: E702

from time import sleep_us  # type: ignore[attr-defined]

import machine


class Sender:
    def __init__(self, pin: "machine.Pin | int | str") -> None:
        self.pin = pin = pin if callable(pin) else machine.Pin(pin)
        self.wait = sleep_us
        # Keep the wire as it is, so that a chip left lit by an earlier run does not blink.
        pin.init(machine.Pin.OUT, value=pin())

    def send(self, edges: int) -> None:
        pin, wait = self.pin, self.wait
        if not edges:
            pin(0)
            return
        # No loop and no branch: at each jump the interpreter runs scheduled callbacks and raises
        # a pending Ctrl-C, even with interrupts off. Rows past the count leave the pin high.
        state = machine.disable_irq()
        # fmt: off
        try:
            pin(edges < 1);  wait(2); pin(1); wait(2)
            pin(edges < 2);  wait(2); pin(1); wait(2)
            pin(edges < 3);  wait(2); pin(1); wait(2)
            pin(edges < 4);  wait(2); pin(1); wait(2)
            pin(edges < 5);  wait(2); pin(1); wait(2)
            pin(edges < 6);  wait(2); pin(1); wait(2)
            pin(edges < 7);  wait(2); pin(1); wait(2)
            pin(edges < 8);  wait(2); pin(1); wait(2)
            pin(edges < 9);  wait(2); pin(1); wait(2)
            pin(edges < 10); wait(2); pin(1); wait(2)
            pin(edges < 11); wait(2); pin(1); wait(2)
            pin(edges < 12); wait(2); pin(1); wait(2)
            pin(edges < 13); wait(2); pin(1); wait(2)
            pin(edges < 14); wait(2); pin(1); wait(2)
        finally:
            machine.enable_irq(state)
        # fmt: on

    def deinit(self) -> None:
        """A machine.Pin is never claimed, so it just stays low."""
