"""The emulated board: firmware, files, console and Bench together."""

import importlib.util
import os
import time
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any

from issi_sim import Bench, analog
from issi_tools.emulator.console import Console, ConsoleTransport
from issi_tools.emulator.errors import EmulatorError
from issi_tools.emulator.firmware import Firmware

_EXTRA = ("rp2040py", "littlefs", "fatfs")
_PROMPT = b">>> "
_NUDGE_SECONDS = 0.25


class Pico:
    """Boots `firmware` with `files` in its flash, and waits at the REPL.

    There is no thread: the Pico runs only while its console is waited on, or in `run`. In between,
    its time stands still and the Bench is the caller's.
    """

    def __init__(
        self,
        firmware: Firmware | str | os.PathLike[str],
        files: Mapping[str, bytes] | None = None,
        bench: Bench | None = None,
        boot_seconds: float = 60,
    ) -> None:
        self.firmware = firmware if isinstance(firmware, Firmware) else Firmware.load(firmware)
        for name in _EXTRA:
            if not importlib.util.find_spec(name):
                raise EmulatorError(
                    f"the emulator needs {name}, which is not installed: "
                    "install issi-led with its extra, pip install '.[emulator]'"
                )
        from issi_tools.emulator.i2c_block import I2CBlock
        from issi_tools.emulator.mcu import Mcu
        from issi_tools.emulator.wires import Wires

        self._boot_seconds = boot_seconds
        self._closed = False
        self._due: deque[Callable[[], object]] = deque()
        self._mcu = Mcu(self.firmware.image)
        self._wires = Wires(self._mcu)
        chip = self._mcu.chip
        for number, page in enumerate((0x40044, 0x40048)):
            chip.i2c[number] = chip.peripherals[page] = I2CBlock(chip, number, self._wires)
        chip.adc.on_adc_read = self._read_adc
        self.console = Console(self._mcu.usb, self._run)
        self._wires.attach(bench or Bench())
        self.write_files(files or {})

    def _read_adc(self, channel: int) -> None:
        """The first four channels read the Bench's analogue pins, at 12 bits."""
        adc = self._mcu.chip.adc
        if channel < len(analog.PINS):
            adc.channel_values[channel] = self.bench.mcu.analog.read(analog.PINS[channel]) >> 4
        adc.complete_adc_read(adc.channel_values[channel], False)

    def __enter__(self) -> "Pico":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Take the Pico off its Bench. It cannot run again."""
        self._closed = True
        self._wires.detach()

    @property
    def bench(self) -> Bench:
        """What is on the buses and pins. Setting it needs no reboot; None is an empty Bench."""
        return self._wires.bench

    @bench.setter
    def bench(self, bench: Bench | None) -> None:
        self._wires.attach(bench or Bench())

    def pace_i2c(self, paced: bool) -> None:
        """With False the wire takes no time, which leaves only the firmware's own work."""
        for block in self._mcu.chip.i2c:
            block.paced = paced

    def take_errors(self) -> list[Exception]:
        """What the models have raised since the last call. The firmware sees none of it."""
        errors, self._wires.errors = self._wires.errors, []
        return errors

    @property
    def seconds(self) -> float:
        """Emulated time since power-on."""
        return self._mcu.clock.nanos / 1e9

    def run(self, seconds: float) -> None:
        """Run for so much emulated time. What the Pico prints waits in the console."""
        finished: list[bool] = []
        self.call_at(self.seconds + seconds, lambda: finished.append(True))
        self._run(lambda: finished, None)

    def call_at(self, seconds: float, function: Callable[[], object]) -> None:
        """Call `function` once, between two instructions, when `self.seconds` gets that far."""

        def on_alarm() -> None:
            self._due.append(function)
            self._mcu.pause()

        clock = self._mcu.clock
        clock.create_alarm(on_alarm).schedule(max(0, round(seconds * 1e9) - clock.nanos))

    def transport(self) -> Any:
        """mpremote's SerialTransport on the console."""
        return ConsoleTransport(self.console)

    def read_files(self) -> dict[str, bytes]:
        """Every file in the flash file system, which on CircuitPython is the CIRCUITPY drive."""
        from issi_tools.emulator import storage

        return storage.read(self.firmware.kind, self._mcu.chip.flash[self.firmware.storage])

    def write_files(self, files: Mapping[str, bytes]) -> None:
        """Make `files` the whole contents of the flash file system, and reset."""
        from issi_tools.emulator import storage

        area = self.firmware.storage
        self._mcu.chip.flash[area] = storage.build(
            self.firmware.kind, area.stop - area.start, files
        )
        self.reset()

    def reset(self) -> None:
        """Press the reset button and wait for the REPL, interrupting any main.py or code.py."""
        usb = self._mcu.usb
        self._mcu.reset()
        self.console.reset_input_buffer()
        deadline = time.monotonic() + self._boot_seconds
        try:
            while not usb.received.endswith(_PROMPT):
                if time.monotonic() > deadline:
                    raise EmulatorError(f"it gave no prompt within {self._boot_seconds:g} s")
                if not self._run(lambda: usb.connected, _NUDGE_SECONDS):
                    continue
                usb.send(b"\x03")
                self._run(lambda: usb.received.endswith(_PROMPT), _NUDGE_SECONDS)
        except EmulatorError as error:
            raise EmulatorError(f"{self.firmware.path} did not reach a REPL: {error}") from None
        self.run(0.01)  # A spare Ctrl-C brings a second prompt.
        self.console.reset_input_buffer()
        usb.dropped = False

    def _run(self, done: Callable[[], object], wall_seconds: float | None) -> bool:
        if self._closed:
            raise EmulatorError("the emulated Pico is closed")

        def call_due() -> object:
            while self._due:
                self._wires.sync()
                self._due.popleft()()
            return done()

        self._wires.sync()  # The caller may have given the Bench a new timer.
        try:
            return self._mcu.run(call_due, wall_seconds)
        finally:
            self._wires.sync()
