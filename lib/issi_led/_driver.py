"""What every I2C chip shares: the settings, show() and the life cycle.

A chip's class supplies these tables, and the methods under "Supplied by the chip":

    ADDRESSES         with AD tied to GND, SCL, SDA and VCC
    _DEPTHS           the legal pwm_bits, rising
    _BYTES_PER_LED    in the PWM registers; 0 for a matrix
    _FULL_SCALE       the weight of an output at scale 1
    _RESET_WRITES     register and value pairs that reset it from any state without a flash
    _LATCH            the update register
    _RUN_REGISTER     the one whose bit 0 ends software shutdown
    _GATE             the register that hides every output, and the value that does
    _CURRENTS         (register, count, mask, flip) for each field that sets how much current
                      flows: the larger `(value ^ flip) & mask`, the more
    _FREQUENCY_FIELD  the register and the shift of its three bits
"""

import sys
import time

from micropython import const

from ._checks import choice, integer, number
from ._frame import Frame, read_only
from ._pipeline import (
    CHANGED,
    GATE,
    LATCHED,
    LEVELS,
    NO_LIMIT,
    NO_PAGE,
    ONE,
    TAKEOVER,
    UNSURE,
    dimming,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

Pusher: "Any" = None
if sys.implementation.name == "micropython":
    try:
        from ._push_viper import Pusher
    except (ImportError, SyntaxError, ValueError):  # not installed, no emitter, another CPU's .mpy
        pass
if not Pusher:
    from ._push_python import Pusher

_RESHADED = const(8)  # one more bit of the pusher's `pending`: gamma or brightness changed
_EVERY_KIND = const(0xFF)
_MOST_MA = const(1_000_000)


def field(name: str, register: int, shift: int, values: "Sequence[Any]") -> "Any":
    """A property for the bits of a setting. `values` has the meaning of each code."""
    mask = (len(values) - 1) << shift
    return property(
        lambda self: values[(self._wanted[register] & mask) >> shift],
        lambda self, value: self._set(register, mask, choice(name, value, values) << shift),
    )


class Driver(Frame):
    """Setters check and record. `show()` sends the chip whatever it does not hold yet."""

    ADDRESSES: "tuple[int, ...]"
    _DEPTHS: "tuple[int, ...]" = (8,)
    _BYTES_PER_LED = 1
    _FULL_SCALE = 255
    _RESET_WRITES: "Sequence[int]"
    _LATCH: int
    _RUN_REGISTER = 0x00
    _GATE: "tuple[int, int]"
    _CURRENTS: "tuple[tuple[int, int, int, int], ...]"
    _FREQUENCY_FIELD: "tuple[int, int]"

    # Defaults live on the class, so an instance pays only for what it changes.
    _gamma: "Any" = 1.0
    _brightness = 1.0
    _limit_ma: "float | None" = None
    _max_transfer: "int | None" = None
    _asleep = False
    _sdb: "Any" = None
    _chain: "Any" = None  # the shared limit of a Chain, while it has one

    address = read_only("_address")
    pwm_bits = read_only("_pwm_bits")
    max_transfer = read_only("_max_transfer")
    asleep = read_only("_asleep")

    def __init__(
        self,
        i2c: "Any",
        address: int,
        count: int,
        *,
        sdb: "Any" = None,
        reset: bool = True,
        frame_bits: int = 8,
        pwm_bits: "int | None" = None,
        max_transfer: "int | None" = None,
        **settings: "Any",
    ) -> None:
        if type(address) is not int or address not in self.ADDRESSES:
            from ._errors import bad_address

            raise bad_address(self, address)
        self._address = address
        wide = choice("frame_bits", frame_bits, (8, 16))
        super().__init__(count, 16 if wide else 8)
        depths = self._DEPTHS
        self._pwm_bits = depths[-wide if pwm_bits is None else choice("pwm_bits", pwm_bits, depths)]
        self._wanted, runs, pins, longest = self._layout()
        if max_transfer is not None:
            self._max_transfer = integer("max_transfer", max_transfer, 2, 0xFFFF)
            longest = min(longest, max_transfer - 1)
        choice("reset", reset, (True, False))

        self._i2c = bus = i2c
        if hasattr(i2c, "try_lock"):
            from ._bus_busio import Bus

            bus = Bus(i2c, address)
        elif not hasattr(i2c, "writeto"):
            raise TypeError("i2c must be a machine.I2C or a busio.I2C, not %r" % (i2c,))
        self._pusher = pusher = Pusher(self, bus, runs, pins, longest)
        self._lock = pusher if bus is i2c else bus
        self._staged = memoryview(pusher.image)[: len(self._wanted)]
        self._due = self._sent = 0  # what one step of show() tells the next

        self.frequency = None
        limit_ma = settings.pop("limit_ma", None)
        if self._frame_bits != self._pwm_bits:
            self.gamma = 1.0
        for name, value in settings.items():
            try:
                if not isinstance(getattr(type(self), name), property):
                    raise AttributeError
                setattr(self, name, value)
            except AttributeError:
                raise TypeError("%s has no setting %r" % (type(self).__name__, name))
        self.limit_ma = limit_ma  # last, so that it is judged against the final currents
        self._shown = self._power

        if sdb is not None:
            from ._sdb import ShutdownPin

            self._sdb = ShutdownPin(sdb)
        try:
            if reset:
                self._start()
            else:
                from ._takeover import prepare

                self._take_over = prepare
                pusher.pending |= TAKEOVER
                if self._sdb:
                    self._sdb.rise(())
                with self._lock:  # a lock left held is reported now
                    pass
        except BaseException as error:
            from ._errors import failed_start

            raise failed_start(self, error)

    # Supplied by the chip

    if TYPE_CHECKING:

        def _layout(self) -> "tuple[bytearray, bytes, bytes, int]":
            """The default settings, the runs, the SW pins' rows, and the most data in a burst."""

        def _frequencies(self) -> "Sequence[Any]":
            """The PWM frequency for each code of its field, 0 where a code is not legal."""

        def _scales(self, settings: bytearray) -> bytes:
            """The weight of each output."""

        def _store_scale(self, settings: bytearray, output: int, scale: float) -> None:
            """Record the step nearest to `scale`."""

        def _supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
            """Each LED's weight, the mA of one at scale 1 and full duty, and the mA beyond PWM."""

    # Settings

    def _set(self, register: int, mask: int, bits: int) -> None:
        settings = bytearray(self._wanted)
        settings[register] = settings[register] & ~mask | bits
        self._accept(settings, self._limit_ma)

    def _accept(self, settings: bytearray, limit_ma: "float | None") -> None:
        """Make these the wanted settings, unless they would defeat the limit."""
        pusher = self._pusher
        weights, led_ma, fixed_ma = self._supply(settings)
        unit_ma = led_ma / self._FULL_SCALE / (1 << self._pwm_bits)
        budget = NO_LIMIT
        if limit_ma is not None:
            if fixed_ma > limit_ma:
                from ._errors import over_limit

                raise over_limit(fixed_ma, limit_ma)
            if unit_ma:
                budget = int(min((limit_ma - fixed_ma) / unit_ma, 1e9))
        power = (weights, unit_ma, fixed_ma)
        if self._chain:
            self._chain.review(self, power)
        pusher.pending |= CHANGED
        pusher.weights = weights
        pusher.budget = budget
        self._wanted = settings
        self._power = power

    @property
    def pusher(self) -> str:
        """Which code packs the frames: "viper" or "python"."""
        return self._pusher.name

    @property
    def gamma(self) -> "Any":
        """An exponent, or a table that rises from 0 to 255."""
        return self._gamma

    @gamma.setter
    def gamma(self, gamma: "Any") -> None:
        from ._gamma import curve

        pusher = self._pusher
        self._gamma, pusher.curve = curve(gamma, self._frame_bits, self._pwm_bits)
        pusher.pending |= _RESHADED

    @property
    def brightness(self) -> float:
        """0.0 to 1.0, linear in light."""
        return self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        pusher = self._pusher
        self._brightness = number("brightness", brightness, 0, 1)
        pusher.gain = int(brightness * ONE + 0.5) or int(brightness > 0)
        pusher.pending |= _RESHADED

    @property
    def limit_ma(self) -> "float | None":
        """The cap on the LEDs' average supply current. A frame over it is dimmed evenly."""
        return self._limit_ma

    @limit_ma.setter
    def limit_ma(self, limit_ma: "float | None") -> None:
        if limit_ma is not None:
            number("limit_ma", limit_ma, 0, _MOST_MA)
        self._accept(self._wanted, limit_ma)
        self._limit_ma = limit_ma

    @property
    def draw_ma(self) -> float:
        """The LEDs' average supply current for the frame on show."""
        pusher = self._pusher
        weights, unit_ma, fixed_ma = self._shown
        gate, closed = self._GATE
        if pusher.held[gate] == closed:
            return 0.0
        load = sum(code * weight for code, weight in zip(pusher.codes, weights))
        return load * unit_ma + fixed_ma

    @property
    def scales(self) -> "tuple[float, ...]":
        """One fraction of `current_ma` per output. A shorter sequence repeats."""
        return tuple(weight / self._FULL_SCALE for weight in self._scales(self._wanted))

    @scales.setter
    def scales(self, scales: "Sequence[float]") -> None:
        settings = bytearray(self._wanted)
        outputs = len(self._scales(settings))
        try:
            count = len(scales)
        except TypeError:
            raise TypeError("scales must be a sequence of numbers from 0 to 1")
        integer("the length of scales", count, 1, outputs)
        for output in range(outputs):
            self._store_scale(settings, output, number("a scale", scales[output % count], 0, 1))
        self._accept(settings, self._limit_ma)

    @property
    def frequency(self) -> "Any":
        """The PWM frequency in Hz. None selects the highest that does not hum."""
        register, shift = self._FREQUENCY_FIELD
        return self._frequencies()[self._wanted[register] >> shift & 7]

    @frequency.setter
    def frequency(self, hertz: "Any") -> None:
        register, shift = self._FREQUENCY_FIELD
        codes = self._frequencies()
        legal = [each for each in codes if each]
        if hertz is None:
            hertz = max([each for each in legal if not 300 <= each <= 18_000] or legal)
        hertz = legal[choice("frequency", hertz, legal, 0.05)]
        self._set(register, 7 << shift, codes.index(hertz) << shift)

    # Showing. A Chain calls the four steps itself, so that it can load every chip first.

    def show(self) -> None:
        """Send what changed, and latch it."""
        pusher = self._pusher
        if self._chain:
            self._chain.show()
        elif pusher.pending:
            self._update()
        elif pusher.frame != pusher.last:
            if self._lock is pusher:
                pusher.push()
            else:
                with self._lock:
                    pusher.push()

    def _update(self) -> None:
        pusher = self._pusher
        if self._asleep and not pusher.pending & UNSURE:
            return
        with self._lock:
            self._load(dimming(self._measure(), pusher.budget))
            self._latch()
            self._finish()
        if self._asleep:
            self.sleep()

    def _measure(self) -> int:
        """Step 1: work out the codes, and return their sum by weight."""
        pusher = self._pusher
        self._due = due = pusher.pending
        pusher.pending = UNSURE | due & TAKEOVER  # left standing by any exception
        return pusher.measure(due)

    def _load(self, gain: int) -> None:
        """Step 2: send the frame and the settings, but raise no current under the old frame."""
        pusher = self._pusher
        due = self._due
        kinds = LEVELS
        forced = 0
        if due & UNSURE:
            pusher.page = NO_PAGE
            forced = _EVERY_KIND
            # A write that failed may have arrived, so either value may be on the chip.
            self._lower(pusher.held, pusher.image)
        if due & (UNSURE | CHANGED):
            kinds = _EVERY_KIND
            self._stage()
            if due & TAKEOVER:
                kinds = self._take_over(self)
            else:
                self._lower(pusher.image, pusher.held)
        pusher.pack(gain)
        self._sent |= pusher.send(kinds, forced)

    def _latch(self) -> None:
        """Step 3: switch to the new frame."""
        if self._sent & (LEVELS | LATCHED):
            self._pusher.write(self._LATCH, 0)
        self._sent = 0

    def _finish(self) -> None:
        """Step 4: raise the currents that go up."""
        pusher = self._pusher
        if self._due & (UNSURE | CHANGED):
            self._stage()
            if pusher.send(_EVERY_KIND, GATE if self._due & TAKEOVER else 0) & LATCHED:
                pusher.write(self._LATCH, 0)
            self._shown = self._power
        if not self._asleep:
            pusher.pending &= ~(UNSURE | TAKEOVER)

    def _stage(self) -> None:
        self._staged[self._pusher.whole] = self._wanted
        if self._asleep:
            self._staged[self._GATE[0]] = self._GATE[1]

    def _lower(self, image: bytearray, other: bytearray) -> None:
        """Bring each current in `image` down to the one in `other`, where that is lower."""
        for first, count, mask, flip in self._CURRENTS:
            for register in range(first, first + count):
                if (other[register] ^ flip) & mask < (image[register] ^ flip) & mask:
                    image[register] = image[register] & ~mask | other[register] & mask

    # Life cycle

    def _start(self) -> None:
        pusher = self._pusher
        if self._sdb:
            self._sdb.rise((self,))
        with self._lock:
            for at in range(0, len(self._RESET_WRITES), 2):
                pusher.write(self._RESET_WRITES[at], self._RESET_WRITES[at + 1])
        time.sleep(0.002)  # a margin: no datasheet gives a time
        self._stage()
        pusher.held[pusher.whole] = pusher.image
        pusher.held[self._GATE[0]] = self._GATE[1]
        self.restore()

    def _shut_down(self) -> None:
        """Close the gate too: a chip that latches only while running would wake to this frame."""
        pusher = self._pusher
        gate, closed = self._GATE
        if pusher.pending & UNSURE:
            pusher.page = NO_PAGE
        pusher.pending = UNSURE
        pusher.image[gate] = pusher.held[gate] = closed
        with self._lock:
            if gate != self._RUN_REGISTER:
                pusher.write(gate, closed)
            pusher.write(self._RUN_REGISTER, self._wanted[self._RUN_REGISTER] & ~1)
        pusher.pending = CHANGED

    def sleep(self) -> None:
        """Go dark and shut down, now. The frame and the settings are kept."""
        if self._asleep and not self._pusher.pending & UNSURE:
            return
        self._pusher.pending |= UNSURE
        self._asleep = True
        try:
            self._shut_down()
        finally:
            if self._sdb:
                self._sdb.set(False)

    def wake(self) -> None:
        """Show the current frame, now."""
        self._rouse()
        self.show()

    def _rouse(self) -> None:
        self._asleep = False
        try:
            if self._sdb and not self._sdb.is_high():
                self._sdb.rise((self,))
        finally:
            self._pusher.pending |= UNSURE

    def restore(self) -> None:
        """Rewrite the whole chip, now and with no blink: for a brown-out or a replugged board."""
        self._pusher.pending |= UNSURE
        self.show()

    def assume_shown(self) -> None:
        """Take it that the chip already holds what has been described. Sends nothing."""
        self._assume(dimming(self._pusher.measure(True), self._pusher.budget))

    def _assume(self, gain: int) -> None:
        pusher = self._pusher
        self._stage()
        pusher.pack(gain)
        pusher.held[pusher.whole] = pusher.image
        pusher.page = NO_PAGE
        pusher.pending = _RESHADED  # a Chain has yet to learn its load
        self._shown = self._power

    def deinit(self, keep_lit: bool = False) -> None:
        """Go dark and shut down, unless `keep_lit`. The driver cannot be used afterwards."""
        if self._closed:
            return
        if not keep_lit:
            self.sleep()
            if self._sdb:
                self._sdb.release()  # a released pin floats, so keep_lit keeps it
        self._closed = True
        del self._frame, self._wanted, self._pusher, self._lock, self._staged
