"""Sets up an IS31BL3228's wire on MicroPython. Only the constructor runs this."""

from machine import Pin


def choose(pin: Pin, method: "str | None", state_machine: "int | None") -> tuple:
    """The method's name, its sender, the sender's wire, and whether that needs a deinit()."""
    if isinstance(pin, bool) or callable(pin) and not hasattr(pin, "init"):
        raise TypeError("pin must be a machine.Pin or its id")
    if not callable(pin):
        pin = Pin(pin)
    if method not in (None, "pio", "bitbang"):
        raise ValueError("method must be 'pio', 'bitbang' or None")

    rp2 = None
    if method != "bitbang":
        try:
            import rp2  # type: ignore[no-redef]
        except ImportError:
            if method:
                raise ValueError("no PIO here: method must be 'bitbang' or None")
    if rp2:
        from issi_led import _pcc_rp2

        wire = _pcc_rp2.claim(pin, state_machine)
        if wire:
            return "pio", _pcc_rp2, wire, True
        if method:
            raise RuntimeError("no PIO state machine is free with room for one instruction")
    elif state_machine is not None:
        raise ValueError("state_machine must be None without PIO")

    from issi_led import _pcc_machine

    # Keep the wire as it is, so that a chip left lit by an earlier run does not blink.
    pin.init(Pin.OUT, value=pin())
    return "bitbang", _pcc_machine, pin, False
