"""Sets up an IS31BL3228's wire on CircuitPython and Blinka. Only the constructor runs this."""

import digitalio
import microcontroller


def choose(pin: "microcontroller.Pin", method: "str | None", state_machine: object) -> tuple:
    """The method's name, its sender, the sender's wire, and whether that needs a deinit()."""
    ours = not isinstance(pin, digitalio.DigitalInOut)
    # Blinka's board pins are of many classes, but each has an id.
    if ours and not (isinstance(pin, microcontroller.Pin) or hasattr(pin, "id")):
        raise TypeError("pin must be a board pin or a DigitalInOut")
    if method not in (None, "pio", "bitbang"):
        raise ValueError("method must be 'pio', 'bitbang' or None")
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
            from issi_led import _pcc_rp2pio

            try:
                return "pio", _pcc_rp2pio, _pcc_rp2pio.Wire(pin), True
            except RuntimeError:
                if method:
                    raise RuntimeError("no PIO state machine is free with room for one instruction")

    if hasattr(microcontroller, "disable_interrupts"):
        from issi_led import _pcc_digitalio as sender
    elif method:
        from issi_led import _pcc_timed as sender  # type: ignore[no-redef]
    else:
        raise ValueError(
            "interrupts cannot be masked here, so a change of level may flash: "
            "pass method='bitbang' to accept that"
        )
    if ours:
        pin = digitalio.DigitalInOut(pin)
    # An output stays as it is, so that a chip which the caller has lit does not blink.
    if pin.direction != digitalio.Direction.OUTPUT:
        pin.switch_to_output()
    return "bitbang", sender, pin, ours
