"""IS31FL3741A: a 39 x 9 matrix on five register pages. Datasheet revision C, 2020-03-16."""

from issi_sim.chips._i2c import COMMAND, LIVE, STATUS
from issi_sim.chips._locked import OHMS, LockedModel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from issi_sim.chips._i2c import Span
    from issi_sim.chips._model import Dice

_PWM = 0x000
_SCALING = 0x200
_CONFIG = 0x400
_GCC = 0x401
_PULL = 0x402
_RESULTS = 0x403
PFS = 0x436
_RESET = 0x43F
_ID = 0xFC  # on every page

# Figures 8 and 9. Taken together, a pair of pages holds CS1..CS30 of each SW in turn, and then
# CS31..CS39 of each. This is the LED of each register.
_FIRST_PAGE = 0xB4
_SECOND_PAGE = 0xAB
_LEDS = [39 * row + column for row in range(9) for column in range(30)]
_LEDS += [39 * row + column for row in range(9) for column in range(30, 39)]
_NO_SCAN = 0b1000
# Table 15, by PFS: the frequency, and how many times longer than 36 us a row takes.
_SPEEDS = {0b0000: (29_000, 1), 0b0011: (3_600, 8), 0b0111: (1_800, 16), 0b1011: (900, 32)}


class IS31FL3741A(LockedModel):
    name = "IS31FL3741A"
    LEDS = 351
    ADDRESS_PINS = ("ADDR",)
    ADDRESSES = (0x30, 0x31, 0x32, 0x33)
    DOUBTS: "dict[str, tuple[Any, Any]]" = {
        "reset_keeps_page": (False, True),
        "all_pages_with_sdb_low": (True, False),
        "detection_needs_light": (True, False),
        "pull_fields_swapped": (False, True),
        "no_scan_slot": ("first", "last"),
    }
    _PAGES = 5
    _SSD = _CONFIG
    _R_EXT = 10_000
    _COLUMNS = 39
    _DETECT_BITS = 0x06
    _BLOCKS = tuple((page << 8, _SECOND_PAGE if page & 1 else _FIRST_PAGE) for page in range(4))

    @property
    def rows(self) -> int:
        """Rows scanned: 2 to 9, or 1 when the CS pins are plain current sinks."""
        sws = self._registers[_CONFIG] >> 4
        return 9 - sws if sws <= _NO_SCAN else 9

    @property
    def frequency(self) -> "int | None":
        return _SPEEDS.get(self._registers[PFS] & 0x0F, (None, 1))[0]

    @property
    def deghost(self) -> "tuple[int | None, int | None]":
        """Ohms of (the pull-down on SW, the pull-up on CS); None for no resistor."""
        down, up = OHMS[self._registers[_PULL] >> 4 & 7], OHMS[self._registers[_PULL] & 7]
        return (up, down) if self.doubts["pull_fields_swapped"] else (down, up)

    @property
    def detecting(self) -> "str | None":
        return (None, "open", "short", "open")[self._registers[_CONFIG] >> 1 & 3]

    def _map(self) -> "list[Span]":
        spans = [
            (first, first + length - 1, LIVE, "PWM" if first < _SCALING else "scaling")
            for first, length in self._BLOCKS
        ]
        spans += [
            (_CONFIG, _CONFIG, LIVE, "configuration"),
            (_GCC, _GCC, LIVE, "global current"),
            (_PULL, _PULL, LIVE, "de-ghost"),
            (_RESULTS, _RESULTS + 44, STATUS, "open/short result"),
            (PFS, PFS, LIVE, "frequency"),
            (_RESET, _RESET, COMMAND, "reset"),
        ]
        return spans + self._on_every_page((_ID, _ID, STATUS, "ID"))

    def _pin_at(self, key: int) -> str:
        if key < _CONFIG and key & 0xFF < self._BLOCKS[key >> 8][1]:
            return self._pins(_LEDS[_place(key)])
        return ""

    def _power_on(self) -> None:
        super()._power_on()
        self._registers[_PULL] = 0x55

    def _soil(self, dice: "Dice", seed: int) -> None:
        super()._soil(dice, seed)
        registers = self._registers
        registers[_CONFIG] = dice.below(9) << 4 | dice.below(16) | 1
        registers[_PULL] = dice.below(256) & 0x77
        registers[PFS] = dice.pick(sorted(_SPEEDS))
        for at in range(45):
            registers[_RESULTS + at] = dice.below(128 if at % 5 == 4 else 256)

    def _changed(self, key: int, old: int) -> None:
        if key <= _GCC:
            super()._changed(key, old)

    def _command(self, key: int, value: int) -> None:
        if key != _RESET:
            super()._command(key, value)
        elif self._expect(key & 0xFF, value, 0xAE):
            self._reset()

    def _peek(self, key: int) -> int:
        return self.address << 1 if key & 0xFF == _ID else super()._peek(key)

    def _scan_ns(self) -> int:
        return self.rows * 36_000 * _SPEEDS.get(self._registers[PFS] & 0x0F, (None, 1))[1]

    def _detect(self) -> None:
        fault = str(self.detecting)
        for led, code in enumerate(self._codes):
            # An LED that is not measured keeps its old bit, whichever kind of fault that was.
            if (code and self._currents[led]) or not self.doubts["detection_needs_light"]:
                row, column = divmod(led, 39)
                self._note(led, fault, _RESULTS + 5 * row + column // 8, column % 8)

    def _illegal_setting(self) -> "str | None":
        if self.frequency is None:
            return "lit with undefined PFS code %Xh in 36h: Table 15 has 0, 3, 7 and B" % (
                self._registers[PFS] & 0x0F
            )
        return None

    def _first_row(self) -> int:
        return 8 if self.rows == 1 and self.doubts["no_scan_slot"] == "last" else 0

    def _by_led(self, key: int) -> bytearray:
        """The pair of pages at `key`, in the order of the LEDs that are scanned."""
        registers, first = self._registers, self._first_row()
        held = registers[key : key + _FIRST_PAGE] + registers[key + 256 : key + 256 + _SECOND_PAGE]
        result = bytearray()
        for row in range(first, first + self.rows):
            result += held[30 * row : 30 * row + 30] + held[270 + 9 * row : 279 + 9 * row]
        return result

    def _weights(self, key: int, count: int) -> "Sequence[float]":
        if not self.running:
            return ()
        weights = [0.0] * (39 * self._first_row())
        weights += self._unless_open(self._currents if key < _SCALING else self._codes)
        weights += [0.0] * (self.LEDS - len(weights))
        return [weights[led] for led in _LEDS[_place(key) : _place(key) + count]]

    def _burst(self, key: int, data: bytes) -> None:
        self.latches += key < _SCALING
        super()._burst(key, data)

    def _block_changed(self, key: int) -> None:
        self._relight(codes=key < _SCALING, currents=key >= _SCALING)

    def _on_time_per_code(self) -> float:
        # Formula 2, with Table 11's share for each row. With no scan there is no blanking.
        return (1 if self.rows == 1 else 32 / 36 / self.rows) / 256

    def _output_codes(self) -> "list[int]":
        return list(self._by_led(_PWM))

    def _output_currents(self) -> "list[float]":
        step = 383_000 / self.r_ext * self._registers[_GCC] / 256 / 256  # formula 3
        scaling = self._by_led(_SCALING)
        currents = {code: step * code for code in set(scaling)}  # on a board, each float costs RAM
        return [currents[code] for code in scaling]


def _place(key: int) -> int:
    """Where a register comes in its pair of pages."""
    return (key & 0xFF) + (_FIRST_PAGE if key & 0x100 else 0)
