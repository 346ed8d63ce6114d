"""The LED Matrix module of the Framework Laptop 16, for a program on the module's own RP2040."""

from micropython import const

from ..is31fl3741a import IS31FL3741A
from ..matrix import Matrix
from ._kit import Kit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Unpack

    from ._kit import Settings3741

_CURRENT_MA = const(12)  # all LEDs then draw about 400 mA, of the 500 that the laptop allows


def _led(x: int, y: int) -> int:
    """Eight columns have an SW pin each. The ninth is shared out among them, from CS35 up."""
    if x < 8:
        return 39 * x + y
    share = 5 if y < 10 else 4
    sw, place = divmod(y if y < 10 else y - 2, share)
    return 39 * sw + 34 + (place + 1) % share


class Framework16(Kit, Matrix):
    """9 x 34 white LEDs. Give GPIO29 as `sdb`, or it stays dark."""

    chip: IS31FL3741A

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x30,
        *,
        rotation: int = 0,
        **settings: "Unpack[Settings3741]",
    ) -> None:
        chip = self._connect(
            IS31FL3741A, i2c, address, settings, rotation, rows=8, current_ma=_CURRENT_MA
        )
        wiring = (_led(x, y) for y in range(34) for x in range(9))
        Matrix.__init__(self, chip, 9, 34, wiring=wiring, rotation=rotation)
