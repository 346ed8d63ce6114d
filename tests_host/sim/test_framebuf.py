"""The host's `framebuf` against MicroPython's own."""

import random
import subprocess

import pytest

pytestmark = pytest.mark.host

FORMATS = "MONO_VLSB MONO_HLSB MONO_HMSB GS2_HMSB GS4_HMSB GS8 RGB565".split()
PRELUDE = """
from array import array
from framebuf import *
def attempt(call):
    try:
        return call()
    except (TypeError, ValueError) as error:
        return type(error).__name__
"""


def program(seed):
    """Random drawing, partly off the edge, that prints the buffer after each call."""
    dice = random.Random(seed)

    def numbers(count, low=-6, high=22):
        return ", ".join(str(dice.randint(low, high)) for _ in range(count))

    def colour():
        return dice.choice([0, 1, 2, -1, dice.randrange(70_000)])

    def flag():
        return dice.random() < 0.5

    def picture(formats):
        return f"{dice.randbytes(64)!r}, {numbers(2, 1, 5)}, {dice.choice(formats)}"

    def palette():
        return f"({dice.randbytes(32)!r}, 16, 1, {dice.choice(FORMATS)})"

    calls = [
        lambda: f"fill({colour()})",
        lambda: f"pixel({numbers(2)})",
        lambda: f"pixel({numbers(2)}, {colour()})",
        lambda: f"{dice.choice('hv')}line({numbers(3)}, {colour()})",
        lambda: f"fill_rect({numbers(4)}, {colour()})",
        lambda: f"rect({numbers(4)}, {colour()}, {flag()})",
        lambda: f"line({numbers(4)}, {colour()})",
        lambda: f"ellipse({numbers(2)}, {numbers(2, 0, 12)}, {colour()}, {flag()})",
        lambda: f"ellipse(8, 8, {numbers(2, 0, 8)}, {colour()}, {flag()}, {numbers(1, 0, 15)})",
        lambda: (
            f"poly({numbers(2, -3, 3)}, array('h', [{numbers(dice.randrange(13))}]), "
            f"{colour()}, {flag()})"
        ),
        lambda: f"scroll({numbers(2, -9, 9)})",
        lambda: f"blit(({picture(FORMATS)}), {numbers(2)}, {numbers(1, -1, 1)})",
        lambda: f"blit(({picture(FORMATS[:5])}), {numbers(2)}, 0, {palette()})",
        lambda: f"blit(fb, {numbers(2, -3, 3)})",
        lambda: dice.choice(["pixel(1.0, 1)", "rect(0, 0, 2, 2, 1, f=True)", "text(5, 0, 0)"]),
    ]
    lines = [PRELUDE]
    for name in FORMATS * 3:
        width, height = dice.randint(1, 19), dice.randint(1, 19)
        shape = f"{width}, {height}, {name}, {width + dice.choice((0, 0, 1, 5))}"
        fits = f"attempt(lambda: FrameBuffer(bytearray(n), {shape})) != 'ValueError'"
        lines += [
            f"data = bytearray(next(n for n in range(999) if {fits}))",
            f"fb = FrameBuffer(data, {shape})",
        ]
        for _ in range(60):
            call = dice.choice(calls)()
            lines.append(f"print({call[:50]!r}, attempt(lambda: fb.{call}), data.hex())")
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(2))
def test_it_draws_what_micropython_draws(bench, micropython_exe, tmp_path, capsys, seed):
    script = tmp_path / "draw.py"
    script.write_text(program(seed))
    command = [micropython_exe, "-X", "heapsize=8M", script]
    real = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    exec(script.read_text(), {})
    assert len(real.splitlines()) == 21 * 60
    for ours, theirs in zip(capsys.readouterr().out.splitlines(), real.splitlines(), strict=True):
        assert ours == theirs


def test_each_letter_is_its_own_and_keeps_to_its_cell(bench):
    import framebuf

    def drawn(text, x=8):
        data = bytearray(24 * 3)
        framebuf.FrameBuffer(data, 24, 24, framebuf.MONO_VLSB).text(text, x, 8)
        return bytes(data)

    letters = [drawn(chr(code)) for code in range(32, 128)]
    assert len(set(letters)) == 96 and not any(letters[0])
    assert not any(any(letter[:32] + letter[40:]) for letter in letters)
    assert drawn(" A", 0) == drawn("A")
    assert drawn("é") == drawn("\x7f\x7f")  # the firmware draws a block for each byte


def test_a_subclass_may_have_names_of_its_own(bench):
    import framebuf

    class Display(framebuf.FrameBuffer):
        def __init__(self):
            self.buffer = bytearray(4)
            super().__init__(self.buffer, 2, 2, framebuf.GS8)
            self.width = self.height = self.format = self.pixel = self.fill_rect = None

    display = Display()
    display.hline(0, 1, 9, 7)
    assert display.buffer == b"\0\0\7\7"


def test_a_matrix_keeps_its_canvas_on_the_host(play):
    played = play("""
        import framebuf
        from issi_led.matrix import Matrix
        import adafruit_framebuf
        print([issubclass(Matrix, each.FrameBuffer) for each in (framebuf, adafruit_framebuf)])
    """)
    assert played.out.startswith("[False, True]")
