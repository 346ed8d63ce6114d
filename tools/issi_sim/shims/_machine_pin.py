"""`machine.Pin`, as on the rp2 port."""

from issi_sim import gpio as pads
from issi_sim.shims import active

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from issi_sim.mcu import Mcu

_MODES = (pads.IN, pads.OUT, pads.OPEN_DRAIN)
_PERIPHERALS = {1: "spi", 2: "uart", 3: "i2c", 4: "pwm", 5: pads.IN, 6: "pio0", 7: "pio1"}
_READ = object()


class _Irq:
    """What `Pin.irq()` returns."""

    def __init__(self, pin: "Pin", handler: "Callable[[Pin], object] | None", trigger: int) -> None:
        self._pin = pin
        self._handler = handler
        self._trigger = trigger
        self._flags = 0

    def __call__(self, level: int) -> None:
        edge = Pin.IRQ_RISING if level else Pin.IRQ_FALLING
        if self._handler and edge & self._trigger:
            self._flags = edge
            self._pin._mcu().interrupt(self._handler, self._pin)

    def flags(self) -> int:
        return self._flags

    def trigger(self, _trigger: "int | None" = None) -> int:
        old = self._trigger
        if _trigger is not None:
            self._trigger = _trigger
        return old


class Pin(active.Peripheral):
    IN, OUT, OPEN_DRAIN, ALT = 0, 1, 2, 3
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8
    ALT_SPI, ALT_UART, ALT_I2C, ALT_PWM, ALT_SIO, ALT_PIO0, ALT_PIO1 = 1, 2, 3, 4, 5, 6, 7

    def __init__(self, _id: "Any", *args: "Any", **kwargs: "Any") -> None:
        self._id = active.pin_number(_id)
        self._home = _id._mcu() if isinstance(_id, Pin) else active.mcu()
        self._home.gpio(self._id)
        if args or kwargs:
            self.init(*args, **kwargs)

    @classmethod
    def _on(cls, mcu: "Mcu", number: int) -> "Pin":
        self = object.__new__(cls)
        self._id = number
        self._home = mcu
        mcu.gpio(number)
        return self

    def _moved(self, old: "Mcu") -> None:
        self._bring_pin(old, self._id)

    def init(
        self,
        mode: "int | None" = None,
        pull: "int | None" = None,
        *,
        value: object = None,
        alt: int = 5,
    ) -> None:
        mcu = self._mcu()
        gpio = mcu.gpio(self._id)
        pull = 0 if pull is None else active.integer(pull)
        if mode is not None and active.integer(mode) not in (0, 1, 2) and alt not in _PERIPHERALS:
            raise ValueError("invalid pin af: %d" % alt)
        mcu.before_pin_write()
        gpio.set_pull(1 if pull & Pin.PULL_UP else 0 if pull & Pin.PULL_DOWN else None)
        if mode == Pin.OPEN_DRAIN and value is None:
            value = 1
        if mode in (Pin.OUT, Pin.OPEN_DRAIN) and value is not None:
            gpio.out = 1 if value else 0
        if mode is not None:
            gpio.select(_MODES[mode] if 0 <= mode < 3 else _PERIPHERALS[alt])

    def value(self, _level: object = _READ) -> "int | None":
        mcu = self._mcu()
        if _level is _READ:
            mcu.read()
            return mcu.gpio(self._id).net.level
        mcu.write_pin(mcu.gpio(self._id), 1 if _level else 0)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high = on
    low = off

    def toggle(self) -> None:
        self.value(not self._mcu().gpio(self._id).out)

    def irq(self, *args: "Any", **kwargs: "Any") -> "Any":
        gpio = self._mcu().gpio(self._id)
        if args or kwargs or gpio.on_edge is None:
            gpio.on_edge = self._new_irq(*args, **kwargs)
        return gpio.on_edge

    def _new_irq(self, handler: "Any" = None, trigger: int = 12, hard: bool = False) -> _Irq:
        return _Irq(self, handler, trigger)

    # The firmware has one object for each pin.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pin) and other._id == self._id

    def __hash__(self) -> int:
        return self._id

    def __repr__(self) -> str:
        mode = self._mcu().gpio(self._id).mode
        return "Pin(GPIO%d, mode=%s)" % (self._id, str(mode).upper() if mode in _MODES else "ALT")


class Signal:
    """A pin whose "on" may be low. It takes a Pin, or the arguments of one."""

    def __init__(self, *args: "Any", invert: bool = False, **kwargs: "Any") -> None:
        self._invert = bool(invert)
        if invert and "value" in kwargs:
            kwargs["value"] = not kwargs["value"]
        self._pin = Pin(*args, **kwargs)

    def value(self, _level: object = _READ) -> "int | None":
        if _level is _READ:
            return int(self._pin.value() != self._invert)
        return self._pin.value(bool(_level) != self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)
