"""The IS31BL3228's wire on CircuitPython and Blinka: by PIO, or else by bit-bang."""
# ruff: noqa: E702

import digitalio
import microcontroller
from microcontroller import delay_us as wait
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def connect(
    pin: "Any", method: "str | None", state_machine: "int | None"
) -> "tuple[str, Any, Any, bool]":
    # Found afresh, because a simulator can turn from Blinka into CircuitPython within one process.
    global digitalio, microcontroller
    import digitalio
    import microcontroller

    ours = not isinstance(pin, digitalio.DigitalInOut)
    # Blinka's board pins are of many classes, but each has an id.
    if ours and not (isinstance(pin, microcontroller.Pin) or hasattr(pin, "id")):
        raise TypeError("pin must be a board pin or a DigitalInOut")
    if state_machine is not None:
        raise ValueError("state_machine must be None, except on MicroPython")
    if method == "pio" and not ours:
        raise ValueError("method='pio' needs a board pin, not a DigitalInOut")

    if method != "bitbang" and ours:
        try:
            import rp2pio  # noqa: F401
        except ImportError:
            if method:
                raise ValueError("no PIO here: method must be 'bitbang' or None")
        else:
            from . import _pcc_rp2pio

            wire = _pcc_rp2pio.claim(pin, method)
            if wire:
                return "pio", _pcc_rp2pio.send, wire, True

    sender: Any = send
    if not hasattr(microcontroller, "disable_interrupts"):
        from ._pcc_timed import BlinkaSender

        sender = BlinkaSender(method, wait, digitalio.Direction.OUTPUT).send
    if ours:
        pin = digitalio.DigitalInOut(pin)
    # Keep the wire as it is, so that a chip which is lit does not blink.
    if sender is send and pin.direction != digitalio.Direction.OUTPUT:
        pin.switch_to_output(pin.value)
    return "bitbang", sender, pin, ours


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
