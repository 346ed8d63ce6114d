"""CircuitPython's `rp2pio`, for programs that write to pins."""

from typing import Any as _Any

from issi_sim.shims import _pio_machine
from issi_sim.shims import active as _active
from issi_sim.shims import microcontroller as _microcontroller
from issi_sim.shims import pio as _pio

_PIN_GROUPS = ("out", "set", "sideset")
_DEFAULTS: "dict[str, _Any]" = {
    "first_out_pin": None,
    "out_pin_count": 1,
    "initial_out_pin_state": 0,
    "initial_out_pin_direction": 0xFFFFFFFF,
    "first_set_pin": None,
    "set_pin_count": 1,
    "initial_set_pin_state": 0,
    "initial_set_pin_direction": 0x1F,
    "first_sideset_pin": None,
    "sideset_pin_count": 1,
    "initial_sideset_pin_state": 0,
    "initial_sideset_pin_direction": 0x1F,
    "sideset_enable": False,
    "sideset_pindirs": False,
    "auto_pull": False,
    "pull_threshold": 32,
    "out_shift_right": True,
    "wait_for_txstall": True,
    "user_interruptible": True,
    "wrap_target": 0,
    "wrap": -1,
    "offset": -1,
}


def _check_program(opcodes: "list[int]", options: "dict[str, _Any]") -> bool:
    """Make the firmware's checks of a program against its pins. True if it takes data."""
    pulls = any(opcode & 0xE080 == 0x8080 for opcode in opcodes)
    outs = any(opcode >> 13 == 3 for opcode in opcodes)
    for at, opcode in enumerate(opcodes):
        to_pins = opcode >> 5 & 7 in (0, 4)
        if to_pins and opcode >> 13 == 3:
            if options["first_out_pin"] is None:
                raise ValueError("Missing first_out_pin. program[%d] shifts out to pin(s)" % at)
            if opcode & 31 > options["out_pin_count"]:
                raise ValueError("program[%d] shifts out more bits than pin count" % at)
        if to_pins and opcode >> 13 == 7 and options["first_set_pin"] is None:
            raise ValueError("Missing first_set_pin. program[%d] sets pin(s)" % at)
    takes_data = pulls or (outs and options["auto_pull"])
    if outs and not takes_data and not any(opcode & 0xE0E0 == 0xA0E0 for opcode in opcodes):
        raise ValueError("Program does OUT without loading OSR")
    return takes_data


class StateMachine(_active.Peripheral):
    """Claims a state machine and its pins, and starts at once."""

    def __init__(self, program: _Any, frequency: int, **options: _Any) -> None:
        for name in options:
            if name not in _DEFAULTS:
                raise TypeError("the simulated rp2pio has no '%s': use --target emulator" % name)
        self._options = dict(_DEFAULTS, **options)
        data = memoryview(program).cast("B")
        if not 2 <= len(data) <= 64:
            raise ValueError("program length must be 2-64")
        if len(data) % 2:
            raise ValueError("Program size invalid")
        if not 1 <= self._options["pull_threshold"] <= 32:
            raise ValueError("pull_threshold must be 1-32")
        self._program = program
        self._opcodes = data.cast("H").tolist()
        self._takes_data = _check_program(self._opcodes, self._options)
        self._frequency = _active.integer(frequency)
        self._home = _active.mcu()
        self._machine: "_pio_machine.Machine | None" = None
        self._start()

    def _pin_group(self, group: str) -> "tuple[int, int]":
        name = "first_%s_pin" % group
        if self._options[name] is None:
            return 0, 0
        base = _microcontroller._number_of(self._options[name], name)
        return base, self._options[group + "_pin_count"]

    def _claim(self) -> "tuple[_pio_machine.Machine, int]":
        """The firmware knows a program by its address: an equal copy is loaded again."""
        hardware, origin = _pio.current(), self._options["offset"]
        for block in hardware.blocks:
            _, offset = block.loaded.get(id(self._program), (None, None))
            for machine in block.machines:
                if offset is not None and origin in (-1, offset) and machine.owner is None:
                    machine.owner = self
                    return machine, offset
        found = hardware.claim(self, self._opcodes, origin)
        if found is None:
            raise RuntimeError("All state machines in use")
        found[0].block.loaded[id(self._program)] = (self._program, found[1])
        return found

    def _start(self) -> None:
        mcu, options = self._home, self._options
        pins = [self._pin_group(group) for group in _PIN_GROUPS]
        self._pins = {base + at for base, count in pins for at in range(count)}
        for number in self._pins:
            mcu.check_free(number)
        divider = mcu.freq / (self._frequency or mcu.freq)
        if not 1 <= divider <= 65536:
            raise ValueError("frequency out of range")

        machine, offset = self._claim()
        for number in self._pins:
            mcu.claim(number)
        top = options["wrap"] % len(self._opcodes)
        execctrl = (top + offset) << 12 | (options["wrap_target"] + offset) << 7
        execctrl |= options["sideset_enable"] << 30 | options["sideset_pindirs"] << 29
        shiftctrl = 1 << 30 | options["pull_threshold"] % 32 << 25  # both FIFOs go to TX
        shiftctrl |= options["out_shift_right"] << 19 | options["auto_pull"] << 17
        machine.init(_pio_machine.Config(divider, execctrl, shiftctrl, *pins), offset)
        self._machine = machine
        self.restart()

    def _moved(self, old: _Any) -> None:
        if self._machine:
            self._start()

    def _here(self) -> "_pio_machine.Machine":
        self._mcu().spend(2000)
        if self._machine is None:
            raise _microcontroller._deinited()
        return self._machine

    @property
    def frequency(self) -> int:
        return round(self._mcu().freq / self._here().config.divider)

    def restart(self) -> None:
        machine = self._here()
        for group in _PIN_GROUPS:
            base, count = self._pin_group(group)
            values = self._options["initial_%s_pin_state" % group]
            directions = self._options["initial_%s_pin_direction" % group]
            machine.block.take_pins(base, count, values, directions)
        machine.restart()
        machine.enable(True)

    def stop(self) -> None:
        """The pins keep their levels."""
        self._here().enable(False)

    def write(self, buffer: _Any, *, start: int = 0, end: "int | None" = None) -> None:
        machine = self._here()
        if not self._takes_data:
            raise RuntimeError("No out in program")
        view = memoryview(buffer)
        if view.itemsize > 4:
            raise ValueError("Buffer elements must be 4 bytes long or less")
        # The bus repeats a narrow write across the whole word.
        mask = (1 << 8 * view.itemsize) - 1
        for item in view[start:end].tolist():
            machine.put((item & mask) * (0xFFFFFFFF // mask))
        while machine.state.transmit_fifo or (
            self._options["wait_for_txstall"] and not machine.stalled
        ):
            machine.keep_waiting()

    def deinit(self) -> None:
        """The pins float. The program goes with its last state machine."""
        mcu = self._mcu()
        machine, self._machine = self._machine, None
        if machine is None:
            return
        machine.enable(False)
        machine.owner = None
        block = machine.block
        if not any(
            getattr(other.owner, "_program", None) is self._program for other in block.machines
        ):
            block.remove_program(machine.start, len(self._opcodes))
            block.loaded.pop(id(self._program), None)
        for number in self._pins:
            mcu.release(number)

    def __enter__(self) -> "StateMachine":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()
