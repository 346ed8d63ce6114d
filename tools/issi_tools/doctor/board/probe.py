"""The doctor's hands: reads the lines, scans the bus and lights LEDs. Results are plain data.

Nothing is written to a chip but by `open_chip` and what follows it, and a write-only chip is
never read.
"""

import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SETTLE = 0.002
_BUS_CLEAR_CLOCKS = 9  # the I2C specification's cure for a device left in mid-byte
_EBUSY = 16
_PEAK_MA = 7  # about 0.5 mA on average where twelve rows take turns
_WALK_MA = 2


class _Line:
    """A pin of either kind. `pin` is what a driver takes."""

    def __init__(self, pin: "Any", platform: str) -> None:
        self._machine = platform == "micropython"
        if self._machine:
            from machine import Pin

            self.pin = pin if callable(pin) else Pin(pin)
            # An ESP8266 has no pull-down.
            self._pulls = getattr(Pin, "PULL_DOWN", None), Pin.PULL_UP
        else:
            from digitalio import DigitalInOut, Pull

            self.pin = pin if isinstance(pin, DigitalInOut) else DigitalInOut(pin)
            self._pulls = Pull.DOWN, Pull.UP
        self._ours = self.pin is not pin and not self._machine

    def read(self) -> int:
        time.sleep(_SETTLE)
        return int(self.pin.value() if self._machine else self.pin.value)

    def pull(self, level: int) -> int:
        """Let go, with the weak internal pull towards `level`, and read the wire."""
        if self._machine:
            self.pin.init(self.pin.IN, self._pulls[level])
        else:
            self.pin.switch_to_input(pull=self._pulls[level])
        return self.read()

    def drive(self, level: int) -> int:
        if self._machine:
            self.pin.init(self.pin.OUT, value=level)
        else:
            self.pin.switch_to_output(value=bool(level))
            self.pin.value = bool(level)  # Blinka's switch can end low
        return self.read()

    def release(self) -> None:
        if self._ours:
            self.pin.deinit()
        elif self._machine:
            self.pin.init(self.pin.IN, None)


