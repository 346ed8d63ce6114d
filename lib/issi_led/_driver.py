"""What every I2C chip has. Setters check and record; show() sends what the chip does not hold.

    frame -> shade (gamma, brightness) -> codes -> pack (mA limit) -> image -> send -> chip

No write ever shows a frame at a higher current than its own: currents go down before the latch,
and up after it. A chip's class supplies:

    ADDRESSES      with AD tied to GND, SCL, SDA and VCC
    _DEPTHS        the legal pwm_bits, rising
    _PAGES         for each page, the two-byte writes that select it
    _RESET         (register, value) writes that reset it from any state without a flash
    _GATE          the register that hides every output, and the value that does
    _RUN           the register whose bit 0 ends software shutdown
    _FREQUENCY     the register and the shift of the three bits that choose from `_frequencies()`
    _FULL_SCALE    the weight of an output at scale 1
    _OWN           the names of its own settings, for a Chain to pass on
    _CURRENTS      (register, count, mask, flip) for each field that sets how much light there is:
                   the larger `(value ^ flip) & mask`, the more

and the methods under "Supplied by the chip". Its constructor calls this one, sets its own
settings, and ends with `_start`.
"""

import sys
import time

from micropython import const

from . import VIPER_FAILS, choice, integer, new_levels, number, plain
from ._registers import ALL, REWRITE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence
    from typing import Any, TypeVar

    from ._registers import Registers, Table

    Self = TypeVar("Self", bound="Frame")

_CHANGED = const(1)  # a bit of `pending`, beside REWRITE: a setting changed
_NO_LIMIT = const(1_000_000_000)

# As in `_registers`. These are on the path of every frame, where a look-up would cost time.
_LEVELS = const(0x01)
_GATE_RUN = const(0x08)
_SETTINGS = const(0x1E)
_LATCH = const(0x20)
_ONE = const(1 << 14)
_SHADE_AND_PACK = const(3 << 15)


class Frame:
    """What a chip and a Chain share: levels, counted from 0, that refuse bad values."""

    _frame: "Any"
    _top: int
    _closed = False

    @property
    def buffer(self) -> "bytearray | array[int]":
        """The levels themselves: a bytearray, or an array("H") with 16-bit frames."""
        return self._frame

    @property
    def frame_bits(self) -> int:
        """8 if levels run to 255, and 16 if they run to 65535."""
        return 8 if self._top == 0xFF else 16

    def __len__(self) -> int:
        return len(self._frame)

    def __getitem__(self, index: "Any") -> "Any":
        try:
            return self._frame[index + 0]
        except Exception:  # a slice, or a mistake
            pass
        if isinstance(index, slice):
            return list(map(self.__getitem__, range(len(self))[index]))
        return self._frame[self._index(index)]

    def __setitem__(self, index: "Any", value: "Any") -> None:
        try:
            if value & self._top is value:  # only a plain int that is in range comes through
                self._frame[index] = value
                return
        except Exception:  # a slice, or a mistake
            pass
        self._store(index, value)

    def _store(self, index: "Any", values: "Any") -> None:
        leds: Any
        if not isinstance(index, slice):
            leds, values = (self._index(index),), (values,)
        elif isinstance(plain(values), (int, float)):
            raise TypeError("a slice takes a sequence of levels, not %r" % values)
        else:
            leds = range(len(self))[index]
        levels = []
        for level in values:
            levels.append(integer("level", level, 0, self._top))
        if len(levels) != len(leds):
            raise ValueError("the slice takes %d levels, not %d" % (len(leds), len(levels)))
        for led, level in zip(leds, levels):
            self._frame[led] = level

    def _index(self, index: "Any") -> int:
        return integer("LED index", index, -len(self), len(self) - 1, IndexError)

    def fill(self, level: int) -> None:
        """Set every LED to `level`."""
        self[0] = level
        frame = self._frame
        for led in range(len(frame)):
            frame[led] = level

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()  # type: ignore[attr-defined]

    if not TYPE_CHECKING:
        # deinit() deletes the working attributes, which frees them and brings every later use
        # here. So no method has to pay for a check.
        def __getattr__(self, name: str) -> "Any":
            if self._closed and name in ("_frame", "_registers", "_members"):
                raise ValueError("used after deinit()")
            raise AttributeError(name)


