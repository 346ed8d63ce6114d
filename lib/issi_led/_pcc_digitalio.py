"""The IS31BL3228's wire by bit-bang on a DigitalInOut, with interrupts off."""
# ruff: noqa: E702

import digitalio
import microcontroller


class Sender:
    def __init__(self, pin: "microcontroller.Pin | digitalio.DigitalInOut") -> None:
        self.wait = microcontroller.delay_us
        self.ours = not isinstance(pin, digitalio.DigitalInOut)
        self.pin = pin = digitalio.DigitalInOut(pin) if self.ours else pin
        # An output stays as it is, so that a chip which the caller has lit does not blink.
        if pin.direction != digitalio.Direction.OUTPUT:
            pin.switch_to_output()

    def send(self, edges: int) -> None:
        pin, wait = self.pin, self.wait
        if not edges:
            pin.value = False
            return
        # No loop, branch or Python call: at each the interpreter runs its background tasks, such
        # as a display refresh, even with interrupts off. Rows past the count leave the pin high.
        microcontroller.disable_interrupts()
        # fmt: off
        try:
            pin.value = edges < 1;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 2;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 3;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 4;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 5;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 6;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 7;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 8;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 9;  wait(2); pin.value = True; wait(2)
            pin.value = edges < 10; wait(2); pin.value = True; wait(2)
            pin.value = edges < 11; wait(2); pin.value = True; wait(2)
            pin.value = edges < 12; wait(2); pin.value = True; wait(2)
            pin.value = edges < 13; wait(2); pin.value = True; wait(2)
            pin.value = edges < 14; wait(2); pin.value = True; wait(2)
        finally:
            microcontroller.enable_interrupts()
        # fmt: on

    def deinit(self) -> None:
        if self.ours:
            self.pin.deinit()


def claim(pin: "microcontroller.Pin | digitalio.DigitalInOut", method: "str | None") -> Sender:
    if hasattr(microcontroller, "disable_interrupts"):
        return Sender(pin)
    from issi_led import _pcc_timed

    return _pcc_timed.claim(pin, method)
