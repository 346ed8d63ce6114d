"""The public face of every I2C chip, and the quick way to show a frame.

Only this much stays in RAM. `_setup` builds a driver and is unloaded again. The settings and the
life cycle are in `_controls`, which loads on first use and documents each member.

A chip's class supplies:

    ADDRESSES      with AD tied to GND, SCL, SDA and VCC
    _DEPTHS        the legal pwm_bits, rising
    _layout        returns its register map: see `_layout.Layout`
    _new_controls  returns its `_controls.Controls`
"""

from micropython import const

from ._frame import Frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_UNSURE = const(1)  # as in _layout
_LATCH = const(1)


def setting(name: str) -> "Any":
    """A property that lives in the chip's controls."""
    return property(
        lambda self: getattr(self._controls(), name),
        lambda self, value: setattr(self._controls(), name, value),
    )


def fixed(name: str) -> "Any":
    """A read-only property that the constructor settles."""
    return property(lambda self: self._fixed[name])


class Driver(Frame):
    """Setters check and record. `show()` sends the chip whatever it does not hold yet."""

    _DEPTHS: "tuple[int, ...]" = (8,)
    _pusher: "Any"
    _closed = False

    address = fixed("address")
    pwm_bits = fixed("pwm_bits")
    max_transfer = fixed("max_transfer")
    pusher = fixed("pusher")

    gamma = setting("gamma")
    brightness = setting("brightness")
    current_ma = setting("current_ma")
    scales = setting("scales")
    frequency = setting("frequency")
    limit_ma = setting("limit_ma")
    draw_ma = setting("draw_ma")
    asleep = setting("asleep")

    def __init__(self, i2c: "Any", settings: "dict[str, Any]", **fixed: "Any") -> None:
        from ._setup import set_up

        self._fixed = fixed
        set_up(self, i2c, settings)

    def _controls(self) -> "Any":
        pusher = self._pusher
        if pusher.controls is None:
            pusher.controls = self._new_controls()  # type: ignore[attr-defined]
        return pusher.controls

    def show(self) -> None:
        """Send what changed, and latch it."""
        pusher = self._pusher
        if pusher.pending:
            self._controls().show()
        elif pusher.frame != pusher.last:
            pusher.pending = _UNSURE  # left standing by any exception, Ctrl-C included
            try:
                if pusher.render is None:
                    pusher.last[pusher.whole] = pusher.frame
                else:
                    pusher.render()
                if pusher.lock is None:
                    pusher.send(_LATCH)
                else:
                    with pusher.lock:
                        pusher.send(_LATCH)
            except Exception:
                # This also loads the controls now, so that the next show() need not allocate.
                self._controls().check_frame()
                raise
            pusher.pending ^= _UNSURE

    def sleep(self) -> None:
        """Go dark and shut down, now. The frame and the settings are kept."""
        self._controls().sleep()

    def wake(self) -> None:
        """Show the current frame, now."""
        self._controls().wake()

    def restore(self) -> None:
        """Rewrite the whole chip, now and with no blink: for a brown-out or a replugged board."""
        self._controls().restore()

    def assume_shown(self) -> None:
        """Take it that the chip already holds what has been described. Sends nothing."""
        self._controls().assume_shown()

    def deinit(self, keep_lit: bool = False) -> None:
        """Go dark and shut down, unless `keep_lit`. The driver cannot be used afterwards."""
        if not self._closed:
            self._controls().deinit(keep_lit)
