"""The constructor of every I2C chip. On a board it unloads itself when it is done."""

import gc
import sys
import time

_LOADED_BEFORE = set(sys.modules)

from ._assemble import assemble  # noqa: E402
from ._checks import choice, integer, number  # noqa: E402
from ._layout import FORCE, NO_PAGE, Layout  # noqa: E402
from ._wire import Wire  # noqa: E402

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


# What showing frames needs of the modules that a constructor loads.
_RESIDENT = ("issi_led._push", "issi_led._shade", "issi_led._bus")


def set_up(chip: "Any", i2c: "Any", settings: "dict[str, Any]") -> None:
    done_with = []
    try:
        if _build(chip, i2c, settings):
            done_with = [
                name
                for name in sys.modules
                if name.startswith("issi_led._")
                and name not in _LOADED_BEFORE
                and not any(name.startswith(prefix) for prefix in _RESIDENT)
            ]
    finally:
        if sys.implementation.name != "cpython":
            for name in done_with + [__name__]:
                del sys.modules[name]
                package = sys.modules["issi_led"]
                if hasattr(package, name[9:]):
                    delattr(package, name[9:])
            gc.collect()  # or each further chip would land beyond this garbage, and split the heap


def _build(chip: "Any", i2c: "Any", settings: "dict[str, Any]") -> bool:
    """Check the arguments and start the chip. True if it can do without its controls for now."""
    fixed = chip._fixed
    if type(chip.address) is not int or chip.address not in chip.ADDRESSES:
        from ._errors import bad_address

        raise bad_address(chip)
    if "r_ext" in fixed:
        number("r_ext", fixed["r_ext"], 2000, 1_000_000)
    reset = choice("reset", settings.pop("reset", True), (False, True))
    wide = choice("frame_bits", settings.pop("frame_bits", 8), (8, 16))
    depths = chip._DEPTHS
    depth = settings.pop("pwm_bits", None)
    fixed["pwm_bits"] = depths[-wide if depth is None else choice("pwm_bits", depth, depths)]
    layout = chip._layout()
    fixed["max_transfer"] = most = settings.pop("max_transfer", None)
    if most is not None:
        layout.longest = min(layout.longest, integer("max_transfer", most, 2, 0xFFFF) - 1)
    chip._top = 0xFFFF if wide else 0xFF
    chip._frame = bytearray(layout.count)
    if wide:
        from ._shade import new_levels

        chip._frame = new_levels(layout.count, 16)
    chip._pusher = pusher = assemble(chip, i2c, layout)
    fixed["pusher"] = "viper" if "viper" in pusher.__module__ else "python"

    chip.show = chip.show  # an attribute is found ten times as fast as an inherited method

    controls = None
    try:
        if settings or not reset or wide or chip.pwm_bits > 8 or layout.width > 1:
            controls = chip._controls()
            layout.defaults = controls.begin(settings, bool(reset))
        wire = Wire(pusher, layout)
        with wire:  # even with nothing to send, so that a lock left held is reported now
            if reset:
                _start(pusher, wire, layout)
    except BaseException as error:
        from ._errors import failed_start

        raise failed_start(chip, error)
    return controls is None or controls.retire()


def _start(pusher: "Any", wire: Wire, layout: Layout) -> None:
    """Reset the chip, then write all of it behind its gate, in case the reset did nothing."""
    for register, value in layout.reset:
        wire.write(register, value)
    time.sleep(0.002)  # a margin: no datasheet gives a time
    pusher.page = NO_PAGE
    pusher.send(FORCE)
    gate, closed = layout.gate
    hidden = bytearray(layout.defaults)
    hidden[gate] = closed
    wire.send(hidden, hidden, -1, -1)
    wire.write(layout.latch, 0)
    wire.send(layout.defaults, hidden, -1, 0)
