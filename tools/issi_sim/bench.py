"""A Pico, its wires and the chips on them."""

import sys

from issi_sim._runtime import ON_BOARD, ON_HOST
from issi_sim.bus import TCA9548A, Bus, Segment
from issi_sim.clock import Clock
from issi_sim.mcu import BUS_PINS, PIN_COUNT, Mcu
from issi_sim.pins import Net
from issi_sim.traffic import Traffic, append_bounded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from issi_sim.traffic import Event

_KEEP = 100_000 if ON_HOST else 64 if ON_BOARD else 4000


class Bench:
    """Chip models on virtual buses and pins. `install()` puts the board's modules in front.

    `clock` replaces the virtual clock. `keep` is how many log entries, and edges a pin, are kept.
    """

    def __init__(self, clock: "Clock | None" = None, keep: "int | None" = None) -> None:
        self.clock = Clock() if clock is None else clock
        self.chips: "list[Any]" = []
        self.most_ma = 0.0
        self.mcu = Mcu(self.clock, self.net, self.bus)
        self._keep = _KEEP if keep is None else keep
        self._traffic = Traffic(self._keep)
        self._nets: "dict[int, Net]" = {}
        self._cascades: "dict[str, object]" = {}
        self._edges: "dict[int, list[tuple[int, int]]]" = {}
        self._buses = [
            Bus(number, self.clock, self._traffic, self.net(sda), self.net(scl))
            for number, (sda, scl) in enumerate(BUS_PINS)
        ]
        self._segments: "list[Segment]" = list(self._buses)
        for edges in self._edges.values():
            edges.clear()  # the pull-ups were there before time began

    # What is on the bench

    def add(
        self,
        name: str,
        address: "int | None" = None,
        *,
        bus: int = 0,
        sdb: "int | None" = None,
        pin: "int | None" = None,
        mark: "int | None" = None,
        cascade: "str | None" = None,
        **options: "Any",
    ) -> "Any":
        """Add a chip and return its model. `sdb`, `pin` and `mark` are GPIO numbers.

        Chips that are given the same name as `cascade` share their CLK and I_AUD wires.
        """
        from issi_sim.chips import create

        segment = self._segment(bus)
        for wire, number in (("sdb", sdb), ("pin", pin), ("mark", mark)):
            if number is not None:
                options[wire] = self.net(number)
        if cascade is not None:
            options["cascade"] = self._cascade(cascade)
        chip: "Any" = create(name, self.clock, address, **options)
        if getattr(chip, "address", None) is not None:
            segment.attach(chip.address, chip)
        self.chips.append(chip)
        chip.listen(self._light_changed)
        self._light_changed()
        return chip

    def add_device(self, address: int, device: "Any", bus: int = 0) -> "Any":
        """Add any object with `write(data)` and `read(count)`, and return it."""
        self._segment(bus).attach(address, device)
        return device

    def add_mux(self, address: int = 0x70, bus: int = 0) -> "list[int]":
        """Add a TCA9548A. Returns the `bus` number of each of its eight channels."""
        mux = self.add_device(address, TCA9548A(), bus)
        self._segments += mux.channels
        return list(range(len(self._segments) - 8, len(self._segments)))

    def remove(self, address: int, bus: int = 0) -> None:
        """Unplug a device's SDA and SCL. `add_device` plugs it back."""
        if self._segment(bus).devices.pop(address, None) is None:
            raise ValueError("there is no device at 0x%02X on bus %d" % (address, bus))

    def bus(self, number: int = 0) -> Bus:
        if number not in (0, 1):
            raise ValueError("bus must be 0 or 1, not %r" % (number,))
        return self._buses[number]

    def net(self, number: int) -> Net:
        """The wire on a GPIO."""
        if not isinstance(number, int) or not 0 <= number < PIN_COUNT:
            raise ValueError("a pin is a GPIO number, 0 to %d, not %r" % (PIN_COUNT - 1, number))
        if number not in self._nets:
            self._nets[number] = Net("GP%d" % number)
            self._edges[number] = []
            self._nets[number].listen(lambda level: self._edge(number, level))
        return self._nets[number]

    # The program's side

    def install(self, platform: "str | None" = None) -> None:
        """Make the shims importable: those of "micropython", "circuitpython", "blinka", or all."""
        from issi_sim.shims import _install

        _install.install(self.mcu, platform)

    def uninstall(self) -> None:
        from issi_sim.shims import _install

        _install.uninstall(self.mcu)

    def __enter__(self) -> "Bench":
        self.install()
        return self

    def __exit__(self, *exc: object) -> None:
        self.uninstall()

    def i2c(self, kind: "str | None" = None, frequency: int = 400_000, bus: int = 0) -> "Any":
        """A `machine.I2C` (kind "machine") or a `busio.I2C` ("busio"). It claims no pins."""
        if self._is_machine(kind):
            from issi_sim.shims._machine_i2c import I2C as MachineI2C

            return MachineI2C._on(self.mcu, self.bus(bus).number, frequency)
        from issi_sim.shims.busio import I2C

        return I2C._on(self.mcu, self.bus(bus).number, frequency)

    def pin(self, number: int, kind: "str | None" = None) -> "Any":
        """A `machine.Pin` (kind "machine") or a `board` pin ("busio")."""
        self.net(number)
        if self._is_machine(kind):
            from issi_sim.shims._machine_pin import Pin

            return Pin._on(self.mcu, number)
        if self.mcu.shimmed:
            from issi_sim.shims.microcontroller import PINS

            return PINS[number]
        # The real digitalio would refuse a simulated pin, so hand over one that is already open.
        from issi_sim.shims.digitalio import DigitalInOut

        return DigitalInOut._on(self.mcu, number)

    def run(
        self, program: "Any", seconds: "float | None" = None, reboot: "bool | None" = None
    ) -> "Any":
        """Run a function or a coroutine for at most `seconds`. Returns its result, if it ends.

        After a reset or a deep sleep a function is called again if `reboot`, which by default is
        whenever there are `seconds` to end it.
        """
        from issi_sim._run import run

        return run(self.mcu, program, seconds, seconds is not None if reboot is None else reboot)

    def reboot(self) -> None:
        """Reset the microcontroller: pins let go, timers stop, the chips keep their state."""
        self.mcu.reset("reset")

    @property
    def boots(self) -> int:
        return self.mcu.boots

    # Time

    @property
    def seconds(self) -> float:
        return self.clock.ns / 1e9

    def sleep(self, ms: float) -> None:
        """Let time pass. Timers and pin interrupts run."""
        if ms < 0:
            raise ValueError("ms must not be negative")
        if ms:
            self.mcu.sleep(ms * 1_000_000 if isinstance(ms, int) else round(ms * 1_000_000))

    def costs(self, pin_write_ns: "int | None" = None, read_ns: "int | None" = None) -> None:
        """Set the time that a pin write, and a read of a clock or a pin, takes."""
        if (pin_write_ns or 0) < 0 or (read_ns or 0) < 0:
            raise ValueError("a cost must not be negative")
        if pin_write_ns is not None:
            self.mcu.pin_write_ns = int(pin_write_ns)
        if read_ns is not None:
            self.mcu.read_ns = int(read_ns)

    def wrap_ticks_in(self, ms: int) -> None:
        """Set `ticks_us`, `ticks_ms` and `supervisor.ticks_ms` to wrap round `ms` from now."""
        us = (self.clock.ns - self.mcu.boot_ns) // 1000 + ms * 1000
        self.mcu.tick_offsets = [-us, -(us // 1000), -(us // 1000)]

    # What happened

    def sent(self) -> "list[str]":
        """The writes since the last call, as devices took them: `["01 40", "25 00"]`."""
        return self._traffic.sent()

    @property
    def log(self) -> "list[Event]":
        return self._traffic.log()

    @property
    def transactions(self) -> int:
        return self._traffic.transactions

    @property
    def wire_bytes(self) -> int:
        return self._traffic.wire_bytes

    @property
    def pin_writes(self) -> int:
        return self.mcu.pin_writes

    @property
    def interrupts_enabled(self) -> bool:
        return not self.mcu.masked

    def level(self, number: "Any" = None, *, pin: "Any" = None) -> int:
        return self.net(pin if number is None else number).level

    def edges(self, number: "Any" = None, *, pin: "Any" = None) -> "list[tuple[int, int]]":
        """A pin's edges, as (ns, level)."""
        number = pin if number is None else number
        self.net(number)
        return list(self._edges[number])

    def pwm(self, number: "Any" = None, *, pin: "Any" = None) -> "tuple[int, int] | None":
        """The frequency and 16-bit duty of the microcontroller's own PWM on a pin, or None."""
        return self.mcu.gpio(pin if number is None else number).pwm

    def listen(self, fn: "Callable[[Event], object]", describe: bool = False) -> None:
        """Call `fn(event)` for each transaction and edge. `describe` adds register names."""
        self._traffic.listeners.append((fn, describe))

    def clear_history(self) -> None:
        """Start `most_ma`, and every chip's history, again from now."""
        for chip in self.chips:
            chip.clear_history()
        self.most_ma = 0.0
        self._light_changed()

    # Stimuli and faults

    def drive(
        self, number: "Any" = None, level: "Any" = ..., after_ms: float = 0, *, pin: "Any" = None
    ) -> None:
        """Drive a pin from outside, as a button does, now or later. None lets go."""
        if level is ...:
            raise TypeError("drive() needs a level: 0, 1 or None")
        net = self.net(pin if number is None else number)
        if after_ms:
            when = self.clock.ns + round(after_ms * 1_000_000)
            self.clock.call_at(when, lambda: net.drive(level, by=self))
        else:
            net.drive(level, by=self)
            self.mcu.run_handlers()

    def set_analog(self, pin: int, reading: "float | Callable[[float], float]") -> None:
        """Set what GPIO 26 to 29 reads, 0 to 65535: a number, or a function of `seconds`."""
        self.mcu.analog.set(pin, reading)

    def fail(self, n: int, how: str, after: int = 1) -> None:
        """Fail transaction `n` from now, once. A "data_nack" comes `after` bytes were taken."""
        self._traffic.fail(n, how, after)

    def stall(self, n: int, us: float, maskable: bool = True) -> None:
        """Lose `us` before pin write `n` from now. If `maskable`, not while interrupts are off."""
        if n < 0 or us < 0:
            raise ValueError("n and us must not be negative")
        self.mcu.stalls[self.mcu.pin_writes + n] = (round(us * 1000), maskable)

    def clear_failures(self) -> None:
        """Forget the failures and stalls that are still to come."""
        self._traffic.clear_failures()
        self.mcu.stalls.clear()

    def pull_ups(self, fitted: bool, bus: int = 0) -> None:
        self.bus(bus).pull_ups(fitted)

    def stick(self, line: "str | int", level: "int | None" = 0, bus: int = 0) -> None:
        """Short "sda", "scl" or a GPIO to a level. None mends it."""
        if not isinstance(line, str):
            self.net(line).stick(level)
        elif line in ("sda", "scl"):
            getattr(self.bus(bus), line).stick(level)
        else:
            raise ValueError('line must be "sda", "scl" or a GPIO number, not %r' % line)

    def limit_transfer(self, length: "int | None", bus: int = 0) -> None:
        """Refuse transfers of more than `length` bytes, as some Linux adapters do."""
        self.bus(bus).max_transfer = length

    def _segment(self, number: int) -> Segment:
        if not isinstance(number, int) or not 0 <= number < len(self._segments):
            raise ValueError("bus must be 0, 1 or a channel from add_mux(), not %r" % (number,))
        return self._segments[number]

    def _cascade(self, name: str) -> object:
        from issi_sim.chips.is31fl3196a import Cascade

        if not isinstance(name, str):
            raise TypeError('cascade names a pair of wires, such as "clk", not %r' % (name,))
        return self._cascades.setdefault(name, Cascade())

    def _is_machine(self, kind: "str | None") -> bool:
        if kind is None:
            return (self.mcu.platform or sys.implementation.name) not in ("circuitpython", "blinka")
        if kind not in ("machine", "busio"):
            raise ValueError('kind must be "machine" or "busio", not %r' % (kind,))
        return kind == "machine"

    def _edge(self, number: int, level: int) -> None:
        ns = self.clock.ns
        append_bounded(self._edges[number], (ns, level), self._keep)
        for fn, _ in self._traffic.listeners:
            fn({"kind": "pin", "ns": ns, "pin": number, "level": level})

    def _light_changed(self) -> None:
        self.most_ma = max(self.most_ma, sum([chip.crest_ma for chip in self.chips]))
