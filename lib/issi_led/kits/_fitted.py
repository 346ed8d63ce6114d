"""The IS31FL3731 of a board that leaves some LEDs out. Switched on, those disturb the others."""

from micropython import const

from .. import is31fl3731

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class IS31FL3731(is31fl3731.IS31FL3731):
    """The LEDs that are not in `fitted` keep a scale of 0, whatever `scales` is given."""

    def __init__(self, i2c: "Any", address: int, *, fitted: bytes, **settings: "Any") -> None:
        self._fitted = fitted
        super().__init__(i2c, address, **settings)

    def _store_scales(self, settings: bytearray, values: "list[float]") -> None:
        scales = [0.0] * len(self)
        for led in self._fitted:
            scales[led] = values[led % len(values)]
        super()._store_scales(settings, scales)
