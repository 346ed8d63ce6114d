"""The ten boards, as their makers describe them."""

from collections import namedtuple

Board = namedtuple("Board", "module name chip address r_ext size fitted colour")

BOARDS = [
    Board(*row)
    for row in (
        ("charlieplex", "CharliePlex", "IS31FL3731", 0x74, 20_000, (16, 9), 144, False),
        (
            "charlieplex_featherwing",
            "CharliePlexFeatherWing",
            "IS31FL3731",
            0x74,
            10_000,
            (15, 7),
            105,
            False,
        ),
        ("keybow2040", "Keybow2040", "IS31FL3731", 0x74, 10_000, (4, 4), 48, True),
        ("scroll_phat_hd", "ScrollPhatHD", "IS31FL3731", 0x74, 10_000, (17, 7), 119, False),
        ("led_shim", "LEDShim", "IS31FL3731", 0x75, 10_000, (28, 1), 84, True),
        ("rgb_matrix_5x5", "RGBMatrix5x5", "IS31FL3731", 0x74, 10_000, (5, 5), 75, True),
        ("matrix_11x7", "Matrix11x7", "IS31FL3731", 0x75, 10_000, (11, 7), 77, False),
        ("rgb_matrix_13x9", "RGBMatrix13x9", "IS31FL3741", 0x30, 2200, (13, 9), 351, True),
        ("led_glasses", "LEDGlasses", "IS31FL3741", 0x30, 2200, (18, 5), 348, True),
        ("framework16", "Framework16", "IS31FL3741A", 0x30, 10_000, (9, 34), 306, False),
    )
]
BOARD = {board.name: board for board in BOARDS}
NAMES = [board.name for board in BOARDS]


def kit_class(name):
    module = __import__("issi_led.kits." + BOARD[name].module, None, None, (name,))
    return getattr(module, name)


def add(bench, name, **options):
    """The model of a board's chip."""
    board = BOARD[name]
    return bench.add(board.chip, board.address, r_ext=board.r_ext, **options)


def light_all(kit):
    kit.fill(0xFFFFFF if hasattr(kit, "pixels") else 255)
    if hasattr(kit, "left_ring"):
        kit.left_ring.fill(0xFFFFFF)
        kit.right_ring.fill(0xFFFFFF)
    kit.show()
