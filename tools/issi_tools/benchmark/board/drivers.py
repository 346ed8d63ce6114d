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
    """The same driver with the Python pusher, where it would have taken viper."""
    name = "issi_led._push_viper"
    loaded = sys.modules.get(name)
    sys.modules[name] = sys  # It has no Pusher, so the import fails as it does without viper.
    try:
        return ours(i2c, chip)
    finally:
        del sys.modules[name]
        if loaded:
            sys.modules[name] = loaded


def pack_and_compare(leds: "Any") -> "tuple[Any, Any]":
    """The two steps inside `show()`. The second finds the bursts, but does not write them."""
    from issi_led._layout import QUIET

    pusher = leds._pusher
    return pusher.render, lambda: pusher.send(QUIET)


def peer(i2c: "Any") -> "Any":
    """Adafruit's IS31FL3741 driver, in its buffered mode."""
    from adafruit_is31fl3741 import IS31FL3741, MUST_BUFFER

    return IS31FL3741(i2c, PEER_ADDRESS, MUST_BUFFER)
