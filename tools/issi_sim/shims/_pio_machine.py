"""A PIO block and its state machines. rp2040-pio-emulator executes their instructions.

It is handed them one at a time. Wrapping, autopull and the mapping of pins are done here, because
the releases that install on early Python 3.10 (Ubuntu 22.04's, for one) lack some or all.
"""

import logging
from dataclasses import dataclass, replace
from typing import Any

from pioemu import ShiftRegister, State, emulate

from issi_sim.mcu import PIN_COUNT, Mcu

WORDS = 32
_JMP, _WAIT, _IN, _OUT, _MOV, _SET = 0, 1, 2, 3, 5, 7
_PINS, _PINDIRS, _JMP_PIN = 0, 4, 6
# Where the emulator is told that each instruction is. No jump can land here or just after.
_SLOT = 32


@dataclass
class Config:
    """A state machine's registers, as they come out of reset. Pins are a base and a count."""

    divider: float = 1
    execctrl: int = 0x0001F000
    shiftctrl: int = 0x000C0000
    out_pins: tuple[int, int] = (0, 0)
    set_pins: tuple[int, int] = (0, 0)
    side_pins: tuple[int, int] = (0, 0)


def _unsupported(opcode: int, config: Config) -> str | None:
    """What the emulator would get wrong about this instruction, if anything."""
    kind, target, source = opcode >> 13, opcode >> 5 & 7, opcode & 7
    if config.execctrl >> 29 & 3:
        return "optional side-set, or side-set of pin directions"
    if (
        kind == _WAIT
        or (kind, target) in ((_JMP, _JMP_PIN), (_IN, _PINS))
        or (kind, source) == (_MOV, _PINS)
    ):
        return "waiting on or reading pins"
    if kind == _MOV and (target == _PINS or opcode >> 3 & 3 == 2):
        return "mov to pins, or reversed"
    if kind == _IN and config.shiftctrl >> 16 & 1:
        return "autopush"
    return None


def _execute(opcode: int, state: State, config: Config) -> State:
    """The state after one instruction, with what it wrote to pins or directions from bit 0 up."""
    problem = _unsupported(opcode, config)
    delay_only = opcode & ~0x1F00 | opcode & 0x1F00 & 0x1FFF >> config.side_pins[1]
    steps = emulate(
        [delay_only] * (_SLOT + 2),
        stop_when=lambda opcode, state: False,
        initial_state=replace(state, program_counter=_SLOT, clock=0),
        shift_isr_right=bool(config.shiftctrl >> 18 & 1),
        shift_osr_right=bool(config.shiftctrl >> 19 & 1),
    )
    # The emulator calls logging.basicConfig(), which would disarm the user's own call.
    decoy = logging.NullHandler()
    logging.root.addHandler(decoy)
    try:
        step = None if problem else next(steps, None)
    finally:
        logging.root.removeHandler(decoy)
    if step is None:
        raise NotImplementedError(
            f"the simulated PIO cannot run {opcode:04X}h ({problem or 'irq, exec or status'}): "
            "use --target emulator"
        )
    return step[1]


