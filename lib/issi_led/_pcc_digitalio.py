"""The IS31BL3228's wire by bit-bang on a DigitalInOut, with interrupts off."""
# ruff: noqa: E702

import digitalio
import microcontroller
from microcontroller import delay_us as wait


def send(pin: "digitalio.DigitalInOut", count: int) -> None:
    if not count:
        pin.value = False
        return
    # No loop, branch or Python call: at each the interpreter runs its background tasks, such as
    # a display refresh, even with interrupts off. Rows past the count leave the pin high.
    microcontroller.disable_interrupts()
    # fmt: off
    try:
        pin.value = count < 1;  wait(2); pin.value = True; wait(2)
        pin.value = count < 2;  wait(2); pin.value = True; wait(2)
        pin.value = count < 3;  wait(2); pin.value = True; wait(2)
        pin.value = count < 4;  wait(2); pin.value = True; wait(2)
        pin.value = count < 5;  wait(2); pin.value = True; wait(2)
        pin.value = count < 6;  wait(2); pin.value = True; wait(2)
        pin.value = count < 7;  wait(2); pin.value = True; wait(2)
        pin.value = count < 8;  wait(2); pin.value = True; wait(2)
        pin.value = count < 9;  wait(2); pin.value = True; wait(2)
        pin.value = count < 10; wait(2); pin.value = True; wait(2)
        pin.value = count < 11; wait(2); pin.value = True; wait(2)
        pin.value = count < 12; wait(2); pin.value = True; wait(2)
        pin.value = count < 13; wait(2); pin.value = True; wait(2)
        pin.value = count < 14; wait(2); pin.value = True; wait(2)
    finally:
        microcontroller.enable_interrupts()
    # fmt: on