class Probe:
    """`platform` is "micropython", "circuitpython" or "blinka"."""

    def __init__(self, platform: str) -> None:
        self._platform = platform
        self._wiring: "dict[str, Any]" = {}
        self._bus: "Any" = None
        self._sdb: "_Line | None" = None
        self._chips: "dict[int, Any]" = {}
        self._backlight: "Any" = None

    def load_wiring(self, source: "str | None") -> "dict[str, str]":
        """Run `source`, or else import the board's own file. Returns the names that it sets."""
        names: "dict[str, Any]" = {"__name__": "wiring"}
        if source is None:
            module = __import__("wiring")
            names = {name: getattr(module, name) for name in dir(module)}
        else:
            exec(source, names)
        for name in ("SDA", "SCL", "SDB", "BACKLIGHT", "i2c"):
            if names.get(name) is not None:
                self._wiring[name] = names[name]
        return {name: str(value) for name, value in self._wiring.items()}

    def has_pio(self) -> bool:
        try:
            __import__("rp2" if self._platform == "micropython" else "rp2pio")
        except ImportError:
            return False
        return True

    def _line(self, name: str) -> _Line:
        return _Line(self._wiring[name], self._platform)

    # The I2C lines

    def lines(self) -> "dict[str, Any]":
        """The state of "SDA" and of "SCL", and whether they are "joined" and SDA was "freed"."""
        sda, scl = self._line("SDA"), self._line("SCL")
        try:
            scl.pull(1)
            held = not sda.pull(1)
            for _ in range(_BUS_CLEAR_CLOCKS if held and scl.read() else 0):
                scl.drive(0)
                scl.pull(1)
                if sda.read():
                    break
            idle = sda.read()
            joined = bool(idle and scl.read() and not scl.drive(0) and not sda.read())
            scl.pull(1)
            found: "dict[str, Any]" = {"freed": bool(held and idle), "joined": joined}
            for name, line in (("SCL", scl), ("SDA", sda)):
                found[name] = self._state(line)
                line.pull(1)
            return found
        finally:
            sda.release()
            scl.release()

    def _state(self, line: _Line) -> str:
        if not line.pull(1):
            return "low"
        # Going low first also keeps an RP2350's input from latching high under its pull-down.
        if line.drive(0):
            return "high"
        return "good" if line.pull(0) else "unpulled"

    # The bus

    def scan(self, frequency: int) -> "list[int]":
        """The addresses that acknowledge an empty write."""
        self._close_bus()
        self._bus = bus = self._wiring["i2c"](frequency)
        if not hasattr(bus, "try_lock"):
            return list(bus.scan())
        if not bus.try_lock():
            raise RuntimeError("the I2C lock is held")
        try:
            if self._platform == "circuitpython":
                return list(bus.scan())
            # Blinka's own scan falls back on a read, which can hang a write-only chip.
            return [address for address in range(0x08, 0x78) if self._answers(address)]
        finally:
            bus.unlock()

    def _answers(self, address: int) -> bool:
        try:
            self._bus.writeto(address, b"")
        except OSError as error:
            return error.args[:1] == (_EBUSY,)  # a kernel driver has the device
        except RuntimeError:  # how some USB bridges report a NACK
            return False
        return True

    def _close_bus(self) -> None:
        if hasattr(self._bus, "try_lock"):
            self._bus.deinit()
        self._bus = None

    def _shutdown_line(self) -> "_Line | None":
        if self._sdb is None and "SDB" in self._wiring:
            self._sdb = self._line("SDB")
        return self._sdb

    def raise_sdb(self) -> bool:
        """False if the wire stays low."""
        line = self._shutdown_line()
        if line is None or line.drive(1):
            return True
        line.drive(0)  # do not go on fighting the short
        return False

    # An I2C chip

    def open_chip(self, name: str, address: int) -> None:
        """Reset the chip, and leave it dark at its lowest useful current."""
        line = self._shutdown_line()
        leds = _driver(name)(self._bus, address, sdb=line.pin if line else None, limit_ma=_WALK_MA)
        self._chips[address] = leds
        try:
            leds.current_ma = min(_PEAK_MA, leds.current_ma)
        except TypeError:  # a resistor sets it
            if name != "IS31FL3731":  # whose LEDs have only a switch each; the limit dims them
                leds.scales = (0.25,)

    def light(self, address: int, led: "int | None", seconds: float) -> None:
        """Show one LED alone, or none."""
        leds = self._chips[address]
        leds.fill(0)
        if led is not None:
            leds[led] = 255
        leds.show()
        time.sleep(seconds)

    def faults(self, address: int, only: "list[int]") -> "tuple[Any, Any, bool]":
        """The open LEDs, the shorted ones, and whether the chip says that it is too hot."""
        leds = self._chips[address]
        leds.limit_ma = None  # the scan has a small current of its own, spread over all the LEDs
        found = leds.faults(only)
        leds.limit_ma = _WALK_MA
        return found.open, found.short, hasattr(leds, "overheated") and leds.overheated()

    # The backlight

    def backlight_line(self) -> str:
        """Where the wire is stuck, "high" or "low"; or else "good"."""
        line = self._line("BACKLIGHT")
        try:
            if line.drive(0):
                return "high"
            # Simply driving it high would be one edge, which means full current.
            with _driver("IS31BL3228")(line.pin, level=1, method="bitbang"):
                return "good" if line.read() else "low"
        finally:
            line.release()

    def open_backlight(self) -> str:
        method = "bitbang" if self._platform == "blinka" else None
        self._backlight = _driver("IS31BL3228")(self._wiring["BACKLIGHT"], method=method)
        return self._backlight.method

    def dim(self, level: int, seconds: float) -> float:
        """Show a level, and return its mA."""
        self._backlight.level = level
        time.sleep(seconds)
        return self._backlight.current_ma

    def close(self) -> None:
        """Leave everything dark, and give the pins back."""
        for device in list(self._chips.values()) + [self._backlight]:
            try:
                if device is not None:
                    device.deinit()
            except OSError:
                pass  # reported when it happened; the other chips must still go dark
        self._close_bus()
        if self._sdb:
            self._sdb.drive(0)
            self._sdb.release()


def _driver(name: str) -> "Any":
    module = "issi_led." + name.lower()
    __import__(module)
    return getattr(sys.modules[module], name)


_probes: "list[Probe]" = []


def start(platform: str) -> None:
    _probes[:] = [Probe(platform)]


def ask(method: str, *arguments: object) -> "Any":
    return getattr(_probes[0], method)(*arguments)
