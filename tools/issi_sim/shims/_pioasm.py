"""MicroPython's `asm_pio` language, spelled out as pioasm text for adafruit_pioasm to assemble."""

from array import array
from collections.abc import Callable
from types import FunctionType
from typing import Any

import adafruit_pioasm

_OPERANDS: dict[str, Any] = {
    **{name: name for name in "gpio pin pins pindirs x y null pc status isr osr exec".split()},
    **{name: name for name in "block noblock iffull ifempty clear".split()},
    "not_x": "!x",
    "x_dec": "x--",
    "not_y": "!y",
    "y_dec": "y--",
    "x_not_y": "x!=y",
    "not_osre": "!osre",
    "invert": lambda source: f"~{source}",
    "reverse": lambda source: f"::{source}",
    "rel": lambda index: f"{index} rel",
}


class PIOASMError(Exception):
    pass


class _Instruction:
    def __init__(self, text: str, opcode: int | None = None) -> None:
        self.text = text
        self.opcode = opcode  # given by word(); `text` then supplies only the jump target
        self.side_value: int | None = None
        self.cycles = 0

    def side(self, value: int) -> "_Instruction":
        self.side_value = value
        return self

    def delay(self, cycles: int) -> "_Instruction":
        self.cycles = cycles
        return self

    __getitem__ = delay

    def __str__(self) -> str:
        side = "" if self.side_value is None else f" side {self.side_value}"
        return f"{self.text}{side} [{self.cycles}]"


class _Listing:
    """What a program's function says, recorded as it runs."""

    def __init__(self) -> None:
        self.lines: list[str | _Instruction] = []
        self.instructions: list[_Instruction] = []

    def add(self, text: str, opcode: int | None = None) -> _Instruction:
        instruction = _Instruction(text, opcode)
        self.lines.append(instruction)
        self.instructions.append(instruction)
        return instruction

    def emit(self, mnemonic: str, *operands: Any) -> _Instruction:
        words = ["irq" if callable(operand) else str(operand) for operand in operands]
        if mnemonic == "irq":
            words = ["wait" if word == "block" else word for word in words if word != "noblock"]
        elif mnemonic in ("push", "pull"):
            words.sort(key=lambda word: "block" in word)
        return self.add(" ".join([mnemonic, *words]))

    def names(self) -> dict[str, Any]:
        names = dict(_OPERANDS)
        for name in "nop wait in_ out push pull mov irq set".split():
            names[name] = lambda *operands, name=name: self.emit(name.rstrip("_"), *operands)
        # A label may be a number, which pioasm would take for an address.
        names["jmp"] = lambda *operands: self.emit("jmp", *operands[:-1], f"at_{operands[-1]}")
        names["label"] = lambda label: self.lines.append(f"at_{label}:")
        names["word"] = lambda opcode, label=None: self.add(
            "jmp 0" if label is None else f"jmp at_{label}", opcode
        )
        names["wrap_target"] = lambda: self.lines.append(".wrap_target")
        names["wrap"] = lambda: self.lines.append(".wrap")
        return names

    def assemble(self, side_pins: int) -> tuple["array[int]", int]:
        """The opcodes, and the wrap and optional side-set fields of EXECCTRL."""
        sides = [instruction.side_value is not None for instruction in self.instructions]
        if any(sides) and not side_pins:
            raise PIOASMError("no sideset")
        optional = side_pins > 0 and not all(sides)
        head = [f".side_set {side_pins}{' opt' if optional else ''}"] if side_pins else []
        try:
            program = adafruit_pioasm.Program("\n".join([*head, *map(str, self.lines)]))
        except (RuntimeError, SyntaxError, ValueError) as error:
            raise PIOASMError(str(error)) from None
        opcodes = program.assembled
        for at, instruction in enumerate(self.instructions):
            opcodes[at] |= instruction.opcode or 0
        top = program.pio_kwargs.get("wrap", len(opcodes) - 1)
        return opcodes, optional << 30 | top << 12 | program.pio_kwargs.get("wrap_target", 0) << 7


def asm_pio(
    *,
    out_init: Any = None,
    set_init: Any = None,
    sideset_init: Any = None,
    side_pindir: bool = False,
    in_shiftdir: int = 0,
    out_shiftdir: int = 0,
    autopush: bool = False,
    autopull: bool = False,
    push_thresh: int = 32,
    pull_thresh: int = 32,
    fifo_join: int = 0,
) -> Callable[[Any], list[Any]]:
    """The decorator. Its result has the firmware's layout, with an offset for each PIO block."""

    def assemble(function: Any) -> list[Any]:
        listing = _Listing()
        names = {**function.__globals__, **listing.names()}
        FunctionType(function.__code__, names, None, function.__defaults__, function.__closure__)()
        opcodes, execctrl = listing.assemble(len(pin_modes(sideset_init)))
        execctrl |= side_pindir << 29
        shiftctrl = fifo_join << 30 | pull_thresh % 32 << 25 | push_thresh % 32 << 20
        shiftctrl |= out_shiftdir << 19 | in_shiftdir << 18 | autopull << 17 | autopush << 16
        return [opcodes, -1, -1, -1, execctrl, shiftctrl, out_init, set_init, sideset_init]

    return assemble


def pin_modes(init: Any) -> list[int]:
    """An `out_init` or its like, as one mode for each pin."""
    if init is None:
        return []
    return [init] if isinstance(init, int) else list(init)
