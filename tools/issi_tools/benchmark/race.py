"""The boards on which a kit races Adafruit's class, and the program that gives each one's heap."""

from typing import NamedTuple

from issi_tools.benchmark import chips
from issi_tools.benchmark.chips import Chip
from issi_tools.benchmark.programs import Program


class Board(NamedTuple):
    name: str
    chip: Chip
    ours: Program
    peer: Program


def _board(name: str, module: str, chip: Chip, peer_start: str, peer_show: str) -> Board:
    chip = chip._replace(hz=400_000)

    def program(start: str, show: str) -> Program:
        return Program([chip], start, f"leds.pixel(1, 1, 200)\n{show}", "", "", bus_error=False)

    start = f"from issi_led.kits.{module} import {name}\nleds = {name}(i2c)"
    return Board(name, chip, program(start, "leds.show()"), program(peer_start, peer_show))


BOARDS = (
    _board(
        "CharliePlex",
        "charlieplex",
        chips.IS31FL3731,
        "from adafruit_is31fl3731.matrix import Matrix\nleds = Matrix(i2c)",
        "",
    ),
    _board(
        "RGBMatrix13x9",
        "rgb_matrix_13x9",
        chips.IS31FL3741,
        "from adafruit_is31fl3741 import MUST_BUFFER\n"
        "from adafruit_is31fl3741.adafruit_rgbmatrixqt import Adafruit_RGBMatrixQT\n"
        "leds = Adafruit_RGBMatrixQT(i2c, allocate=MUST_BUFFER)\n"
        "leds.set_led_scaling(255)\nleds.global_current = 29\nleds.enable = True",
        "leds.show()",
    ),
)
