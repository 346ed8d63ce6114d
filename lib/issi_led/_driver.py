"""The public face of every I2C chip: its frame, and the quick way to show it.

Only this much stays in RAM. `_setup` builds a driver and is unloaded again. The settings are in
`_controls` and the life cycle is in `_delivery`; they load on first use.

A chip's class supplies:

    ADDRESSES      with AD tied to GND, SCL, SDA and VCC
    _DEPTHS        the legal pwm_bits, rising
    _layout        returns its register map: see `_layout.Layout`
    _new_controls  returns its `_controls.Controls`
"""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Self = TypeVar("Self", bound="Frame")

_UNSURE = const(1)  # as in _layout
_LATCH = const(1)


def setting(name: str) -> "Any":
    """A property that lives in the chip's controls."""

    def access(self: "Any", *value: "Any") -> "Any":  # one closure for both takes less RAM
        return (setattr if value else getattr)(self._controls(), name, *value)

    return property(access, access)


def fixed(name: str) -> "Any":
    """A read-only property that the constructor settles."""
    return property(lambda self: self._fixed[name])


class Frame:
    """What a chip and a Chain share: levels, counted from 0, that refuse bad values."""

    _frame: "Any"
    _top: int

    @property
    def buffer(self) -> "Any":
        """The levels themselves: a bytearray, or an array("H") with 16-bit frames."""
        return self._frame

    @property
    def frame_bits(self) -> int:
        return 8 if self._top == 0xFF else 16

    def __len__(self) -> int:
        return len(self._frame)

    def __getitem__(self, index: "Any") -> "Any":
        try:
            return self._frame[index + 0]
        except Exception:  # a slice, or a mistake
            pass
        from ._slices import read

        return read(self._frame, index)

    def __setitem__(self, index: "Any", level: "Any") -> None:
        try:
            if level & self._top is level:  # only a plain int that is in range comes through
                self._frame[index] = level
                return
        except Exception:  # a slice, or a mistake
            pass
        from ._slices import write

        write(self, index, level)

    def fill(self, level: int) -> None:
        """Set every LED to `level`."""
        self[0] = level
        frame = self._frame
        for led in range(len(frame)):
            frame[led] = level

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()  # type: ignore[attr-defined]

    if not TYPE_CHECKING:
        # deinit() deletes the working attributes, which frees them and brings every later use
        # here. So no method has to pay for a check.
        def __getattr__(self, name: str) -> "Any":
            if name in ("_frame", "_pusher"):
                raise ValueError("used after deinit()")
            raise AttributeError(name)


class Driver(Frame):
    """Setters check and record. `show()` sends the chip whatever it does not hold yet.

    Besides its own keywords, every chip's constructor takes each of its settings (`gamma`,
    `brightness`, `limit_ma` and so on), and:

        sdb=None           the shutdown pin, if it is not tied high
        reset=True         False takes over a chip that is already lit, and sends nothing
        frame_bits=8       or 16
        pwm_bits=None      8, or the chip's deepest with 16-bit frames
        max_transfer=None  the longest write that the bus can make
    """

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
        # Keep this small: MicroPython takes a larger frame from the heap, which is slow.
        pusher = self._pusher
        if pusher.pending:
            self._controls().delivery.show()
        elif pusher.frame != pusher.last:
            pusher.pending = _UNSURE  # left standing by any exception, Ctrl-C included
            try:
                if pusher.render is None:
                    pusher.last[pusher.whole] = pusher.frame
                else:
                    pusher.render()
                pusher.push(_LATCH)
            except Exception:
                # This also loads the controls now, so that the next show() need not allocate.
                self._controls().delivery.check_frame()
                raise
            pusher.pending ^= _UNSURE

    def sleep(self) -> None:
        """Go dark and shut down, now. The frame and the settings are kept."""
        self._controls().delivery.sleep()

    def wake(self) -> None:
        """Show the current frame, now."""
        self._controls().delivery.wake()

    def restore(self) -> None:
        """Rewrite the whole chip, now and with no blink: for a brown-out or a replugged board."""
        self._controls().delivery.restore()

    def assume_shown(self) -> None:
        """Take it that the chip already holds what has been described. Sends nothing."""
        self._controls().delivery.assume_shown()

    def deinit(self, keep_lit: bool = False) -> None:
        """Go dark and shut down, unless `keep_lit`. The driver cannot be used afterwards."""
        if not self._closed:
            self._controls().delivery.deinit(keep_lit)
