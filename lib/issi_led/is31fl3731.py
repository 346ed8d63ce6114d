"""IS31FL3731: 144 charlieplexed LEDs, 8-bit PWM, up to 400 kHz. Datasheet Rev. F, November 2019."""

import sys
import time

from micropython import const

from . import number
from ._driver import Driver
from ._read import read
from ._registers import ALL, GATE, IMMEDIATE, LATCH, LEVELS
from ._switches import switches, weights
from ._timed import LONGEST_MS, find_ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ._registers import Table

# In each of its eight frames:
_SWITCHES = const(0x00)  # 18 bytes, and then 18 that make LEDs blink
_PWM = const(0x24)
# On the page of the functions:
_MODE = const(0x00)
_PICTURE = const(0x01)  # the frame that is shown
_DISPLAY = const(0x05)  # and then the audio switch
_STATE = const(b"\x07")
_BREATH = const(0x08)  # two registers
_SHUTDOWN = const(0x0A)

_PLAYING = const(0x18)
_SHARED_PWM = const(0x20)  # every frame takes the PWM of frame 0

_SCAN_US = const(1100)
_COUNT = const(144)
_FRAME_BYTES = const(180)
_SCALES = const(0x0B)  # where the settings keep the switches, which go out with the frame
_FORCED = const(0x100)  # LEVELS, eight bits higher


