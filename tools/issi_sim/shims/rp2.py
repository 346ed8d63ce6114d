"""MicroPython's `rp2`: PIO blocks, state machines and their assembler."""

from typing import Any as _Any

from issi_sim.shims import _pio_machine, _pioasm
from issi_sim.shims import active as _active
from issi_sim.shims import pio as _pio

asm_pio = _pioasm.asm_pio
PIOASMError = _pioasm.PIOASMError

_OPCODES, _OFFSETS, _EXECCTRL, _SHIFTCTRL, _PIN_INITS = 0, 1, 4, 5, 6
_last: "_pio.Pio | None" = None


def _hardware() -> "_pio.Pio":
    """A program notes where it is loaded, and outlives a bench: so keep those notes true."""
    global _last
    now = _pio.current()
    if now is not _last:
        for hardware in (_last, now):
            for block in hardware.blocks if hardware else ():
                for program, offset in block.loaded.values():
                    program[_OFFSETS + block.index] = offset if hardware is now else -1
        _last = now
    return now


def _read_register(address: int) -> int:
    return _hardware().read_register(address)


def _checked(program: _Any) -> _Any:
    if not isinstance(program, list) or len(program) != 9:
        raise TypeError("a program must come from asm_pio")
    return program


class PIO:
    IN_LOW, IN_HIGH, OUT_LOW, OUT_HIGH = 0, 1, 2, 3
    SHIFT_LEFT, SHIFT_RIGHT = 0, 1
    JOIN_NONE, JOIN_TX, JOIN_RX = 0, 1, 2

    def __init__(self, _id: int) -> None:
        if not 0 <= _active.integer(_id) < len(_hardware().blocks):
            raise ValueError("invalid PIO")
        self._id = _id

    def add_program(self, _program: _Any) -> None:
        """Loads another copy even if there is one already, as the firmware does."""
        block = _hardware().blocks[self._id]
        offset = block.add_program(list(_checked(_program)[_OPCODES]))
        if offset is None:
            raise _active.os_error(12)
        _program[_OFFSETS + self._id] = offset
        block.loaded[id(_program)] = (_program, offset)

    def remove_program(self, _program: _Any = None) -> None:
        """With no program, frees the whole memory: Wi-Fi's part too."""
        block = _hardware().blocks[self._id]
        if _program is None:
            block.remove_program(0, _pio.WORDS)
            return
        offset = _checked(_program)[_OFFSETS + self._id]
        if offset < 0:
            raise ValueError("prog not in instruction memory")
        block.remove_program(offset, len(_program[_OPCODES]))
        _program[_OFFSETS + self._id] = -1
        block.loaded.pop(id(_program), None)

    def state_machine(self, _id: int, *args: _Any, **kwargs: _Any) -> "StateMachine":
        if not 0 <= _active.integer(_id) < 4:
            raise ValueError("invalid StateMachine")
        return StateMachine(4 * self._id + _id, *args, **kwargs)

    def __repr__(self) -> str:
        return "PIO(%d)" % self._id


class StateMachine(_active.Peripheral):
    """Naming one claims it until the next reset. Any Python code may set it up again."""

    def __init__(self, _id: int, *args: _Any, **kwargs: _Any) -> None:
        self._id = _active.integer(_id)
        self._home = _active.mcu()
        self._machine = self._claim()
        self._arguments: _Any = None
        if args or kwargs:
            self.init(*args, **kwargs)

    def _claim(self) -> "_pio_machine.Machine":
        machines = _hardware().machines
        if not 0 <= self._id < len(machines):
            raise ValueError("invalid StateMachine")
        machine = machines[self._id]
        if machine.owner not in (None, "rp2"):
            raise ValueError("StateMachine claimed by external resource")
        machine.owner = "rp2"
        return machine

    def _moved(self, old: _Any) -> None:
        if self._arguments:
            enabled = self._machine.enabled
            self._set_up(*self._arguments)
            self._machine.enable(enabled)

    def _here(self) -> "_pio_machine.Machine":
        self._mcu().spend(2000)
        self._machine = self._claim()
        return self._machine

    def init(self, prog: _Any, freq: int = -1, **options: _Any) -> None:
        self._here()
        self._set_up(_checked(prog), _active.integer(freq), options)
        self._arguments = (prog, freq, options)

    def _set_up(self, program: _Any, freq: int, options: "dict[str, _Any]") -> None:
        options = dict(options)
        bases = [options.pop(name + "_base", None) for name in ("out", "set", "sideset")]
        for name in ("in_base", "jmp_pin"):
            options.pop(name, None)
        shiftctrl = program[_SHIFTCTRL]
        for name, lowest, mask in (
            ("in_shiftdir", 18, 1),
            ("out_shiftdir", 19, 1),
            ("push_thresh", 20, 31),
            ("pull_thresh", 25, 31),
        ):
            value = options.pop(name, None)
            if value is not None:
                shiftctrl = shiftctrl & ~(mask << lowest) | (value & mask) << lowest
        if options:
            raise TypeError("extra keyword arguments given")

        self._machine = machine = self._claim()
        block = machine.block
        if program[_OFFSETS + block.index] < 0:
            PIO(block.index).add_program(program)
        offset = program[_OFFSETS + block.index]
        divider = 1 if freq < 0 else block.mcu.freq * 256 // freq / 256 if freq else 65536
        if not 1 <= divider <= 65536:
            raise ValueError("freq out of range")

        groups = [
            (0, []) if base is None else (_active.pin_number(base), _pioasm.pin_modes(init))
            for base, init in zip(bases, program[_PIN_INITS:])
        ]
        execctrl = program[_EXECCTRL] + (offset << 12) + (offset << 7)
        pins = [(base, len(modes)) for base, modes in groups]
        machine.init(_pio_machine.Config(divider, execctrl, shiftctrl, *pins), offset)
        for base, modes in groups:
            for at, mode in enumerate(modes):
                block.take_pins(base + at, 1, mode & 1, mode >> 1)

    def active(self, _value: object = None) -> bool:
        machine = self._here()
        if _value is not None:
            machine.enable(bool(_value))
        return machine.enabled

    def restart(self) -> None:
        self._here().restart()

    def put(self, _value: _Any, _shift: int = 0) -> None:
        machine = self._here()
        for word in [_value] if isinstance(_value, int) else memoryview(_value).tolist():
            machine.put(word << _shift)

    def get(self, _buffer: _Any = None, _shift: int = 0) -> _Any:
        machine = self._here()
        if _buffer is None:
            return machine.get() >> _shift
        mask = (1 << 8 * memoryview(_buffer).itemsize) - 1
        for at in range(len(_buffer)):
            _buffer[at] = machine.get() >> _shift & mask
        return _buffer

    def tx_fifo(self) -> int:
        return len(self._here().state.transmit_fifo)

    def rx_fifo(self) -> int:
        return len(self._here().state.receive_fifo)

    def __repr__(self) -> str:
        return "StateMachine(%d)" % self._id
