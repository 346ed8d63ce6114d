"""Makes each driver that is measured. Nothing is imported before it is asked for."""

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
    from issi_led import _driver, _push_python

    chosen, _driver.Pusher = _driver.Pusher, _push_python.Pusher
    try:
        return ours(i2c, chip)
    finally:
        _driver.Pusher = chosen


def pack_and_compare(leds: "Any") -> "tuple[Any, Any]":
    """The two steps inside `show()`. The second also sends whatever it finds changed."""
    pusher = leds._pusher
    return pusher.render, lambda: pusher.send(1, 0)


def peer(i2c: "Any") -> "Any":
    """Adafruit's IS31FL3741 driver, in its buffered mode."""
    from adafruit_is31fl3741 import IS31FL3741, MUST_BUFFER

    return IS31FL3741(i2c, PEER_ADDRESS, MUST_BUFFER)
