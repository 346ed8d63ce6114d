"""IS31FL3236A: 36 outputs, write-only. Datasheet revision A, 2016-11-15."""

from issi_sim.chips._i2c import COMMAND, LIVE, STAGED, I2CModel, check_resistor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.chips._i2c import Span
    from issi_sim.chips._model import Dice
    from issi_sim.clock import Clock

_UPDATE = 0x25
_GLOBAL_CONTROL = 0x4A
_FREQUENCY = 0x4B
_RESET = 0x4F


class IS31FL3236A(I2CModel):
    name = "IS31FL3236A"
    LEDS = 36
    ADDRESSES = (0x3C, 0x3D, 0x3E, 0x3F)
    MAX_HZ = 400_000
    DOUBTS = {"update_in_shutdown": (True, False)}
    _SHUTDOWN_CELSIUS = 160
    _PWM = 0x01
    _CONTROL = 0x26
    _HAS_FREQUENCY = True

    def __init__(
        self, clock: "Clock", address: "int | None" = None, *, r_ext: float = 3300, **options: "Any"
    ) -> None:
        self.r_ext = check_resistor(r_ext)
        super().__init__(clock, address, **options)

    @property
    def frequency(self) -> int:
        return 22_000 if self._registers[_FREQUENCY] & 1 else 3_000

    @property
    def blank(self) -> bool:
        """G_EN, which despite its name turns every output off."""
        return bool(self._registers[_GLOBAL_CONTROL] & 1)

    @property
    def enabled(self) -> "list[bool]":
        return [bool(control & 1) for control in self._controls()]

    @property
    def dividers(self) -> "list[int]":
        """What each output's current is divided by: 1 to 4."""
        return [(control >> 1 & 3) + 1 for control in self._controls()]

    def _controls(self) -> bytes:
        return self._latched[self._CONTROL : self._CONTROL + self.LEDS]

    def _map(self) -> "list[Span]":
        spans = [
            (0x00, 0x00, LIVE, "shutdown"),
            (self._PWM, self._PWM + self.LEDS - 1, STAGED, "PWM"),
            (_UPDATE, _UPDATE, COMMAND, "update"),
            (self._CONTROL, self._CONTROL + self.LEDS - 1, STAGED, "LED control"),
            (_GLOBAL_CONTROL, _GLOBAL_CONTROL, LIVE, "global control"),
            (_RESET, _RESET, COMMAND, "reset"),
        ]
        if self._HAS_FREQUENCY:
            spans.append((_FREQUENCY, _FREQUENCY, LIVE, "frequency"))
        return spans

    def _pin_at(self, key: int) -> str:
        if self._kinds[key] != STAGED:
            return ""
        return "OUT%d" % (key - (self._PWM if key < _UPDATE else self._CONTROL) + 1)

    def _soil(self, dice: "Dice", seed: int) -> None:
        self._randomise(dice)
        self._registers[0x00] = 1
        self._registers[_FREQUENCY] = dice.below(2) if self._HAS_FREQUENCY else 0

    def _changed(self, key: int, old: int) -> None:
        if key != _FREQUENCY:
            self._relight(codes=False)

    def _command(self, key: int, value: int) -> None:
        if not self._expect(key, value):
            return
        if key == _RESET:
            self._reset()
        elif self.running or self.doubts["update_in_shutdown"]:
            staged = self._registers[self._CONTROL : self._CONTROL + self.LEDS]
            self._latch(currents=bytes(staged) != self._controls())

    def _output_codes(self) -> "list[int]":
        return list(self._latched[self._PWM : self._PWM + self.LEDS])

    def _output_currents(self) -> "list[float]":
        # Formula 2: 58.5 times the current in R_EXT, which has 1.3 V across it.
        most = 0.0 if self.blank else 58.5 * 1300 / self.r_ext
        by_control = (0.0, most, 0.0, most / 2, 0.0, most / 3, 0.0, most / 4)
        return [by_control[control & 7] for control in self._controls()]
