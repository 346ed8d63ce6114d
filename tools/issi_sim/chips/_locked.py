"""What the IS31FL3733 and IS31FL3741 share: a locked page register, and one-off fault detection."""

from issi_sim.chips._i2c import COMMAND, STATUS
from issi_sim.chips._matrix import PAGE, MatrixModel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from issi_sim.chips._i2c import Span
    from issi_sim.chips._model import Dice

# On every page.
_MASK = 0xF0
_STATUS = 0xF1
_LOCK = 0xFE
_UNLOCKED = 0xC5

OHMS = (None, 500, 1_000, 2_000, 4_000, 8_000, 16_000, 32_000)


class LockedModel(MatrixModel):
    """The last page holds the functions. It starts with the configuration, and then GCC."""

    MAX_HZ = 1_000_000
    FINDS_FAULTS = True
    _COLUMNS = 0
    _DETECT_BITS = 0  # in the configuration

    @classmethod
    def pin_names(cls, rows: "int | None" = None) -> "list[str]":
        """The pins of each LED, for `rows` SW pins in use."""
        return [cls._pins(led) for led in range(rows * cls._COLUMNS if rows else cls.LEDS)]

    @classmethod
    def _pins(cls, led: int) -> str:
        return "SW%d/CS%d" % (led // cls._COLUMNS + 1, led % cls._COLUMNS + 1)

    @property
    def refresh_hz(self) -> float:
        """How often the whole matrix is scanned."""
        return 1e9 / self._scan_ns()

    def brown_out(self) -> None:
        super().brown_out()
        # The host cannot know that the page has changed under it.
        self._page_lost = True

    def write(self, data: bytes) -> None:
        heard = self._sdb_high or self.doubts["all_pages_with_sdb_low"] or self._base == self._SSD
        super().write(data if heard or not data or data[0] >= _MASK else data[:1])

    def read(self, count: int) -> bytes:
        first = self._pointer
        data = super().read(count)
        if first <= _STATUS < first + count:
            self._status = 0
        return data

    def _on_every_page(self, *extra: "Span") -> "list[Span]":
        spans = extra + (
            (_MASK, _MASK, COMMAND, "interrupt mask"),
            (_STATUS, _STATUS, STATUS, "interrupt status"),
            (PAGE, PAGE, COMMAND, "page select"),
            (_LOCK, _LOCK, COMMAND, "unlock"),
        )
        return [
            (base + first, base + last, kind, name)
            for base in range(0, len(self._kinds), 0x100)
            for first, last, kind, name in spans
        ]

    def _power_on(self) -> None:
        super()._power_on()
        self._lock = self._mask = self._status = 0
        self._page_lost = False
        self._detected_at: "int | None" = None

    def _reset(self) -> None:
        base = self._base
        super()._reset()
        if self.doubts["reset_keeps_page"]:
            self._base = base

    def _soil(self, dice: "Dice", seed: int) -> None:
        for first, length in self._BLOCKS:
            self._scramble(dice, first, length)
        self._registers[self._SSD + 1] = 1 + dice.below(255)
        self._lock = dice.pick((0, _UNLOCKED))
        self._mask = dice.below(4)
        self._base = seed % self._PAGES << 8

    def _command(self, key: int, value: int) -> None:
        register = key & 0xFF
        if register == _MASK:
            self._mask = value
        elif register == _LOCK:
            if value and value != _UNLOCKED:
                self._violate("register FEh takes only 00h or C5h, not %02Xh" % value)
            self._lock = value
        elif self._lock == _UNLOCKED:
            self._lock = 0
            self._page_lost = False
            if value < self._PAGES:
                self._base = value << 8
            else:
                self._violate("there is no page %d: FDh takes 0 to %d" % (value, self._PAGES - 1))

    def _changed(self, key: int, old: int) -> None:
        """The configuration or GCC has changed, or SDB has. Any of them spoils a detection."""
        self._detected_at = None
        config, gcc = self._registers[self._SSD], self._registers[self._SSD + 1]
        triggered = key == self._SSD and config & self._DETECT_BITS and not old & self._DETECT_BITS
        if triggered and self.running and gcc == 1:
            self._detected_at = self._clock.ns + 2 * self._scan_ns()
        self._relight(codes=key == self._SSD)

    def _catch_up(self) -> None:
        if self._detected_at is not None and self._clock.ns >= self._detected_at:
            self._detected_at = None
            self._detect()

    def _note(self, led: int, fault: str, key: int, bit: int) -> None:
        """Set or clear the bit that says whether an LED has this fault."""
        if self._faults.get(led) == fault:
            self._registers[key] |= 1 << bit
            self._status |= self._mask & (1 if fault == "open" else 2)
        else:
            self._registers[key] &= ~(1 << bit)

    def _violate(self, rule: str) -> None:
        if not self._page_lost:
            super()._violate(rule)

    def _undocumented(self, access: str, register: int) -> None:
        self._violate("%s undocumented register %02Xh on page %d" % (access, register, self.page))

    def _write_only(self, key: int) -> bool:
        return self._kinds[key] == COMMAND and key & 0xFF != _LOCK

    def _peek(self, key: int) -> int:
        if key & 0xFF < _MASK:
            return self._registers[key]
        shared = {_MASK: self._mask, _STATUS: self._status, PAGE: self.page, _LOCK: self._lock}
        return shared.get(key & 0xFF, 0)

    def _scan_ns(self) -> int:
        raise NotImplementedError

    def _detect(self) -> None:
        raise NotImplementedError
