"""The shim's `asm_pio` against the firmware's. The opcodes are from the RP2040 datasheet, 3.4."""
# ruff: noqa: F821

import pytest

from backlight.rig import with_pio

pytestmark = with_pio("machine")


def every_instruction():
    pull(ifempty, noblock)
    wrap_target()
    label(1)
    wait(1, pin, 2)
    wait(0, irq, 3)
    in_(pins, 32)
    out(pindirs, 4)[3]
    push(block, iffull)
    mov(x, invert(osr)).side(1)
    mov(isr, reverse(y))
    irq(block, rel(1))
    irq(clear, 2)
    set(y, 31)
    jmp(x_not_y, 1)
    wrap()
    word(0x0040, 1)
    nop()


def test_every_instruction_assembles(bench, pio_from):
    import rp2

    program = rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, autopull=True, pull_thresh=8)(
        every_instruction
    )
    assert " ".join("%04X" % opcode for opcode in program[0]) == (
        "80C0 20A2 2043 4000 6384 8060 B82F A0D2 C031 C042 E05F 00A1 0041 A042"
    )
    assert program[-5:] == [0x4000B080, 0x10020000, None, None, 2]


def test_mistakes_are_refused(bench, pio_from):
    import rp2

    for mistake in (lambda: jmp("nowhere"), lambda: nop()[32], lambda: nop().side(1)):
        with pytest.raises(rp2.PIOASMError):
            rp2.asm_pio()(mistake)
