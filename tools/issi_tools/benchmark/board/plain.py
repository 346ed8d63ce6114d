"""The yardstick: a driver as small ones are written, with a transaction for each LED that is set.

It has no buffer, gamma, brightness, current limit or recovery, and expects a chip fresh from
power-on.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Plain:
    def __init__(self, i2c: "Any", address: int) -> None:
        self._i2c = i2c
        self._address = address
        self._locks = hasattr(i2c, "try_lock")

    def _write(self, *data: int) -> None:
        if not self._locks:
            self._i2c.writeto(self._address, bytes(data))
            return
        while not self._i2c.try_lock():
            pass
        try:
            self._i2c.writeto(self._address, bytes(data))
        finally:
            self._i2c.unlock()


class _Plain3236(_Plain):
    def __init__(self, i2c: "Any", address: int, count: int) -> None:
        super().__init__(i2c, address)
        self._first = 1 + (36 - count) // 2  # The 28-output part lacks four at either end.
        self._write(0x00, 0x01)
        for led in range(count):
            self._write(0x25 + self._first + led, 0x01)

    def __setitem__(self, led: int, level: int) -> None:
        self._write(self._first + led, level)

    def show(self) -> None:
        self._write(0x25, 0x00)


class _Plain3196(_Plain):
    def __init__(self, i2c: "Any", address: int, count: int) -> None:
        super().__init__(i2c, address)
        self._write(0x00, 0x01)
        if count > 6:
            self._write(0x02, 0x07)

    def __setitem__(self, led: int, level: int) -> None:
        self._write(0x07 + led, level)

    def show(self) -> None:
        self._write(0x10, 0x00)


class _Plain3240(_Plain):
    def __init__(self, i2c: "Any", address: int, pwm_bits: int, frame_bits: int) -> None:
        super().__init__(i2c, address)
        self._slots = [slot for slot in range(1, 35) if slot not in (6, 17, 18, 29)]
        self._wide = pwm_bits > 8
        self._shift = pwm_bits - frame_bits
        self._write(0x00, (8, 10, 12, 16).index(pwm_bits) << 1 | 1)
        self._write(0x6E, 0xFF)
        for slot in self._slots:
            self._write(0x4A + slot, 0xFF)

    def __setitem__(self, led: int, level: int) -> None:
        register = 1 + 2 * self._slots[led]
        if self._wide:
            code = level << self._shift
            self._write(register, code & 0xFF, code >> 8)
        else:
            self._write(register, level)

    def show(self) -> None:
        self._write(0x49, 0x00)


class _Plain3766(_Plain):
    def __init__(self, i2c: "Any", address: int, pwm_bits: int) -> None:
        super().__init__(i2c, address)
        self._page = -1
        self._nibbles = bytearray(54) if pwm_bits == 12 else None  # Two LEDs share each register.
        self._select(1)
        self._write(0x60, 0xB5 if pwm_bits == 12 else 0xB1)
        self._write(0x61, 0x7F)
        for column in range(18):
            self._write(0x49 + column, 0xFF)

    def _select(self, page: int) -> None:
        if page != self._page:
            self._write(0xFF, 0xC5)
            self._write(0xFE, page)
            self._page = page

    def __setitem__(self, led: int, level: int) -> None:
        row, column = led // 18, led % 18
        self._select(column // 14)
        base = 1 + 18 * (column % 14) + 3 * (row // 2)
        self._write(base + row % 2, level)
        if self._nibbles:
            pair = 3 * column + row // 2
            old = self._nibbles[pair]
            new = old & 0x0F | level & 0xF0 if row % 2 else old & 0xF0 | level >> 4
            self._nibbles[pair] = new
            self._write(base + 2, new)

    def show(self) -> None:
        self._select(1)
        self._write(0xFD, 0x00)


class _Plain3731(_Plain):
    def __init__(self, i2c: "Any", address: int) -> None:
        super().__init__(i2c, address)
        self._write(0xFD, 0x00)
        self._write(0x00, *([0xFF] * 18 + [0x00] * 162))
        self._write(0xFD, 0x0B)
        self._write(0x0A, 0x01)
        self._write(0xFD, 0x00)

    def __setitem__(self, led: int, level: int) -> None:
        self._write(0x24 + led, level)

    def show(self) -> None:
        """Each level is on show as soon as it is written."""


class _PlainLocked(_Plain):
    _page = -1

    def _select(self, page: int) -> None:
        if page != self._page:
            self._write(0xFE, 0xC5)
            self._write(0xFD, page)
            self._page = page

    def show(self) -> None:
        """Each level is on show as soon as it is written."""


class _Plain3741(_PlainLocked):
    def __init__(self, i2c: "Any", address: int) -> None:
        super().__init__(i2c, address)
        for page, count in ((2, 180), (3, 171)):
            self._select(page)
            self._write(0x00, *[0xFF] * count)
        self._select(4)
        self._write(0x00, 0x01, 0x7F)

    def __setitem__(self, led: int, level: int) -> None:
        row, column = led // 39, led % 39
        place = 30 * row + column if column < 30 else 240 + 9 * row + column
        self._select(place // 180)
        self._write(place % 180, level)


class _Plain3733(_PlainLocked):
    def __init__(self, i2c: "Any", address: int) -> None:
        super().__init__(i2c, address)
        self._select(0)
        self._write(0x00, *[0xFF] * 24)
        self._select(3)
        self._write(0x00, 0x01, 0x7F)
        self._select(1)

    def __setitem__(self, led: int, level: int) -> None:
        self._write(led, level)


_MATRICES = {"IS31FL3731": _Plain3731, "IS31FL3741": _Plain3741, "IS31FL3733": _Plain3733}


def create(i2c: "Any", chip: "dict[str, Any]") -> "Any":
    """The plain driver for a chip, as the host describes it. It has `[led] = level` and `show`."""
    name, address = chip["name"], chip["address"]
    if name in _MATRICES:
        return _MATRICES[name](i2c, address)
    if name == "IS31FL3766":
        return _Plain3766(i2c, address, chip["pwm_bits"])
    if name == "IS32FL3240":
        return _Plain3240(i2c, address, chip["pwm_bits"], chip["frame_bits"])
    family = _Plain3196 if name.startswith("IS31FL319") else _Plain3236
    return family(i2c, address, chip["leds"])
