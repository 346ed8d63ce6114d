"""Makes each driver that is measured. Nothing is imported before it is asked for."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PEER_ADDRESS = 0x30


def ours(i2c: "Any", chip: "dict[str, Any]", **settings: "Any") -> "Any":
    """The library's driver for a chip, as the host describes it."""
    name = chip["name"]
    module = __import__("issi_led." + name.lower(), None, None, (name,))
    if chip["pwm_bits"] > 8:
        settings.update(pwm_bits=chip["pwm_bits"], frame_bits=chip["frame_bits"])
    address = settings.pop("address", chip["address"])
    return getattr(module, name)(i2c, address, **settings)


def twin(i2c: "Any", chip: "dict[str, Any]") -> "Any":
    """The same driver without viper, where it would have taken it. Needs a fresh interpreter."""
    sys.modules["issi_led._viper"] = sys  # It has none of the loops, so importing them fails.
    leds = ours(i2c, chip)
    if leds.pusher != "python":
        raise RuntimeError("the driver took viper although issi_led._viper was hidden")
    return leds


def peer(i2c: "Any") -> "Any":
    """Adafruit's IS31FL3741 driver, in its buffered mode."""
    from adafruit_is31fl3741 import IS31FL3741, MUST_BUFFER

    return IS31FL3741(i2c, PEER_ADDRESS, MUST_BUFFER)
