"""The IS31BL3228's wire by PIO on CircuitPython.

The program is one instruction, which shifts a word out on the pin. A word is a whole burst, so
nothing that the CPU does can split one, and the pin keeps the last bit until the next word.
"""

from array import array

import microcontroller
import rp2pio
from microcontroller import delay_us as wait

# out pins, 1. State machines share a program only if they are given the very same object.
_PROGRAM = array("H", [0x6001])


class Wire:
    def __init__(self, pin: "microcontroller.Pin") -> None:
        self.word = array("I", [0])
        self.machine = rp2pio.StateMachine(
            _PROGRAM,
            frequency=400_000,
            first_out_pin=pin,
            auto_pull=True,
            pull_threshold=28,
            # The flag can still be set from the stall before the word, so send() waits instead.
            wait_for_txstall=False,
            # Or else a pending Ctrl-C makes write() drop the word without a sign.
            user_interruptible=False,
        )

    def deinit(self) -> None:
        self.machine.deinit()


def send(wire: Wire, count: int) -> None:
    # 28 phases of 2.5 us, lowest bit first: high, but for one low before each rising edge.
    wire.word[0] = count and 0xFFFFFFF ^ (0x5555555 >> (28 - 2 * count))
    wire.machine.write(wire.word)
    wait(120)


def claim(pin: "microcontroller.Pin", method: "str | None") -> "Wire | None":
    """Take a free state machine. None if none is free and any method will do."""
    try:
        return Wire(pin)
    except RuntimeError:
        if method:
            raise RuntimeError("no PIO state machine is free with room for one instruction")
    return None
