"""IS31FL3731: 144 charlieplexed LEDs, with eight frames. Datasheet revision F, 2019-11-04.

What the chip animates by itself stands still here, at a moment when it differs from the plain
picture: a film on its first frame, a blinking LED dark, a breath or a sound at half height.
"""

from issi_sim.chips._i2c import COMMAND, LIVE, STATUS
from issi_sim.chips._matrix import PAGE, MatrixModel
from issi_sim.chips._model import Dice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from issi_sim.chips._i2c import Span
    from issi_sim.clock import Clock

# In each frame (Table 7).
_BLINK = 0x12
_PWM = 0x24
_FRAME_LENGTH = 0xB4
# On page 0Bh (Table 3).
_CONFIG = 0xB00
_PICTURE = 0xB01
_OPTIONS = 0xB05
_AUDIO = 0xB06
_STATE = 0xB07
_BREATH = 0xB09
_SHUTDOWN = 0xB0A
_GHOST = 0xBC2  # not in this revision; QMK can write it

_SCAN_NS = 9 * (106_000 + 15_000)


class IS31FL3731(MatrixModel):
    name = "IS31FL3731"
    LEDS = 144
    ADDRESSES = (0x74, 0x75, 0x76, 0x77)
    MAX_HZ = 400_000
    DOUBTS = {
        "flip_waits": (False, True),
        "acks_with_sdb_low": (False, True),
        "frames_read_while_running": (False, True),
        "ghost_register": (False, True),
    }
    _PAGES = 12
    _SSD = _SHUTDOWN
    _BLOCKS = tuple((frame << 8 | _PWM, 144) for frame in range(8))

    def __init__(
        self,
        clock: "Clock",
        address: "int | None" = None,
        *,
        unfitted: "Iterable[int]" = (),
        **options: "Any",
    ) -> None:
        """`unfitted` lists the LEDs that the board leaves out."""
        self.unfitted = tuple(sorted(unfitted))
        for led in self.unfitted:
            self._check_led(led)
        self._noise = Dice(3731)
        super().__init__(clock, address, **options)

    @classmethod
    def pin_names(cls) -> "list[str]":
        """Figure 8's name for each LED. Columns 1 to 8 are matrix A, and the rest matrix B."""
        return [_name(led) for led in range(cls.LEDS)]

    @property
    def acknowledges(self) -> bool:
        """Whether the chip acknowledges its address."""
        return self._sdb_high or bool(self.doubts["acks_with_sdb_low"])

    @property
    def frame(self) -> int:
        """The frame on show, 0 to 7. Audio play, in silence, shows the first."""
        config = self._registers[_CONFIG]
        return (self._picture, config & 7, 0, 0)[config >> 3 & 3]

    @property
    def refresh_hz(self) -> float:
        """How often the whole matrix is scanned."""
        return 1e9 / _SCAN_NS

    def write(self, data: bytes) -> None:
        if self._sdb_high:
            super().write(data)

    def read(self, count: int) -> bytes:
        if not self._sdb_high:
            return b"\xff" * count
        if self.running and self.page < 8 and not self.doubts["frames_read_while_running"]:
            self._violate("read of frame %d, which needs software shutdown" % self.page)
        return super().read(count)

    def _map(self) -> "list[Span]":
        spans = [(_CONFIG + PAGE, _CONFIG + PAGE, COMMAND, "page select")]
        for frame in range(8):
            base, name = frame << 8, "frame %d " % frame
            spans += [
                (base, base + _BLINK - 1, LIVE, name + "on/off"),
                (base + _BLINK, base + _PWM - 1, LIVE, name + "blink"),
                (base + _PWM, base + _FRAME_LENGTH - 1, LIVE, name + "PWM"),
                (base + PAGE, base + PAGE, COMMAND, "page select"),
            ]
        if self.doubts["ghost_register"]:
            spans.append((_GHOST, _GHOST, LIVE, "de-ghost"))
        return spans + [
            (_CONFIG, _CONFIG, LIVE, "configuration"),
            (_PICTURE, _PICTURE, LIVE, "picture"),
            (0xB02, 0xB03, LIVE, "auto play"),
            (0xB04, 0xB04, LIVE, "reserved"),
            (_OPTIONS, _OPTIONS, LIVE, "display options"),
            (_AUDIO, _AUDIO, LIVE, "audio sync"),
            (_STATE, _STATE, STATUS, "frame state"),
            (0xB08, _BREATH, LIVE, "breath"),
            (_SHUTDOWN, _SHUTDOWN, LIVE, "shutdown"),
            (0xB0B, 0xB0B, LIVE, "audio gain"),
            (0xB0C, 0xB0C, LIVE, "audio rate"),
        ]

    def _pin_at(self, key: int) -> str:
        led = (key & 0xFF) - _PWM
        return _name(led) if key < _CONFIG and 0 <= led < self.LEDS else ""

    def _power_on(self) -> None:
        super()._power_on()
        self._picture = 0
        for frame in range(8):  # note 10
            self._scramble(self._noise, frame << 8, _FRAME_LENGTH)

    def _soil(self, dice: Dice, seed: int) -> None:
        self._noise = dice
        self._power_on()
        registers = self._registers
        self._scramble(dice, _CONFIG, 13)
        registers[_PICTURE] = self._picture = dice.below(8)
        # The modes go by the seed itself, so that a few small seeds meet each both on and off.
        registers[_CONFIG] = seed % 3 << 3 | dice.below(8)
        registers[_OPTIONS] = (0x20, 0x28, 0x08, 0x00)[seed % 4] | dice.below(8)
        registers[_AUDIO] = seed % 5 & 1
        registers[_BREATH] = (0x10 if seed % 7 < 3 else 0) | dice.below(8)
        registers[_SHUTDOWN] = 1
        for frame in (0, registers[_CONFIG] & 7, self._picture):  # those that it could be showing
            for led in self.unfitted:
                registers[frame << 8 | led >> 3] &= ~(1 << (led & 7))
        self._base = _CONFIG if seed & 1 else dice.below(8) << 8

    def _changed(self, key: int, old: int) -> None:
        if key == _PICTURE:
            self.latches += 1
            if self.doubts["flip_waits"] and self.running:
                self._clock.call_at((self._clock.ns // _SCAN_NS + 1) * _SCAN_NS, self._flip)
            else:
                self._flip()
        elif key >= _CONFIG or (key >> 8 == self.frame and self.running):
            self._relight()

    def _flip(self) -> None:
        self._picture = self._registers[_PICTURE] & 7
        self._relight()

    def _command(self, key: int, value: int) -> None:
        if value < 8 or value == 0x0B:
            self._base = value << 8
        else:
            self._violate("there is no page %02Xh: FDh takes 00h to 07h, and 0Bh" % value)

    def _status_written(self, register: int) -> None:
        """Adafruit's driver clears 00h to 0Ch in one burst at every start, so this is harmless."""

    def _undocumented(self, access: str, register: int) -> None:
        self._violate(
            "%s undocumented register %02Xh on page %02Xh" % (access, register, self.page)
        )

    def _peek(self, key: int) -> int:
        if key & 0xFF == PAGE:
            return self.page
        return self.frame if key == _STATE else self._registers[key]

    def _judge(self) -> None:
        # Unlike a setting, a switch that is on does harm whatever the picture is.
        known, self._complaint = self._complaint, self._illegal_setting()
        if self._complaint and not known:
            self._violate(self._complaint)

    def _illegal_setting(self) -> "str | None":
        if self.running:
            base = self.frame << 8
            for led in self.unfitted:
                if self._registers[base | led >> 3] >> (led & 7) & 1:
                    return "LED %d is not fitted, but is switched on in frame %d" % (led, base >> 8)
        return None

    def _pwm_frame(self) -> int:
        return 0 if self._registers[_OPTIONS] & 0x20 else self.frame

    def _weights(self, key: int, count: int) -> "Sequence[float]":
        if key >> 8 != self._pwm_frame() or not self.running:
            return ()
        return self._unless_open(self._currents)[(key & 0xFF) - _PWM :]

    def _block_changed(self, key: int) -> None:
        if key >> 8 == self._pwm_frame() and self.running:
            self._relight(currents=False)

    def _on_time_per_code(self) -> float:
        return 1 / 10.5 / 256  # note 4

    def _output_codes(self) -> "list[int]":
        registers, first = self._registers, self._pwm_frame() << 8 | _PWM
        codes = list(registers[first : first + self.LEDS])
        if registers[_AUDIO] & 1 or (registers[_BREATH] & 0x10 and not registers[_CONFIG] & 0x10):
            return [code >> 1 for code in codes]
        return codes

    def _output_currents(self) -> "list[float]":
        base = self.frame << 8
        currents = self._switched(base, 64_700 / self.r_ext * 10.5)  # notes 4 and 6
        if self._registers[_OPTIONS] & 0x08:
            blinking = self._switched(base + _BLINK, 1)
            currents = [0.0 if dark else ma for ma, dark in zip(currents, blinking)]
        for led in self.unfitted:
            currents[led] = 0.0
        return currents


def _name(led: int) -> str:
    return "C%d-%d" % (led // 16 + 1, led % 16 + 1)