class Driver(Frame):
    ADDRESSES: "tuple[int, ...]"
    _DEPTHS: "tuple[int, ...]" = (8,)
    _PAGES: "Sequence[Sequence[bytes]]" = ((),)
    _RESET: "Sequence[tuple[int, int]]"
    _GATE: "tuple[int, int]"
    _RUN = 0x00
    _FREQUENCY: "tuple[int, int]"
    _FULL_SCALE = 255
    _CURRENTS: "Table"
    _OWN: "tuple[str, ...]"

    _sdb: "Any" = None
    _recent: "tuple[Any, Any]" = (None, None)  # what the last gamma table was for, and the table

    def __init__(
        self,
        i2c: "Any",
        address: int,
        frame_bits: int,
        pwm_bits: "int | None",
        max_transfer: "int | None",
        gamma: "float | Sequence[int]",
        brightness: float,
        stay_lit: bool,
        scales: "Sequence[float]",
        frequency: "float | None",
    ) -> None:
        address = plain(address)
        if type(address) is not int or address not in self.ADDRESSES or not hasattr(i2c, "writeto"):
            from ._errors import bad_address

            raise bad_address(self.ADDRESSES, i2c, address)
        wide = choice("frame_bits", frame_bits, (8, 16))
        depths = self._DEPTHS
        bits = depths[-wide if pwm_bits is None else choice("pwm_bits", pwm_bits, depths)]
        count, settings, runs, strips, longest = self._layout(bits)
        if max_transfer is not None:
            max_transfer = integer("max_transfer", max_transfer, 2, 0xFFFF)
            longest = min(longest, max_transfer - 1)
        self._top = 0xFFFF if wide else 0xFF
        self._frame = new_levels(count, 8 << wide)
        twin: Any = None
        if sys.implementation.name == "micropython":
            try:
                from ._viper import Twin

                twin = getattr(type(i2c), "_twin", Twin)  # a bus that queues frames has its own
            except VIPER_FAILS:
                pass
        self._fixed = address, bits, max_transfer, "viper" if twin else "python"
        twin = twin or self._python()
        self._registers: Registers = twin(strips, self, i2c, settings, runs, longest)
        self._accept(settings, None)
        self._registers.gamma = gamma
        self.stay_lit = stay_lit  # which makes the gamma table
        self.brightness = brightness
        self.scales = scales
        self.frequency = frequency

    def _start(self, sdb: "Any", reset: bool, limit_ma: "float | None") -> None:
        choice("reset", reset, (False, True))
        self.limit_ma = limit_ma  # last, so that it is judged against the final currents
        registers = self._registers
        registers.power = registers.wanted
        registers.known[ALL] = registers.wanted[0]
        try:
            with registers.bus:  # even with nothing to send, to report a lock that was left held
                if sdb is not None:
                    from ._sdb import connect

                    connect(self, sdb, reset)
                if reset:
                    self._darken(self._RESET)
            if reset:
                time.sleep(0.002)  # a margin: no datasheet gives a time
                Driver.show(self)  # all of it, in case the reset did nothing
            else:
                from ._takeover import Takeover

                registers.takeover = Takeover(self)
        except BaseException as error:
            from ._errors import failed_start

            raise failed_start(self, error)

    # Supplied by the chip

    if TYPE_CHECKING:

        def _layout(self, bits: int) -> tuple[int, bytearray, Table, Table, int]:
            """Its LEDs, first settings, runs and strips, and the most data worth one write."""

        def _frequencies(self) -> Sequence[int]:
            """The PWM frequency for each code of its field, 0 where a code is not legal."""

        def _store_scales(self, settings: bytearray, values: list[float]) -> None:
            """Record the nearest step for each output, repeating `values`."""

        def _weights(self, settings: bytearray) -> bytes:
            """The scale of each output, as a weight."""

        def _supply(self, settings: bytearray) -> tuple[bytes, float, float]:
            """Each LED's weight, the mA of one at scale 1 and full duty, and the mA beyond PWM."""

    def _python(self) -> "Any":
        from ._python import Twin

        return Twin

    # Showing. A Chain takes the same steps, for each of its chips in turn.

    def show(self) -> None:
        """Send what changed, and latch it."""
        # Keep this small: MicroPython takes a larger call frame from the heap, which is slow.
        registers = self._registers
        if registers.chain is not None:
            if not registers.busy[0]:
                registers.chain._deliver(None)
        elif (registers.pending or registers.frame != registers.last) and not registers.busy[0]:
            if registers.asleep:
                return self.sleep()
            with registers.bus:
                kinds = registers.pending and self._stage()
                registers.render(_SHADE_AND_PACK | _ONE)
                registers.send(kinds or _LEVELS | _LATCH)
                if kinds:
                    self._settle()

    def _stage(self) -> int:
        """Put the settings in the image, and return the kinds of run to send, up to the latch."""
        registers = self._registers
        if self._sdb and registers.pending >= REWRITE:
            self._sdb.wake(self)
        due = registers.pending
        registers.pending = 0
        registers.stale = True
        registers.power = registers.wanted
        settings, registers.shading[2], registers.shading[3], _, _, _ = registers.power
        registers.staged[ALL] = settings
        kinds = _LEVELS | _SETTINGS
        if due >= REWRITE:
            registers.down = False
            registers.page = -1
            kinds |= kinds << 8
        elif registers.staged == registers.known:
            return _LEVELS | _LATCH
        if registers.takeover:
            return registers.takeover.stage(kinds) | _LATCH
        self._hold_currents_down()
        return kinds | _LATCH

    def _hold_currents_down(self) -> None:
        """Keep each staged current at or below the chip's, at which the latched frame is safe."""
        staged = self._registers.staged
        known = self._registers.known
        for first, count, mask, flip in self._CURRENTS:
            for at in range(first, first + count):
                if (known[at] ^ flip) & mask < (staged[at] ^ flip) & mask:
                    staged[at] ^= (staged[at] ^ known[at]) & mask

    def _settle(self) -> None:
        """After the latch, raise the currents that go up."""
        registers = self._registers
        registers.staged[ALL] = registers.power[0]
        if registers.takeover or registers.staged != registers.known:
            registers.send(_SETTINGS | _LATCH | (_GATE_RUN << 8 if registers.takeover else 0))
            registers.takeover = None

    # Life cycle. What is wanted is recorded first, so the next show() completes a call that fails.

    def _darken(self, values: "Sequence[tuple[int, int]]") -> None:
        """Send writes that leave the gate closed. It opens again only after the next latch."""
        registers = self._registers
        registers.pending |= REWRITE
        registers.known[self._GATE[0]] = self._GATE[1]
        registers.page = -1
        registers.takeover = None
        for register, value in values:
            registers.write(register, value)

    def _shut_down(self) -> None:
        """Close the gate too: a chip that latches only while running would wake to this frame."""
        if not self._registers.down:
            self._darken(() if self._GATE[0] == self._RUN else (self._GATE,))
            self._registers.write(self._RUN, self._get(self._RUN, 0xFE))
            self._registers.down = True

    def sleep(self) -> None:
        """Go dark and shut down, now. The frame and the settings are kept."""
        registers = self._registers
        registers.asleep = True
        registers.pending |= REWRITE
        try:
            if not registers.down:
                with registers.bus:
                    self._shut_down()
        finally:
            if self._sdb:
                self._sdb.set(False)

    def wake(self) -> None:
        """Show the current frame, now."""
        self._registers.pending |= REWRITE
        self._registers.asleep = False
        self.show()

    def restore(self) -> None:
        """Rewrite the whole chip, now and with no blink: for a brown-out or a replugged board."""
        self._registers.pending |= REWRITE
        self._registers.down = False
        self.show()

    def assume_shown(self) -> None:
        """Tell the driver that the chip already shows this frame and these settings."""
        from ._takeover import assume

        assume((self,), None)

    def deinit(self, keep_lit: bool = False) -> None:
        """Go dark and shut down, unless `keep_lit`. The driver cannot be used afterwards."""
        if not self._closed:
            if not keep_lit:
                self.sleep()
                if self._sdb:
                    self._sdb.release()  # a released pin floats, so keep_lit keeps it
            elif hasattr(self._registers, "flush"):  # on a bus that queues frames
                self._registers.flush()
            self._closed = True
            del self._registers, self._frame

    # What can only be read

    @property
    def address(self) -> int:
        """The 7-bit I2C address."""
        return self._fixed[0]

    @property
    def pwm_bits(self) -> int:
        """The PWM resolution."""
        return self._fixed[1]

    @property
    def max_transfer(self) -> "int | None":
        """The longest write, with its register byte, or None for no cap."""
        return self._fixed[2]

    @property
    def pusher(self) -> str:
        """Which code packs and sends the frames: "viper" or "python"."""
        return self._fixed[3]

    @property
    def asleep(self) -> bool:
        """True from sleep() until wake()."""
        return self._registers.asleep

    @property
    def draw_ma(self) -> float:
        """The LEDs' average supply current for the frame on show."""
        registers = self._registers
        load = 0
        try:
            registers.busy[0] += 1
            if registers.known[self._GATE[0]] == self._GATE[1]:
                return 0.0
            _, weights, _, unit_ma, fixed_ma, _ = registers.power
            for code, weight in zip(registers.codes, weights):
                load += code * registers.dimmed // _ONE * weight
        finally:
            registers.busy[0] -= 1
        return load * unit_ma + fixed_ma

    # Settings. Each takes effect in one store, so a callback's show() sees all of it or none.

    def _get(self, register: int, mask: int = 0xFF) -> int:
        return self._registers.wanted[0][register] & mask

    def _set(self, register: int, mask: int, bits: int) -> None:
        settings = self._registers.wanted[0][:]
        settings[register] = settings[register] & ~mask | bits
        self._accept(settings, self.limit_ma)

    def _accept(self, settings: bytearray, limit_ma: "float | None") -> None:
        """Make these the wanted settings, unless they would defeat a limit."""
        registers = self._registers
        weights, unit_ma, fixed_ma = self._supply(settings)
        unit_ma /= self._FULL_SCALE << self.pwm_bits
        budget = _NO_LIMIT
        if limit_ma is not None:
            if fixed_ma > limit_ma:
                from ._errors import over_limit

                raise over_limit(fixed_ma, limit_ma)
            if unit_ma:
                budget = int(min((limit_ma - fixed_ma) / unit_ma, _NO_LIMIT))
        power = [settings, weights, budget, unit_ma, fixed_ma, None]
        if registers.chain:
            registers.chain._review(registers.chain.limit_ma, self, power)
        registers.wanted = power
        registers.limit_ma = limit_ma
        registers.pending |= _CHANGED

    @property
    def limit_ma(self) -> "float | None":
        """The cap on the LEDs' average supply current. A frame over it is dimmed evenly."""
        return self._registers.limit_ma

    @limit_ma.setter
    def limit_ma(self, value: "float | None") -> None:
        if value is not None:
            value = number("limit_ma", value, 0, 1_000_000)
        self._accept(self._registers.wanted[0], value)

    @property
    def brightness(self) -> float:
        """0.0 to 1.0, linear in light."""
        return self._registers.brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        registers = self._registers
        registers.brightness = value = number("brightness", value, 0, 1)
        registers.shading[1] = int(value * _ONE + 0.5) or int(value > 0)
        registers.pending |= _CHANGED

    @property
    def stay_lit(self) -> bool:
        """Whether a level above 0 stays lit when gamma and brightness would round it to 0."""
        return self._registers.shading[4]

    @stay_lit.setter
    def stay_lit(self, value: bool) -> None:
        self._registers.shading[4] = bool(choice("stay_lit", value, (False, True)))
        self.gamma = self.gamma

    @property
    def gamma(self) -> "Any":
        """An exponent, or a table that rises from 0 to 255."""
        return self._registers.gamma

    @gamma.setter
    def gamma(self, value: "float | Sequence[int]") -> None:
        registers = self._registers
        light: Any = pow
        try:
            len(value)  # type: ignore[arg-type]
        except TypeError:
            value = number("gamma", value, 0.1, 10)
        else:
            from ._table import checked, light

            value = checked(value)  # type: ignore[arg-type]
        top = (1 << self.pwm_bits) - 1
        least = self.stay_lit + 0
        key = value, self._top, top, least
        made_for, curve = Driver._recent
        if value == 1 and self._top == top:
            curve = None  # every level is its own code
        elif key != made_for:
            # The code for each level. A 16-bit frame gets 257 knots to interpolate between, and
            # the last one again so that the top level has a neighbour.
            steps, size = (255, 256) if self._top == 0xFF else (256, 258)
            curve = new_levels(size, 16)
            for step in range(1, size):
                code = int(light(step / steps, value) * top + 0.5) if step < steps else top
                curve[step] = least = code if code > least else least
            Driver._recent = key, curve
        registers.gamma = value
        registers.shading[0] = curve
        registers.pending |= _CHANGED

    @property
    def scales(self) -> "tuple[float, ...]":
        """One fraction of `current_ma` per output. A shorter sequence repeats."""
        found: Any = list(self._weights(self._registers.wanted[0]))
        for at in range(len(found)):
            found[at] /= self._FULL_SCALE
        return tuple(found)

    @scales.setter
    def scales(self, value: "Sequence[float]") -> None:
        settings = self._registers.wanted[0][:]
        try:
            count = len(value)
        except TypeError:
            raise TypeError("scales must be a sequence of numbers from 0 to 1")
        integer("the length of scales", count, 1, len(self._weights(settings)))
        values = []
        for scale in value:
            values.append(number("a scale", scale, 0, 1))
        self._store_scales(settings, values)
        self._accept(settings, self.limit_ma)

    @property
    def frequency(self) -> "int | None":
        """The PWM frequency in Hz. None selects the highest that does not hum."""
        register, shift = self._FREQUENCY
        return self._frequencies()[self._get(register) >> shift & 7]

    @frequency.setter
    def frequency(self, value: "float | None") -> None:
        register, shift = self._FREQUENCY
        codes = self._frequencies()
        legal = list(filter(None, codes))
        if value is None:
            value = max(legal)
            for each in sorted(legal):
                if not 300 <= each <= 18_000:
                    value = each
        code = codes.index(legal[choice("frequency", value, legal, 0.05)])
        self._set(register, 7 << shift, code << shift)
