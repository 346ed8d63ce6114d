"""The IS31BL3228's wire by PIO on MicroPython.

The program is one instruction, which shifts a word out on the pin. A word is a whole burst, so
nothing that the CPU does can split one, and the pin keeps the last bit until the next word.
"""

from time import sleep_us as wait  # type: ignore[attr-defined]

import machine
import rp2
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    out: Any
    pins: Any

_RESET_EXECCTRL = const(0x0001F000)
_OPCODE = const(0x6001)

_started: "set[int]" = set()  # the ids of our state machines


@rp2.asm_pio(
    out_init=rp2.PIO.OUT_LOW, out_shiftdir=rp2.PIO.SHIFT_RIGHT, autopull=True, pull_thresh=28
)
def _program() -> None:
    out(pins, 1)  # noqa: F821


# A program is a list: its opcodes, its offset in each PIO block, then these fields.
_SHIFTCTRL, _OUT_INIT = -4, -3
_OUR_SHIFTCTRL = _program[_SHIFTCTRL]


class Wire:
    def __init__(self, pin: "machine.Pin", number: int) -> None:
        self.pin = pin
        self.number = number
        self.lost = False
        self.shiftctrl = _execctrl(number) + 4  # kept, as so large an int is allocated
        self.instr = self.shiftctrl + 8  # reads as the instruction that is being run
        self.start()
        _started.add(number)

    def start(self) -> None:
        """Raises OSError if the program has to be loaded again, and there is no room."""
        # Start at the wire's present level, so that a chip left lit by an earlier run does not
        # blink. StateMachine() takes it from the program's out_init alone.
        _program[_OUT_INIT] = rp2.PIO.OUT_HIGH if self.pin() else rp2.PIO.OUT_LOW
        for _ in range(2):
            self.machine = rp2.StateMachine(self.number, _program, freq=400_000, out_base=self.pin)
            self.offset = _program[1 + self.number // 4]
            if not self.overwritten():
                break
        self.machine.active(1)

    def overwritten(self) -> bool:
        """Whether another program lies where ours was. If so, ours counts as not loaded.

        A bare PIO.remove_program() frees every program, and tells none of them.
        """
        if machine.mem32[self.shiftctrl] == _OUR_SHIFTCTRL:  # `_last_ran_ours` would allocate
            gone = machine.mem32[self.instr] != _OPCODE
        else:  # all that shows is where the new owner's loop begins and ends
            wrap = machine.mem32[self.shiftctrl - 4]
            gone = wrap >> 7 & 31 <= self.offset <= wrap >> 12 & 31
        if gone and _program[1 + self.number // 4] == self.offset:
            _program[1 + self.number // 4] = -1
        return gone

    def deinit(self) -> None:
        self.overwritten()  # or the other program's memory would be freed
        self.pin.init(machine.Pin.OUT, value=0)
        if _is_ours(self.number):
            self.machine.active(0)
        _started.discard(self.number)
        _unload(self.number // 4)


def send(wire: Wire, count: int) -> None:
    # rp2 lets any code stop a state machine or set it up afresh, and put() could then hang.
    if not wire.machine.active() or machine.mem32[wire.shiftctrl] != _OUR_SHIFTCTRL:
        wire.lost = True
    if not wire.lost and wire.overwritten():
        try:
            wire.start()
            wait(1000)  # the other program may have moved the pin
        except OSError:
            wire.machine.active(0)
            wire.lost = True
    if wire.lost:
        wire.pin.init(machine.Pin.OUT, value=0)
        if count:
            text = "IS31BL3228 turned off: other code took state machine %d, or its program's place"
            raise OSError(text % wire.number)
        return
    # 28 phases of 2.5 us, lowest bit first: high, but for one low before each rising edge.
    wire.machine.put(count and 0xFFFFFFF ^ (0x5555555 >> (28 - 2 * count)))
    wait(120)


def _execctrl(number: int) -> int:
    """The address of a state machine's EXECCTRL register. SHIFTCTRL is the next."""
    return 0x502000CC + 0x100000 * (number // 4) + 0x18 * (number % 4)


def _last_ran_ours(number: int) -> bool:
    return machine.mem32[_execctrl(number) + 4] == _OUR_SHIFTCTRL


def _is_ours(number: int) -> bool:
    return number in _started and _last_ran_ours(number)


def _set_up_by_others(number: int) -> bool:
    """Whether other code has configured this state machine, and so may be about to start it.

    rp2 cannot say, but the registers can. They outlive a soft reset, so this is only a hint.
    """
    return machine.mem32[_execctrl(number)] != _RESET_EXECCTRL and not _last_ran_ours(number)


def _is_free(number: int) -> bool:
    try:
        return not _is_ours(number) and not rp2.StateMachine(number).active()
    except ValueError:  # C code has it: the Wi-Fi driver of a Pico W
        return False


def _is_loaded(block: int) -> bool:
    return _program[1 + block] >= 0


def _unload(block: int) -> None:
    """Remove the program, unless a backlight still runs it."""
    if _is_loaded(block) and not any(_is_ours(4 * block + n) for n in range(4)):
        rp2.PIO(block).remove_program(_program)


def _start(pin: "machine.Pin", block: int, numbers: "list[int]") -> "Wire | None":
    """Start the first free one of `numbers` that is in this PIO block."""
    # Look for room first. Merely asking about a state machine keeps it from Wi-Fi until a reset.
    if not _is_loaded(block):
        try:
            rp2.PIO(block).add_program(_program)
        except OSError:
            return None
    try:
        for number in numbers:
            if number // 4 == block and _is_free(number):
                return Wire(pin, number)
    except ValueError:  # the block reaches only 32 of an RP2350B's pins
        pass
    except OSError:  # the program was overwritten, and the block is full
        pass
    finally:
        _unload(block)
    return None


def _count_blocks() -> int:
    try:
        rp2.PIO(2)
    except ValueError:
        return 2
    return 3  # RP2350


def claim(pin: "machine.Pin", named: "Any", method: "str | None") -> "Wire | None":
    """Take the state machine named, or a free one. None if none is free and any method will do."""
    blocks = _count_blocks()
    if named is None:
        # From the top down, since programs that hard-code an id mostly start at 0.
        numbers = list(range(4 * blocks - 1, -1, -1))
        choices = [[number for number in numbers if not _set_up_by_others(number)], numbers]
    elif type(named) is int and 0 <= named < 4 * blocks:
        choices = [[named]]
    else:
        error = ValueError if type(named) is int else TypeError
        raise error("state_machine must be an int, 0 to %d, or None" % (4 * blocks - 1))

    for numbers in choices:
        for block in range(blocks - 1, -1, -1):
            sender = _start(pin, block, numbers)
            if sender:
                return sender
    if named is not None:
        raise RuntimeError(
            "state machine %d is in use, or its PIO block is full or cannot reach the pin" % named
        )
    if method:
        raise RuntimeError("no PIO state machine is free with room for one instruction")
    return None