class Machine:
    def __init__(self, block: "Block") -> None:
        self.block = block
        self.owner: object = None  # who has claimed it
        self.config = Config()
        self.start = 0
        self.enabled = False
        self.state = State()
        self._alarm: Any = None

    @property
    def stalled(self) -> bool:
        """True when it will do nothing more until a FIFO changes."""
        return self._alarm is None

    @property
    def tx_full(self) -> bool:
        depth = (4, 8, 0, 0)[self.config.shiftctrl >> 30]
        return len(self.state.transmit_fifo) >= depth

    def init(self, config: Config, start: int) -> None:
        self.enable(False)
        self.config = config
        self.start = start
        self.state = State(program_counter=start)

    def restart(self) -> None:
        self._halt()
        old = self.state
        self.state = State(
            program_counter=self.start,
            transmit_fifo=old.transmit_fifo,
            receive_fifo=old.receive_fifo,
            x_register=old.x_register,
            y_register=old.y_register,
        )
        self._wake()

    def enable(self, on: bool) -> None:
        self.enabled = on
        if on:
            self._wake()
        else:
            self._halt()

    def put(self, word: int) -> None:
        while self.tx_full:
            self.keep_waiting()
        self.state.transmit_fifo.append(word & 0xFFFFFFFF)
        self._wake()

    def get(self) -> int:
        while not self.state.receive_fifo:
            self.keep_waiting()
        word = self.state.receive_fifo.popleft()
        self._wake()
        return word

    def keep_waiting(self) -> None:
        """One turn of a loop in which the program polls a FIFO."""
        mcu = self.block.mcu
        if self.stalled and mcu.deadline is None and mcu.clock.next_ns is None:
            raise RuntimeError("the program waits for ever on the FIFO of a stopped state machine")
        mcu.read()

    def _halt(self) -> None:
        self.block.mcu.clock.cancel(self._alarm)
        self._alarm = None

    def _wake(self) -> None:
        if self.enabled and self.stalled:
            self._step_after(1)

    def _step_after(self, cycles: int) -> None:
        mcu = self.block.mcu
        ns = max(1, round(cycles * self.config.divider * 1e9 / mcu.freq))
        self._alarm = mcu.clock.call_at(mcu.clock.ns + ns, self._step)

    def _step(self) -> None:
        self._alarm = None
        config, pc = self.config, self.state.program_counter
        opcode = self.block.memory[pc]
        kind, target = opcode >> 13, opcode >> 5 & 7
        before = self.state
        after = _execute(opcode, self.state, config) if kind != _OUT or self._refill() else None
        if after and after.program_counter != _SLOT:
            if after.program_counter < _SLOT:
                pc = after.program_counter
            elif pc == config.execctrl >> 12 & 31:
                pc = config.execctrl >> 7 & 31
            else:
                pc = (pc + 1) % 32
            self.state = replace(after, program_counter=pc, clock=0)
            if self.state != before:  # or it is in a loop that does nothing
                self._step_after(after.clock)
            if kind in (_OUT, _SET):
                base, count = config.out_pins if kind == _OUT else config.set_pins
                mask = (1 << count) - 1 << base
                if target == _PINS:
                    self.block.write_pins(mask, after.pin_values << base, 0, 0)
                elif target == _PINDIRS:
                    self.block.write_pins(0, 0, mask, after.pin_directions << base)
        base, count = config.side_pins  # these are set even by an instruction that stalls
        self.block.write_pins((1 << count) - 1 << base, opcode >> 13 - count << base, 0, 0)

    def _refill(self) -> bool:
        """Autopull. False if an `out` must stall for want of data."""
        state, shiftctrl = self.state, self.config.shiftctrl
        if shiftctrl >> 17 & 1 and state.output_shift_register.counter >= (
            shiftctrl >> 25 & 31 or 32
        ):
            if not state.transmit_fifo:
                return False
            word = state.transmit_fifo.popleft()
            self.state = replace(state, output_shift_register=ShiftRegister(word, 0))
        return True


class Block:
    """Four state machines, the 32 instructions that they share, and their pins."""

    def __init__(self, mcu: Mcu, index: int) -> None:
        self.mcu = mcu
        self.index = index
        self.memory = [0] * WORDS
        self.used = 0  # a bit for each instruction
        self.machines = [Machine(self) for _ in range(4)]
        self.values = 0
        self.directions = 0
        self.loaded: dict[int, tuple[Any, int]] = {}  # by id: a shim's program and its offset

    def add_program(self, opcodes: list[int], origin: int = -1) -> int | None:
        """Load a program as high up as it fits, like the Pico SDK. None if it does not."""
        mask = (1 << len(opcodes)) - 1
        for offset in range(WORDS - len(opcodes), -1, -1):
            if origin in (-1, offset) and not self.used & mask << offset:
                self.used |= mask << offset
                for at, opcode in enumerate(opcodes, offset):
                    self.memory[at] = opcode if opcode >> 13 else opcode + offset  # a jump moves
                return offset
        return None

    def remove_program(self, offset: int, length: int) -> None:
        self.used &= ~((1 << length) - 1 << offset)

    def take_pins(self, base: int, count: int, values: int, directions: int) -> None:
        """Set `count` pins' levels and directions, then hand their pads to this block."""
        mask = (1 << count) - 1 << base
        self.write_pins(mask, values << base, mask, directions << base)
        for number in range(base, min(base + count, PIN_COUNT)):
            self.mcu.gpio(number).select(f"pio{self.index}")
        self._drive(mask)

    def write_pins(
        self, value_mask: int, values: int, direction_mask: int, directions: int
    ) -> None:
        self.values = self.values & ~value_mask | values & value_mask
        self.directions = self.directions & ~direction_mask | directions & direction_mask
        self._drive(value_mask | direction_mask)

    def _drive(self, mask: int) -> None:
        for number in range(min(mask.bit_length(), PIN_COUNT)):
            if mask >> number & 1:
                level = self.values >> number & 1 if self.directions >> number & 1 else None
                self.mcu.gpio(number).drive_as(f"pio{self.index}", level)
