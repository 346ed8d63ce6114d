"""Joins a Bench to the emulated chip: its clock, its pins and its I2C buses."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rp2040py.gpio_pin import GPIOPinState

from issi_sim import Bench
from issi_sim.pins import Net
from issi_tools.emulator.i2c_decoder import I2CDecoder
from issi_tools.emulator.mcu import Mcu
from issi_tools.emulator.transfer import Transfer

_DRIVES = {GPIOPinState.LOW: 0, GPIOPinState.HIGH: 1}
_PULLS = {GPIOPinState.INPUT_PULL_DOWN: 0, GPIOPinState.INPUT_PULL_UP: 1}
_CTRL_C = b"\x03"


class Wires:
    """Whatever the Bench raises goes to `errors`: it must not unwind through the emulated CPU."""

    def __init__(self, mcu: Mcu) -> None:
        self.bench: Bench
        self.errors: list[Exception] = []
        self.mcu = mcu
        self._pins = mcu.chip.gpio
        self._nets: list[Net] = []
        self._undo: list[Callable[[], object]] = []
        self._synced_ns = 0
        self._alarm = mcu.clock.create_alarm(self.sync)
        mcu.on_reset = self._refresh
        for number, pin in enumerate(self._pins):
            pin.add_listener(partial(self._on_output, number))

    def attach(self, bench: Bench) -> None:
        """Put `bench` on the pins, in place of the one before."""
        self.detach()
        self.bench = bench
        self._synced_ns = int(self.mcu.clock.nanos)
        self._nets = [bench.net(number) for number in range(len(self._pins))]
        for number in (0, 1):
            decoder = I2CDecoder(
                bench.bus(number), bench.clock, partial(self.begin, number, by_pins=True)
            )
            self._undo.append(decoder.close)
        self._refresh()
        for pin, net in zip(self._pins, self._nets):
            pin.set_input_value(net.level)
            net.listen(pin.set_input_value)
            self._undo.append(partial(net.unlisten, pin.set_input_value))

    def detach(self) -> None:
        """Stop listening to the Bench. Its wires keep their levels, so it can still be read."""
        while self._undo:
            self._undo.pop()()
        self._nets = []
        self._alarm.cancel()

    def _refresh(self) -> None:
        """Put every pin's state on its wire: rp2040py tells no listener about a reset."""
        for number, pin in enumerate(self._pins):
            self._on_output(number, pin.value, None)

    def sync(self) -> None:
        """Bring the Bench's clock up to date, and come back when its next alarm is due."""
        if not self._nets:
            return
        clock = self.bench.clock
        now = int(self.mcu.clock.nanos)
        passed, self._synced_ns = now - self._synced_ns, now
        target = clock.ns + passed
        while True:
            try:
                clock.advance(max(0, target - clock.ns))
                break
            except Exception as error:
                self.errors.append(error)
        self._set_alarm()

    def call(self, function: Callable[..., Any], *args: object) -> Any:
        """Call into the Bench at the present emulated time. None if that raised."""
        self.sync()
        try:
            return function(*args)
        except Exception as error:
            self.errors.append(error)
            return None
        finally:
            self._set_alarm()

    def begin(
        self, bus: int, address: int, reading: bool, hz: int, by_pins: bool = False
    ) -> Transfer:
        """Address a device. `by_pins`: the firmware has the lines, and sees their faults itself."""
        transfer = Transfer(self.call, self.bench.bus(bus), address, reading, hz, by_pins)
        if transfer.failure == "interrupt":  # The firmware finishes the transfer before it looks.
            self.mcu.usb.send(_CTRL_C)
            self.mcu.usb.deliver()
        return transfer

    def _set_alarm(self) -> None:
        clock = self.bench.clock
        if clock.next_ns is None:
            self._alarm.cancel()
        else:
            self._alarm.schedule(max(1, clock.next_ns - clock.ns))

    def _on_output(self, number: int, state: GPIOPinState, _before: object) -> None:
        if self._nets:
            self.call(self._set_net, self._nets[number], state)

    def _set_net(self, net: Net, state: GPIOPinState) -> None:
        # In this order the wire never floats on its way from one source to the other.
        if state in _DRIVES:
            net.drive(_DRIVES[state], by=self)
        else:
            net.pull(_PULLS.get(state), by=self, weak=True)
            net.drive(None, by=self)