class IS31FL3731(Driver):
    """LED index = 16 x row + column; columns 0-7 are matrix A. `r_ext` sets the current, in ohms.

    Give the LEDs that are not fitted a scale of 0, or they disturb the others.
    """

    ADDRESSES = (0x74, 0x75, 0x76, 0x77)
    _RESET = ((_SHUTDOWN, 0),)  # it has no reset: all is written while it is shut down
    _GATE = (_SHUTDOWN, 0)
    _OWN = ()
    _RUN = _SHUTDOWN
    _CURRENTS = ((_SHUTDOWN, 1, 0x01, 0),)

    _line: "Any" = None  # the SDB line of its Chain

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x74,
        *,
        r_ext: float = 20_000,
        sdb: "Any" = None,
        reset: bool = True,
        frame_bits: int = 8,
        pwm_bits: "int | None" = None,
        max_transfer: "int | None" = None,
        gamma: "float | Sequence[int]" = 1.0,
        brightness: float = 1.0,
        stay_lit: bool = True,
        current_ma: None = None,
        scales: "Sequence[float]" = (1,),
        frequency: None = None,
        limit_ma: "float | None" = None,
    ) -> None:
        self._r_ext = number("r_ext", r_ext, 2000, 1_000_000)
        hidden = bytearray(b"\xfd\x01")
        self._PAGES = (hidden,), (b"\xfd\x0b",)  # type: ignore[assignment]
        super().__init__(
            i2c,
            address,
            frame_bits,
            pwm_bits,
            max_transfer,
            gamma,
            brightness,
            stay_lit,
            scales,
            frequency,
        )
        if current_ma is not None:
            self.current_ma = current_ma
        flip = _Flip(self, hidden, not reset)
        self._start(sdb, reset, limit_ma)
        if reset:
            self.restore()  # the other frame, so that the first change sends only itself
            flip.unknown = 0

    @property
    def r_ext(self) -> float:
        """The resistor that sets the current, in ohms."""
        return self._r_ext

    @property
    def current_ma(self) -> float:
        """The peak current of an LED, which `r_ext` sets."""
        len(self)  # raises after deinit()
        return 64_700 * 10.5 / self._r_ext  # an LED is on for one part in 10.5

    @current_ma.setter
    def current_ma(self, value: float) -> None:
        raise TypeError("r_ext sets this chip's current_ma: use brightness or limit_ma")

    @property
    def frequency(self) -> None:
        """None: the chip has no setting for it."""
        len(self)  # raises after deinit()

    @frequency.setter
    def frequency(self, value: "float | None") -> None:
        len(self)  # raises after deinit()
        if value is not None:
            raise ValueError("frequency must be None: this chip's is fixed")

    def _layout(self, bits: int) -> "tuple[int, bytearray, Table, Table, int]":
        settings = bytearray(_SCALES + _COUNT // 8)
        settings[_SHUTDOWN] = 1
        runs = (
            (LEVELS, 0, _PWM, _COUNT),
            (LEVELS, 0, _SWITCHES, _FRAME_BYTES - _COUNT),
            (IMMEDIATE, 1, _MODE, 1),
            (IMMEDIATE, 1, _DISPLAY, 2),
            (IMMEDIATE, 1, _BREATH, 2),
            (GATE, 1, _SHUTDOWN, 1),
            (LATCH, 1, _PICTURE, 0),
        )
        return _COUNT, settings, runs, ((0, _COUNT, 0, 1, 0),), _COUNT

    def _store_scales(self, settings: bytearray, values: "list[float]") -> None:
        settings[_SCALES:] = switches(_COUNT, values)

    def _weights(self, settings: bytearray) -> bytes:
        return weights(settings[_SCALES:])

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        return self._weights(settings), 64_700 / self._r_ext, 0

    def _shut_down(self) -> None:
        line = self._sdb or self._line
        if line and not line.is_high():  # it is dark, and its bus is dead
            self._darken(())
        else:
            Driver._shut_down(self)


class _Flip:
    """Takes the place of the registers' `send`: fills the hidden frame, and then shows that one.

    The registers' `held` is the hidden frame. The settings follow the flip, so that a chip which
    has lost power does not start on the noise in its RAM. `Sliced` calls the steps one by one.
    """

    IN_PIECES = False  # its latch sends no PWM

    def __init__(self, chip: IS31FL3731, select: bytearray, lost: bool) -> None:
        """`select` is the write that selects the hidden frame."""
        self.chip = chip
        registers: Any = chip._registers
        self.registers = registers
        self.select = select
        self.lost = lost  # whether the chip has yet to be asked which frame it shows
        self.shown = 0
        self.unknown = 2  # the flips until both frames are known
        self.fine = sys.implementation.name == "micropython"
        self.clock = time.ticks_us if self.fine else find_ticks_ms()  # type: ignore[attr-defined]
        self.flipped: "int | None" = None  # when, while the chip may not have obeyed yet
        self.due = False
        self.settings = 0  # the kinds of run that wait for the flip
        self.levels = memoryview(registers.image)[2 : 2 + _FRAME_BYTES]
        self.hidden = memoryview(registers.held)[2 : 2 + _FRAME_BYTES]
        self.front = bytearray(_FRAME_BYTES)  # what the shown frame holds
        self.switches = self.levels[_COUNT : _COUNT + _COUNT // 8]
        self.scales = registers.staged[_SCALES:]
        self.functions = bytearray(6), bytearray(1)
        self.transmit = registers.send
        registers.send = self.send
        registers.assume = self.assume
        registers.sequence = self

    def send(self, kinds: int) -> None:
        if kinds & LEVELS:
            self.load(self.plan(kinds & ~LATCH), 0, 0)
        elif kinds != LATCH:
            self.transmit(kinds & ~LATCH)
        if kinds & LATCH:
            self.flip()

    def plan(self, kinds: int) -> int:
        """Return the kinds of run to send before the flip."""
        registers = self.registers
        self.switches[ALL] = self.scales
        self.settings = kinds & ~(LEVELS | _FORCED)
        self.due = bool(kinds & _FORCED) or self.front != self.levels
        if kinds & _FORCED:
            self.unknown = 2
            if not registers.known[_SHUTDOWN]:
                registers.write(_SHUTDOWN, 0)  # the write that shut it down may have failed
        if not self.due:
            return 0
        if self.lost:
            self.ask()
        elif kinds & _FORCED:
            self.turn_to(self.shown)  # and so may the last flip
        self.wait()
        return LEVELS | (self.unknown and _FORCED)

    def ask(self) -> None:
        """Learn which frame another program left on show, and have the chip stay on it."""
        functions, state = self.functions
        read(self.chip, b"\x00", functions)
        shown = functions[_PICTURE] & 7
        if functions[_MODE] & _PLAYING:
            shown = read(self.chip, _STATE, state)[0] & 7
        if functions[_DISPLAY] & _SHARED_PWM:
            shown = 0
        self.turn_to(shown)
        self.registers.write(_MODE, 0)
        self.wait()
        self.registers.write(_DISPLAY, 0)
        self.lost = False

    def turn_to(self, shown: int) -> None:
        self.shown = shown
        self.select[1] = 0 if shown else 1
        try:
            self.registers.write(_PICTURE, shown)
        finally:
            self.flipped = self.clock()

    def wait(self) -> None:
        """The datasheet does not say whether a flip waits for the end of a scan, so allow one."""
        if self.flipped is not None:
            gone = self.clock() - self.flipped & LONGEST_MS
            if self.fine and gone < _SCAN_US:
                time.sleep_us(_SCAN_US - gone)  # type: ignore[attr-defined]
            elif not self.fine and gone < 3:  # milliseconds, each up to one out
                time.sleep(0.002)
            self.flipped = None

    def load(self, kinds: int, start: int, end: int) -> None:
        if kinds:
            self.transmit(kinds)

    def flip(self) -> None:
        if self.due:
            self.due = False
            self.turn_to(self.select[1])  # first, so that the rest is done while the scan ends
            self.hidden[ALL] = self.front
            self.front[ALL] = self.levels
            self.unknown -= self.unknown > 0
        if self.settings or self.registers.chain is not None:  # other chips may rise next
            self.wait()
        if self.settings:
            kinds, self.settings = self.settings, 0
            self.transmit(kinds)

    def assume(self) -> None:
        self.switches[ALL] = self.scales
        self.front[ALL] = self.levels
        self.unknown = 1
