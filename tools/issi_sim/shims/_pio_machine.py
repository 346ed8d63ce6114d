"""One PIO state machine on the virtual clock. rp2040-pio-emulator executes its instructions."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from pioemu import State, emulate

if TYPE_CHECKING:
    from issi_sim.shims.pio import Block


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
    if kind == 1 or (kind, target) in ((0, 6), (2, 0)) or (kind, source) == (5, 0):
        return "waiting on or reading pins"
    if kind == 5 and (target == 0 or opcode >> 3 & 3 == 2):
        return "mov to pins, or reversed"
    return None


class Machine:
    def __init__(self, block: "Block") -> None:
        self.block = block
        self.owner: object = None  # who has claimed it
        self.config = Config()
        self.start = 0
        self.enabled = False
        self.state = State()
        self._steps: Iterator[tuple[State, State]] = iter(())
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
            self.state = replace(
                self.state, pin_values=self.block.values, pin_directions=self.block.directions
            )
            self._steps = self._emulate()
            self._step_after(1)

    def _step_after(self, cycles: int) -> None:
        mcu = self.block.mcu
        ns = max(1, round(cycles * self.config.divider * 1e9 / mcu.freq))
        self._alarm = mcu.clock.call_at(mcu.clock.ns + ns, self._step)

    def _step(self) -> None:
        self._alarm = None
        opcode = self.block.memory[self.state.program_counter]
        problem = _unsupported(opcode, self.config)
        step = None if problem else next(self._steps, None)
        if step is None:
            raise NotImplementedError(
                f"the simulated PIO cannot run {opcode:04X}h ({problem or 'irq, exec or status'}): "
                "use --target emulator"
            )
        before, after = step
        self.state = after
        if replace(after, clock=before.clock) != before:
            self._step_after(after.clock - before.clock)
        changed = before.pin_values ^ after.pin_values
        turned = before.pin_directions ^ after.pin_directions
        self.block.write_pins(changed, after.pin_values, turned, after.pin_directions)

    def _emulate(self) -> Iterator[tuple[State, State]]:
        config, shift = self.config, self.config.shiftctrl
        top = config.execctrl >> 12 & 31
        steps = emulate(
            # The emulator reads a wrap at 0 as a wrap at the end.
            self.block.memory if top else self.block.memory[:1],
            stop_when=lambda opcode, state: False,
            initial_state=self.state,
            auto_pull=bool(shift >> 17 & 1),
            auto_push=bool(shift >> 16 & 1),
            pull_threshold=shift >> 25 & 31 or 32,
            push_threshold=shift >> 20 & 31 or 32,
            shift_osr_right=bool(shift >> 19 & 1),
            shift_isr_right=bool(shift >> 18 & 1),
            out_base=config.out_pins[0],
            out_count=config.out_pins[1],
            set_base=config.set_pins[0],
            set_count=config.set_pins[1],
            side_set_base=config.side_pins[0],
            side_set_count=config.side_pins[1],
            wrap_target=config.execctrl >> 7 & 31,
            wrap_top=top,
        )
        # Its first step calls logging.basicConfig(), which would disarm the user's own call.
        decoy = logging.NullHandler()
        logging.root.addHandler(decoy)
        try:
            first = next(steps, None)
        finally:
            logging.root.removeHandler(decoy)
        if first:
            yield first
            yield from steps
