"""Seeded drawing, the same on every interpreter, for comparing the two frame buffers."""

from issi_led.matrix import Matrix
from views.rig import Dice, Rig


def random_call(dice, columns, rows):
    """A method's name and arguments: often over the edge, and sometimes of no size."""
    x, far_x = dice.between(-3, columns + 2), dice.between(-9, columns + 9)
    y, far_y = dice.between(-3, rows + 2), dice.between(-9, rows + 9)
    width, height = dice.between(-2, columns + 3), dice.between(-2, rows + 3)
    grey = dice.between(-5, 270)
    calls = (
        ("fill", grey),
        ("pixel", x, y, grey),
        ("pixel", x, y),
        ("hline", x, y, width, grey),
        ("vline", x, y, height, grey),
        ("line", x, y, far_x, far_y, grey),
        ("line", far_x, far_y, x, y, grey),
        ("rect", x, y, width, height, grey),
        ("rect", x, y, width, height, grey, True),
        ("fill_rect", x, y, width, height, grey),
        ("scroll", dice.between(-2, 2), dice.between(-2, 2)),
        ("scroll", dice.between(-columns - 1, columns + 1), dice.between(-rows - 1, rows + 1)),
        ("text", "".join(chr(dice.between(32, 126)) for _ in range(3)), x, y, grey),
    )
    return calls[dice.between(0, len(calls) - 1)]


def scribble(leds, seed, calls):
    """Make a random panel and random calls on it; yield each call and its result, once shown."""
    dice = Dice(seed)
    width, height = dice.between(1, 13), dice.between(1, 8)
    wiring = None
    if seed % 3 == 0:
        wiring = dice.shuffled(range(len(leds)))[: width * height]
        wiring = [led if dice.between(0, 5) else None for led in wiring]
    matrix = Matrix(leds, width, height, wiring=wiring, serpentine=seed & 4, rotation=seed % 4 * 90)
    for _ in range(calls):
        call = random_call(dice, *matrix.size)
        result = getattr(matrix, call[0])(*call[1:])
        matrix.show()
        yield call, result


def film(bench, bits):
    """The light after each call of many scribbles, over every rotation and kind of wiring."""
    rig = Rig(bench, "IS31FL3766", bits=bits)
    steps = []
    for seed in range(24):
        rig.leds.fill(0)
        for call, result in scribble(rig.leds, seed, 30):
            steps.append((seed, call, result, bytes(rig.light())))
    return steps
