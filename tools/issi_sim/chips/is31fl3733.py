"""IS31FL3733: a 16 x 12 matrix on four register pages. Datasheet revision B, 2016-12-20.

A breath does not move here: the LED stays at the top of it, whatever its PWM register holds.
"""

from issi_sim.chips._i2c import COMMAND, LIVE, STAGED, STATUS
from issi_sim.chips._locked import OHMS, LockedModel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from issi_sim.chips._i2c import Span
    from issi_sim.chips._model import Dice

_SWITCHES = 0x000
_OPEN = 0x018
_SHORT = 0x030
_PWM = 0x100
_PATTERNS = 0x200
_CONFIG = 0x300
_GCC = 0x301
_TIMES = 0x302
_TIME_UPDATE = 0x30E
_PULL_UP = 0x30F
_PULL_DOWN = 0x310
_RESET = 0x311


class IS31FL3733(LockedModel):
    name = "IS31FL3733"
    LEDS = 192
    ADDRESS_PINS = ("ADDR1", "ADDR2")
    ADDRESSES = tuple(range(0x50, 0x60))
    DOUBTS = {
        "reset_keeps_page": (False, True),
        "all_pages_with_sdb_low": (True, False),
        "detection_needs_light": (False, True),
    }
    _PAGES = 4
    _SSD = _CONFIG
    _COLUMNS = 16
    _DETECT_BITS = 0x04
    _BLOCKS = ((_PWM, 192),)
    # By bits 5 to 3 of the configuration: the frequency, and the ns that a row takes.
    _SPEEDS: "Sequence[tuple[int, int]]" = ((7_400, 136_000),)
    _UP_OHMS: "Sequence[int | None]" = OHMS
    _DOWN_OHMS: "Sequence[int | None]" = OHMS

    @property
    def frequency(self) -> "int | None":
        return self._SPEEDS[self._pfs()][0] if self._pfs() < len(self._SPEEDS) else None

    @property
    def deghost(self) -> "tuple[int | None, int | None]":
        """Ohms of (the pull-up on SW, the pull-down on CS); None for no resistor."""
        registers = self._registers
        return self._UP_OHMS[registers[_PULL_UP] & 7], self._DOWN_OHMS[registers[_PULL_DOWN] & 7]

    @property
    def sync(self) -> "str | None":
        """The chip's part on the SYNC wire. A follower is taken to have a master."""
        return (None, "master", "follower", None)[self._registers[_CONFIG] >> 6]

    def read(self, count: int) -> bytes:
        first = self._base + self._pointer
        data = super().read(count)
        if first <= _RESET < first + count:
            self._reset()
        return data

    def _pfs(self) -> int:
        return self._registers[_CONFIG] >> 3 & 7

    def _map(self) -> "list[Span]":
        return [
            (_SWITCHES, _OPEN - 1, LIVE, "on/off"),
            (_OPEN, _SHORT - 1, STATUS, "open result"),
            (_SHORT, _SHORT + 23, STATUS, "short result"),
            (_PWM, _PWM + 191, LIVE, "PWM"),
            (_PATTERNS, _PATTERNS + 191, LIVE, "breath pattern"),
            (_CONFIG, _CONFIG, LIVE, "configuration"),
            (_GCC, _GCC, LIVE, "global current"),
            (_TIMES, _TIME_UPDATE - 1, STAGED, "breath times"),
            (_TIME_UPDATE, _TIME_UPDATE, COMMAND, "time update"),
            (_PULL_UP, _PULL_UP, LIVE, "SW pull-up"),
            (_PULL_DOWN, _PULL_DOWN, LIVE, "CS pull-down"),
            (_RESET, _RESET, STATUS, "reset"),
        ] + self._on_every_page()

    def _pin_at(self, key: int) -> str:
        return self._pins(key & 0xFF) if _PWM <= key < _CONFIG and key & 0xFF < self.LEDS else ""

    def _soil(self, dice: "Dice", seed: int) -> None:
        super()._soil(dice, seed)
        registers = self._registers
        self._scramble(dice, _SWITCHES, 72)  # and the results of a detection
        self._scramble(dice, _TIMES, 12)
        for key in range(_PATTERNS, _PATTERNS + self.LEDS):
            registers[key] = dice.below(4)
        speed = dice.below(len(self._SPEEDS))
        breathing = 2 if seed % 3 else 0
        registers[_CONFIG] = dice.below(4) << 6 | speed << 3 | dice.below(2) << 2 | breathing | 1
        registers[_PULL_UP], registers[_PULL_DOWN] = dice.below(8), dice.below(8)

    def _changed(self, key: int, old: int) -> None:
        if key in (_CONFIG, _GCC):
            super()._changed(key, old)
        elif key < _PWM and self.running:
            self._relight(codes=False)
        elif _PATTERNS <= key < _CONFIG and self._registers[_CONFIG] & 2:
            self._relight(currents=False)

    def _command(self, key: int, value: int) -> None:
        if key == _TIME_UPDATE:
            self._expect(key & 0xFF, value)
        else:
            super()._command(key, value)

    def _write_only(self, key: int) -> bool:
        return self._kinds[key] in (LIVE, STAGED) or super()._write_only(key)

    def _scan_ns(self) -> int:
        return 12 * self._SPEEDS[self._pfs() if self.frequency else 0][1]

    def _detect(self) -> None:
        for led, ma in enumerate(self._currents):
            # An LED that is switched off is not measured, and keeps its old bits.
            if ma and (self._codes[led] or not self.doubts["detection_needs_light"]):
                self._note(led, "open", _OPEN + led // 8, led % 8)
                self._note(led, "short", _SHORT + led // 8, led % 8)

    def _illegal_setting(self) -> "str | None":
        if self.frequency is None:
            return "lit with %d in bits 5 to 3 of 00h, which Table 13 does not list" % self._pfs()
        return None

    def _unless_breathing(self, values: "Sequence[Any]", instead: int) -> "Sequence[Any]":
        if not self._registers[_CONFIG] & 2:
            return values
        patterns = self._registers[_PATTERNS : _PATTERNS + self.LEDS]
        return [instead if pattern & 3 else value for value, pattern in zip(values, patterns)]

    def _weights(self, key: int, count: int) -> "Sequence[float]":
        return self._unless_breathing(self._unless_open(self._currents), 0)[key - _PWM :]

    def _burst(self, key: int, data: bytes) -> None:
        self.latches += 1
        super()._burst(key, data)

    def _block_changed(self, key: int) -> None:
        self._relight(currents=False)

    def _on_time_per_code(self) -> float:
        return 1 / 12.75 / 256  # formula 2

    def _output_codes(self) -> "list[int]":
        return list(self._unless_breathing(self._registers[_PWM : _PWM + self.LEDS], 255))

    def _output_currents(self) -> "list[float]":
        # Formula 3.
        return self._switched(_SWITCHES, 840_000 / self.r_ext * self._registers[_GCC] / 256)
