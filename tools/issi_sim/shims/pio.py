"""The PIO blocks behind the `rp2` and `rp2pio` shims. `pio.of(bench)` reaches them from a test."""

from typing import Protocol

from issi_sim.mcu import Mcu
from issi_sim.shims import active
from issi_sim.shims._pio_machine import WORDS, Block, Machine

_WIFI_WORDS = 6  # the Pico SDK's SPI program for the CYW43
_REGISTERS = 0x50200000


class Pio:
    """All the blocks of one microcontroller, until its next reset."""

    def __init__(self, mcu: Mcu) -> None:
        self._mcu = mcu
        self.blocks = [Block(mcu, 0), Block(mcu, 1)]
        self._wifi: tuple[Machine, int] | None = None
        mcu.on_reset(self._stop)

    @property
    def machines(self) -> list[Machine]:
        return [machine for block in self.blocks for machine in block.machines]

    @property
    def running(self) -> list[int]:
        """The ids of the state machines that are enabled."""
        return [number for number, machine in enumerate(self.machines) if machine.enabled]

    @property
    def free_words(self) -> list[int]:
        """Each block's unused instruction memory."""
        return [WORDS - block.used.bit_count() for block in self.blocks]

    def add_third_block(self) -> None:
        """Have state machines 8 to 11 as well, like an RP2350."""
        if len(self.blocks) < 3:
            self.blocks.append(Block(self._mcu, 2))

    def start_wifi(self) -> None:
        """Claim a state machine and load a program, as a Pico W's Wi-Fi driver does."""
        found = self.claim("wifi", [0x6001] * _WIFI_WORDS)
        if found is None:
            raise RuntimeError("Wi-Fi cannot start: no unclaimed state machine has room for it")
        self._wifi = found

    @property
    def wifi_works(self) -> bool:
        """False before `start_wifi()`, and once its program has been removed."""
        if self._wifi is None:
            return False
        machine, offset = self._wifi
        return all(machine.block.used >> at & 1 for at in range(offset, offset + _WIFI_WORDS))

    def claim(
        self, owner: object, opcodes: list[int], origin: int = -1
    ) -> tuple[Machine, int] | None:
        """The Pico SDK's search for a state machine and room, from the last block down."""
        for block in reversed(self.blocks):
            unclaimed = [machine for machine in block.machines if machine.owner is None]
            offset = block.add_program(opcodes, origin) if unclaimed else None
            if offset is not None:
                unclaimed[0].owner = owner
                return unclaimed[0], offset
        return None

    def read_register(self, address: int) -> int:
        """SMn_EXECCTRL, SMn_SHIFTCTRL and SMn_INSTR, for `machine.mem32`."""
        for number, machine in enumerate(self.machines):
            execctrl = _REGISTERS + 0x100000 * (number // 4) + 0xCC + 0x18 * (number % 4)
            if address == execctrl:
                return machine.config.execctrl
            if address == execctrl + 4:
                return machine.config.shiftctrl
            if address == execctrl + 12:
                return machine.block.memory[machine.state.program_counter]
        raise NotImplementedError(f"the register at {address:08X}h is not simulated")

    def _stop(self) -> None:
        for machine in self.machines:
            machine.enable(False)


def _of(mcu: Mcu) -> Pio:
    if "pio" not in mcu.state:
        mcu.state["pio"] = Pio(mcu)
    return mcu.state["pio"]


class _Bench(Protocol):
    mcu: Mcu


def of(bench: _Bench) -> Pio:
    return _of(bench.mcu)


def current() -> Pio:
    return _of(active.mcu())
