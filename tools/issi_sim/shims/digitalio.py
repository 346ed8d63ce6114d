"""CircuitPython's `digitalio`."""

from issi_sim import gpio as _pads
from issi_sim.shims import active
from issi_sim.shims.microcontroller import _deinited, _number_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from issi_sim.mcu import Mcu


class _Choice:
    def __init__(self, name: str) -> None:
        self._name = name

    def __repr__(self) -> str:
        return "digitalio." + self._name


class Direction:
    INPUT = _Choice("Direction.INPUT")
    OUTPUT = _Choice("Direction.OUTPUT")


class DriveMode:
    PUSH_PULL = _Choice("DriveMode.PUSH_PULL")
    OPEN_DRAIN = _Choice("DriveMode.OPEN_DRAIN")


class Pull:
    UP = _Choice("Pull.UP")
    DOWN = _Choice("Pull.DOWN")


class _OnePin(active.Peripheral):
    """An object that owns a pin from its making to its `deinit`."""

    def _claim(self, mcu: "Mcu", number: int, mode: str) -> None:
        mcu.check(True)
        mcu.claim(number)
        self._home = mcu
        self._number = number
        self._closed = False
        mcu.gpio(number).set_pull(None)
        mcu.gpio(number).select(mode)

    def _moved(self, old: "Mcu") -> None:
        if not self._closed:
            self._bring_pin(old, self._number)

    def _gpio(self) -> _pads.Gpio:
        if self._closed:
            raise _deinited()
        return self._mcu().gpio(self._number)

    def deinit(self) -> None:
        """The pin floats afterwards."""
        if not self._closed:
            self._closed = True
            self._mcu().release(self._number)

    def __enter__(self) -> "_OnePin":
        return self

    def __exit__(self, *exc: object) -> None:
        self.deinit()


class DigitalInOut(_OnePin):
    def __init__(self, _pin: object) -> None:
        self._claim(active.mcu(), _number_of(_pin), _pads.IN)

    @classmethod
    def _on(cls, mcu: "Mcu", number: int) -> "DigitalInOut":
        self = object.__new__(cls)
        self._home, self._number, self._closed = mcu, number, False
        if mcu.gpio(number).mode is None:
            mcu.gpio(number).select(_pads.IN)
        return self

    def switch_to_output(
        self, value: object = False, drive_mode: _Choice = DriveMode.PUSH_PULL
    ) -> None:
        gpio = self._gpio()
        self._home.before_pin_write()
        gpio.out = 1 if value else 0
        gpio.select(_pads.OPEN_DRAIN if drive_mode is DriveMode.OPEN_DRAIN else _pads.OUT)
        gpio.set_pull(None)

    def switch_to_input(self, pull: "_Choice | None" = None) -> None:
        gpio = self._gpio()
        if pull not in (None, Pull.UP, Pull.DOWN):
            raise TypeError("pull must be of type Pull or None, not %s" % type(pull).__name__)
        self._home.before_pin_write()
        gpio.set_pull(None if pull is None else 1 if pull is Pull.UP else 0)
        gpio.select(_pads.IN)

    def _is_output(self) -> bool:
        mode = self._gpio().mode
        return mode == _pads.OUT or mode == _pads.OPEN_DRAIN  # `in` would allocate a tuple

    @property
    def direction(self) -> _Choice:
        return Direction.OUTPUT if self._is_output() else Direction.INPUT

    @direction.setter
    def direction(self, direction: _Choice) -> None:
        if direction is Direction.OUTPUT:
            self.switch_to_output()
        elif direction is Direction.INPUT:
            self.switch_to_input()
        else:
            raise ValueError("Invalid direction")

    @property
    def value(self) -> bool:
        gpio = self._gpio()
        self._home.read()
        return bool(gpio.net.level)

    @value.setter
    def value(self, value: object) -> None:
        if not self._is_output():
            raise AttributeError("Cannot set value when direction is input.")
        self._home.write_pin(self._gpio(), 1 if value else 0)

    @property
    def drive_mode(self) -> _Choice:
        if not self._is_output():
            raise AttributeError("Drive mode not used when direction is input.")
        return DriveMode.PUSH_PULL if self._gpio().mode == _pads.OUT else DriveMode.OPEN_DRAIN

    @drive_mode.setter
    def drive_mode(self, drive_mode: _Choice) -> None:
        if self.drive_mode is not drive_mode:
            self.switch_to_output(self._gpio().out, drive_mode)

    @property
    def pull(self) -> "_Choice | None":
        if self._is_output():
            raise AttributeError("Pull not used when direction is output.")
        pull = self._gpio().pull
        return None if pull is None else Pull.UP if pull else Pull.DOWN

    @pull.setter
    def pull(self, pull: "_Choice | None") -> None:
        if self.pull is not pull:
            self.switch_to_input(pull)
