"""IS31FL3733: a 16 x 12 matrix, 8-bit PWM, up to 1 MHz. Datasheet Rev. B, December 2016."""

from micropython import const

from . import choice, number
from ._registers import GATE, IMMEDIATE, LATCH, LEVELS
from ._scaled import ScaledDriver, pair
from ._switches import switches, weights
from ._unlatched import Unlatched

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, Literal

    from ._registers import Table

    Sync = Literal["leader", "follower"] | None

# On page 3. Page 0 has a switch for each LED, page 1 its PWM, and page 2 its breath pattern.
_CONFIG = const(0x00)
_GLOBAL_CURRENT = const(0x01)
_SW_PULL_UP = const(0x0F)
_CS_PULL_DOWN = const(0x10)

_COUNT = const(192)
_SWITCHES = const(0x11)  # where the settings keep page 0
_PATTERNS = const(_SWITCHES + _COUNT // 8)  # and page 2, which stays 0

_SYNC: "tuple[Sync, ...]" = (None, "leader", "follower")
_OHMS = const((None, 500, 1000, 2000, 4000, 8000, 16000, 32000))


class IS31FL3733(ScaledDriver):
    """LED index = SW x 16 + CS, all from 0. `r_ext` sets the most current, in ohms."""

    ADDRESSES = tuple(range(0x50, 0x60))  # 4 x ADDR2 + ADDR1, each 0-3 for GND, SCL, SDA, VCC
    _PAGES = [(b"\xfe\xc5", bytes((0xFD, page))) for page in range(4)]  # one write an unlock
    _HERTZ: "tuple[int, ...]" = (7400,)
    _PULLS: "tuple[Sequence[int | None], ...]" = (_OHMS, _OHMS)
    # Only a read resets it. Every register that can change the light is written instead.
    _RESET = ((_GLOBAL_CURRENT, 0), (_CONFIG, 0))
    _GATE = (_GLOBAL_CURRENT, 0)
    _FREQUENCY = (_CONFIG, 3)
    # A switch that comes on lights nothing yet, since the PWM of an LED that is off is 0.
    _CURRENTS = ((_GLOBAL_CURRENT, 1, 0xFF, 0),)
    _OWN = ("deghost", "sync")
    _FAMILY = "IS31FL3733"

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x50,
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
        current_ma: "float | None" = None,
        scales: "Sequence[float]" = (1,),
        frequency: "float | None" = None,
        limit_ma: "float | None" = None,
        deghost: "Sequence[float | None] | None" = (32000, 32000),
        sync: "Sync" = None,
    ) -> None:
        self._r_ext = number("r_ext", r_ext, 2000, 1_000_000)
        self._full_ma = 840_000 / self._r_ext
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
        self.current_ma = min(20, self._full_ma) if current_ma is None else current_ma
        self.deghost = deghost
        self.sync = sync
        Unlatched(self, _COUNT, 1, 0)
        self._start(sdb, reset, limit_ma)

    @property
    def r_ext(self) -> float:
        """The resistor that sets the most current, in ohms."""
        return self._r_ext

    @property
    def deghost(self) -> "tuple[int | None, int | None]":
        """The ohms of the pull-up on each SW pin, and of the pull-down on each CS pin, or None."""
        ups, downs = self._PULLS
        return ups[self._get(_SW_PULL_UP)], downs[self._get(_CS_PULL_DOWN)]

    @deghost.setter
    def deghost(self, value: "Sequence[float | None] | None") -> None:
        settings = self._registers.wanted[0][:]
        codes = [0, 0]
        if value is not None:
            codes = pair("deghost", value, ("SW ohms", "CS ohms"), *self._PULLS)
        settings[_SW_PULL_UP], settings[_CS_PULL_DOWN] = codes
        self._accept(settings, self.limit_ma)

    @property
    def sync(self) -> "Sync":
        """None, "leader" to put the clock on the SYNC pin, or "follower" to take it from there."""
        return _SYNC[self._get(_CONFIG) >> 6]

    @sync.setter
    def sync(self, value: "Sync") -> None:
        self._set(_CONFIG, 0xC0, choice("sync", value, _SYNC) << 6)

    def _layout(self, bits: int) -> "tuple[int, bytearray, Table, Table, int]":
        settings = bytearray(_PATTERNS + _COUNT)
        settings[_CONFIG] = 1
        runs = (
            (LEVELS, 1, 0, _COUNT),
            (GATE, 3, _GLOBAL_CURRENT, 1),
            (IMMEDIATE, 0, 0, _COUNT // 8, _SWITCHES),
            (IMMEDIATE, 2, 0, _COUNT, _PATTERNS),
            (IMMEDIATE, 3, _SW_PULL_UP, 2),
            (IMMEDIATE, 3, _CONFIG, 1),
            (LATCH, 3, 0, 0),  # it has none
        )
        return _COUNT, settings, runs, ((0, _COUNT, 0, 1, 0),), _COUNT

    def _frequencies(self) -> "Sequence[int]":
        return self._HERTZ

    def _peak_ma(self, value: int) -> float:
        return self._full_ma * value / 256

    def _store_scales(self, settings: bytearray, values: "list[float]") -> None:
        settings[_SWITCHES:_PATTERNS] = switches(_COUNT, values)

    def _weights(self, settings: bytearray) -> bytes:
        return weights(settings[_SWITCHES:_PATTERNS])

    def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
        return self._weights(settings), self._peak_ma(settings[_GLOBAL_CURRENT]) / 12.75, 0
